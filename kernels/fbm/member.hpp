#pragma once

// One simulation of the Frankfurt Biosphere Model. Equations and tables are those of Lüdeke et al. (1994).

#include "kernels/job.hpp"
#include "kernels/lanes/scalar.hpp"

namespace manyleaf::fbm {

using namespace kernels;  // the vocabulary of lanes

inline constexpr int year_length = 365;

enum class Status {
  success,
  invalid_parameters,
  not_finite,
  negative_pool,
  water_balance,
  carbon_balance,
  no_equilibrium
};

/// The phenophases I to V.
namespace phase {
inline constexpr double shooting = 1, secondary_growth = 2, standby = 3, shedding = 4, dormancy = 5;
}  // namespace phase

template <class Real>
struct Site {
  Real latitude_sine;
  Real latitude_cosine;
  Real temperature_range;  ///< of every day, unless the weather's is taken [K]
};

template <class Real>
struct ClimateChange {
  Real temperature_offset;  ///< [K]
  Real temperature_trend;   ///< [K a year]
  Real precipitation_factor;
  Real precipitation_trend;  ///< added to the factor each year
};

/// The terms of h2 (Eq 16).
template <class Real>
struct TemperatureResponse {
  Real lowest;  ///< these three are of net photosynthesis [°C]
  Real optimum;
  Real highest;
  Real net_weight;          ///< 2 a_T / (α SLA)
  Real respiration_weight;  ///< 2 β / (α SLA)
};

template <class Real>
struct Canopy {
  Real leaf_area;  ///< for each unit of green carbon, half of which is leaves [m2 kg-1]
  Real extinction;
  Real half_saturation;  ///< α / Φ [W m-2]
  Real capacity;         ///< α / k [kg m-2 h-1]
  TemperatureResponse<Real> response;
};

template <class Real>
struct Turnover {
  Real sensitivity;             ///< ω [K-1]
  Real green_respiration;       ///< β [h-1]
  Real structural_respiration;  ///< γ [h-1]
  Real green_litter;            ///< ε, and zero for a deciduous plant [d-1]
  Real structural_litter;       ///< δ [d-1]
  Real decomposition;           ///< η [h-1]
  Real decomposition_slope;     ///< [K-1]
};

/// The curves Ω and Θ, solved for the green carbon: a factor times the κ-th root of the structural carbon.
template <class Real>
struct Allometry {
  Real exponent;  ///< κ
  Real per_exponent;
  Real full_factor;   ///< ξ^(-1/κ)
  Real store_factor;  ///< ν^(-1/κ)
};

template <class Real>
struct Habit {
  Real deciduous;  ///< these two are 1 or 0
  Real sheds_in_drought;
  Real shooting_delay;  ///< Δsh [d]
  Real shedding_delay;  ///< Δab [d]
  Real shedding_rate;   ///< 1 / τ [d-1]
};

template <class Real>
struct Bucket {
  Real field_capacity;  ///< [mm]
  Real wilting_point;   ///< [mm]
  Real per_available;   ///< of the water between the two [mm-1]
  Real waterlogged;     ///< 1 or 0
};

template <class Real>
struct Parameters {
  Site<Real> site;
  ClimateChange<Real> change;
  Canopy<Real> canopy;
  Turnover<Real> turnover;
  Allometry<Real> allometry;
  Habit<Real> habit;
  Bucket<Real> bucket;
};

template <class Real>
struct Account {
  Real expected;  ///< the stock at New Year, with each day's gains and losses
  Real worst_error;
  Real saved_stock;  ///< when the state was saved, by which the host tells a later change
};

/// What is set or reset at New Year.
template <class Real>
struct Year {
  Real begun;  ///< how many have
  Real peak_leaf_area;
  Real shooting_day;  ///< these two count from 1, and are 0 until it happens
  Real fall_day;
  Account<Real> carbon;
  Account<Real> water;
};

template <class Real>
struct State {
  Real green;          ///< GC: leaves, feeder roots and stored assimilate [kg C m-2]
  Real structural;     ///< RC: stems, branches and roots [kg C m-2]
  Real soil;           ///< SC: litter and humus [kg C m-2]
  Real water;          ///< SW [mm]
  Real phase;          ///< at the day's end
  Real streak;         ///< days in a row that have called for shooting, or for shedding
  Real soil_survival;  ///< the share of the soil's carbon that is left since the host set this to 1
  Year<Real> year;
};

/// Worked out at New Year, and when a job opens.
template <class Real>
struct YearClimate {
  Real warming;  ///< [K]
  Real precipitation_factor;
  Real heat_index;  ///< Thornthwaite's, and its exponent
  Real heat_exponent;
};

template <class Real>
struct Day {
  Real temperature;  ///< [°C]
  Real temperature_range;
  Real precipitation;  ///< [mm]
  Real sun_mean;       ///< the sine of the sun's height is mean + amplitude * cos(hour angle)
  Real sun_amplitude;
  Real light;         ///< photosynthetically active, mean over 24 hours [W m-2]
  Real water_factor;  ///< h3
  Real leaf_area_index;
};

/// Carbon is in kg m-2 d-1, and water in mm d-1.
template <class Real>
struct Fluxes {
  Real assimilation;
  Real green_respiration;
  Real structural_respiration;
  Real green_litter;
  Real structural_litter;
  Real decomposition;
  Real potential_evapotranspiration;
  Real evapotranspiration;
  Real runoff;

  MANYLEAF_INLINE Real green_loss() const { return green_respiration + green_litter; }
  MANYLEAF_INLINE Real plant_loss() const { return green_loss() + structural_respiration + structural_litter; }
};

template <class Real>
struct Scratch {
  YearClimate<Real> climate;
  Day<Real> day;
  Fluxes<Real> fluxes;
};

template <class Real>
struct Member {
  Header<Real> header;
  Parameters<Real> parameters;
  State<Real> state;
  Scratch<Real> scratch;
};

}  // namespace manyleaf::fbm
