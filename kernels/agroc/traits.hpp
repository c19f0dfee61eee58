#pragma once

// What stays the same through a member's run, in the form that is quickest to use.

#include "kernels/agroc/common.hpp"
#include "kernels/lanes/ramp.hpp"

namespace manyleaf::agroc {

/// The curves of van Genuchten (1980) and Mualem.
template <class Real>
struct Retention {
  Real residual;   ///< [cm3 cm-3]
  Real saturated;  ///< [cm3 cm-3]
  Real alpha;      ///< [cm-1]
  Real per_alpha;
  Real n;
  Real m;             ///< 1 - 1 / n
  Real conductivity;  ///< at saturation [cm h-1]
};

/// Diffusivity in the soil over that in free air: `macropore_factor` times the air in the macropores, which drain
/// first, and `scale` times a power of the air beyond them.
template <class Real>
struct AirPaths {
  Real macroporosity;
  Real macropore_factor;
  Real scale;
  Real exponent;
};

template <class Real>
struct Horizon {
  Retention<Real> retention;
  AirPaths<Real> air_paths;
  Real per_porosity_squared;
  Real retained;  ///< the share of decomposed carbon that is not respired
};

/// RothC's active pools. The fifth, inert organic matter, takes no part in the turnover.
enum Pool : int { decomposable, resistant, microbial, humified, active_pools, inert = active_pools, pool_count };

template <class Real>
struct Turnover {
  Array<Real, active_pools> rates;  ///< [h-1]
  Real activation;                  ///< energy over the gas constant [K]
  Real per_reference;               ///< 1 / the temperature at which the rates hold [K-1]
  Real best_moisture;               ///< [cm3 cm-3]
  Real moisture_curvature;          ///< 1 / (2 width^2)
};

template <class Real>
struct Boundaries {
  Real precipitation_factor;
  Real deepest_pond;      ///< [cm]
  Real driest_surface;    ///< the head at which evaporation is held back [cm]
  Real bottom_head;       ///< its yearly mean [cm]
  Real bottom_amplitude;  ///< [cm]
  Real bottom_phase;      ///< the hour of the year at which it is lowest
  Real co2;               ///< in the atmosphere [cm3 cm-3]
};

template <class Real>
struct Parameters {
  Boundaries<Real> boundaries;
  Turnover<Real> turnover;
  Array<Real, 3> heat_conduction;  ///< b1 + b2 θ + b3 √θ [J cm-1 h-1 K-1]
  Array<Horizon<Real>, max_horizons> horizons;
  Real table;        ///< the place in the job's tables of the member's own: its CropTraits, and then its Events
  Real first_event;  ///< of a run, within that
};

inline constexpr int max_curve_points = 14;

/// Straight lines through some points, level beyond the first and the last.
template <class Real>
struct Curve {
  struct Piece {
    Real start;
    Real width;
    Real slope;
  };

  Real first;
  Array<Piece, max_curve_points - 1> pieces;

  MANYLEAF_INLINE Real operator()(const Real& x) const {
    Real y = first;
    for (const Piece& piece : pieces) y += piece.slope * min(positive_part(Real(x - piece.start)), piece.width);
    return y;
  }
};

/// The heads between which roots take up water [cm], from the wettest.
template <class Real>
struct Feddes {
  Ramp<Real> drowning;  ///< from h1 to h0
  Real h2;
  Real h3;
};

/// What only a perennial sward has.
template <class Real>
struct SwardTraits {
  Real reproductive_stage;
  Real vegetative_leaf_share;
  Real vegetative_assimilation;
  Real stage_after_cut;
  Ramp<Real> storing;  ///< by stage
  Real stored_share;
  Real store_capacity;  ///< [g CH2O m-2]
  Real release_hours;
  Real release_share;  ///< of the store, in an hour
};

/// Rates "by warmth" are per degree-hour above the base temperature.
template <class Real>
struct CropTraits {
  Real perennial;         ///< 1 or 0
  Real base_temperature;  ///< [°C]
  Real emergence_rate;    ///< of development, by warmth, from stage -1 to 0
  Real vegetative_rate;   ///< from there to anthesis at 1
  Real ripening_rate;     ///< from there to maturity at 2

  Real max_assimilation;  ///< of a leaf in full light [g CH2O m-2 h-1]
  Real light_efficiency;  ///< [g CH2O h-1 W-1]
  Real extinction;        ///< of diffuse light
  Curve<Real> assimilation_by_stage;
  Curve<Real> assimilation_by_temperature;

  Real maintenance_factor;
  Real log_q10;
  Curve<Real> shoot_share;
  Curve<Real> leaf_share;     ///< of the shoot's
  Curve<Real> storage_share;  ///< likewise

  Real specific_leaf_area;  ///< [m2 g-1]
  Curve<Real> leaf_area_by_stage;
  Real juvenile_rate;  ///< of the leaf area, by warmth
  Real critical_leaf_area;
  Real ear_area;        ///< for each gram of shoot [m2 g-1]
  Real shoot_turnover;  ///< by warmth
  Real root_turnover;   ///< by warmth

  Real root_depth;  ///< [cm]
  Real exudation;
  Real root_death;

  Real crop_factor;
  Real interception;  ///< [cm for each unit of leaf area index]
  Feddes<Real> uptake;
  SwardTraits<Real> sward;
};

/// In the order in which the events of one hour are done.
enum class Work { new_season, mowing, harvest, tillage, planting };

template <class Real>
struct Event {
  Real hour;  ///< of the run
  Real work;
  Real crop;       ///< planting: which of the member's
  Real stage;      ///< planting: -1 for seed
  Real leaf_area;  ///< planting: at emergence; mowing: what is left
  Real depth;      ///< harvest and tillage: down to which residues are worked in [cm]
  Real stubble;    ///< harvest: the share of the stems that stays

  MANYLEAF_INLINE Mask<Real> is(Work kind) const { return work == static_cast<double>(kind); }
};

}  // namespace manyleaf::agroc
