#pragma once

// What a member carries from one day to the next. Stocks are in kg m-2, which for water is mm. Days count from the
// start of the forcing.

#include "kernels/muso/common.hpp"
#include "kernels/muso/member/events.hpp"
#include "kernels/muso/member/plant_traits.hpp"

namespace manyleaf::muso {

/// An organ's carbon. Its nitrogen follows from its fixed C:N ratio.
template <class Real>
struct Tissue {
  Real displayed;
  Real storage;   ///< put by for the next season
  Real transfer;  ///< waiting to be displayed in this one

  MANYLEAF_INLINE Real reserves() const { return storage + transfer; }
  MANYLEAF_INLINE Real take_reserves(const Real& share) { return take(storage, share) + take(transfer, share); }
};

template <class Real>
struct PlantState {
  Array<Tissue<Real>, organ_count> organs;
  Matter<Real> mobile;                ///< taken up and not yet allocated
  Real retranslocated;                ///< nitrogen drawn back from dying tissue
  Real respiration_reserve;           ///< carbon that a new stand is given for its first growth
  Array<Real, organ_count> shedding;  ///< today's litterfall of a soft organ, or ageing of live wood [kg C m-2 d-1]
  Array<Real, organ_count> peak;      ///< of the displayed carbon this year
  Real has_wood;

  /// Processes loop over the wood only if some lane has any.
  MANYLEAF_INLINE int organs_in_use() const { return any(has_wood != 0.0) ? organ_count : soft_organ_count; }
};

template <class Real>
struct Season {
  Real first_day;  ///< -1 between seasons, like the last day
  Real last_day;
  Real phase;  ///< from 1; 0 between seasons
  PhaseTraits<Real> current;
  Real heat_sum;       ///< [°C d]
  Real development;    ///< the heat sum, slowed by short days and by want of cold
  Real phase_start;    ///< the development at which this phase began
  Real emergence_end;  ///< and at which the emergence phase ended; 0 until then
  Real vernalised_days;
  Real flowering_heat;   ///< days of full heat stress
  Real leaves_grown;     ///< this season [kg C m-2]
  Real leaf_area_grown;  ///< by those leaves [m2 m-2]
  Real leaf_area_index;  ///< projected
  Real cohorts;          ///< days of leaf growth on record
  Real cohorts_aged;     ///< how many entries of the record hold an age
};

template <class Real>
struct Roots {
  Real depth;   ///< [m]
  Real length;  ///< below the top of the seed's layer [m]
  Real layers;  ///< down to the deepest root
  Real zone_layers;
  Real seed_depth;  ///< [m]
  Real seed_layer;
  Real mapped;           ///< 0 on a run's first day, when the profile is not yet known
  Real outdated;         ///< 1 if the profile must be worked out anew even though the depth is the same
  Layered<Real> share;   ///< of the living roots
  Layered<Real> litter;  ///< where dead roots go
};

/// Factors from 1, for no stress, to 0.
template <class Real>
struct Stress {
  Real soil_water;
  Real drought_days;  ///< summed since the last day without stress
  Real senescence;    ///< from 0, for none, to 1
};

template <class Real>
struct LayerPools {
  Array<Matter<Real>, litter_pool_count> litter;
  Array<Matter<Real>, soil_pool_count> soil;
  Real ammonium;
  Real nitrate;
};

template <class Real>
struct DeadMatter {
  Array<Matter<Real>, standing_part_count> standing;
  Array<Matter<Real>, cut_part_count> cut;
  Layered<Matter<Real>> debris;  ///< coarse wood
  Real surface_litter;           ///< the part of the litter's carbon that lies on top as mulch
  Real surface_debris;
};

/// A layer's field capacity, which groundwater can raise, and what follows from it.
template <class Real>
struct Capacity {
  Real field_capacity;
  Real per_available_range;  ///< from the wilting point
  Real per_decay_range;      ///< from hygroscopic water
};

/// Means over the layers, weighted by their roots [m3 m-3].
template <class Real>
struct RootZone {
  Real moisture;
  Real field_capacity;
  Real wilting_point;
  Real water;  ///< [mm]
};

template <class Real>
struct Water {
  Layered<Real> soil;
  Layered<Capacity<Real>> capacity;
  Real snow;
  Real pond;
  Real first_stage_dried;  ///< evaporation since rain, in each of Ritchie's stages
  Real second_stage_dried;
  Real capillary_supply;  ///< from groundwater into the top layer yesterday
  Real mean_moisture;     ///< of the whole profile [m3 m-3]; kept up only where it is used, like the root zone
  RootZone<Real> root_zone;
};

inline constexpr int surface_memory_days = 5;

/// [°C]
template <class Real>
struct Temperatures {
  Real acclimated;  ///< that sunlit leaves are adapted to
  Real surface;
  Layered<Real> soil;
  Array<Real, surface_memory_days> radiative;  ///< of the surface in the sun, from today backwards
};

/// Where a member is in its list of events in the job's tables.
template <class Real>
struct Calendar {
  Real first;
  Real position;
  Real next_time;
  YearEvent<Real> year;
  GrazingEvent<Real> grazing;
};

/// Water, carbon or nitrogen over the current year.
template <class Real>
struct Account {
  Real opening;
  Real gained;       ///< less what was lost
  Real worst_error;  ///< of any year so far
  Real saved_stock;  ///< when the state was saved, by which the host tells a later change
};

template <class Real>
struct Accounts {
  Account<Real> water;
  Account<Real> carbon;
  Account<Real> nitrogen;

  MANYLEAF_INLINE void gain(const Matter<Real>& matter) {
    carbon.gained += matter.carbon;
    nitrogen.gained += matter.nitrogen;
  }
  MANYLEAF_INLINE void lose(const Matter<Real>& matter) {
    carbon.gained -= matter.carbon;
    nitrogen.gained -= matter.nitrogen;
  }
};

/// Sums over days.
template <class Real>
struct LayerTally {
  Real decay;      ///< of the factor by which warmth, moisture and depth pace the microbes
  Real fed_decay;  ///< likewise, for the steps that a want of nitrogen slows
  Real down;       ///< of the share of the solutes that crosses the lower face
  Real up;         ///< likewise, of those below it
  Real fire;       ///< of the share of the litter that burns
};

template <class Real>
struct LossTally {
  Real mortality;
  Layered<LayerTally<Real>> layers;
};

template <class Real>
struct SpinupState {
  /// Where the host's test for equilibrium stands, for the outputs.
  struct Test {
    Real earlier_carbon;
    Real later_carbon;
    Real passed_once;
    Real passed_twice;
    Real block;
  } test;
  Real soil_carbon_days;   ///< soil organic carbon, summed over the days
  Real supplementing;      ///< 1 while nitrogen is added
  Real supplement_fade;    ///< for each year of the weather
  Real cycle_years;        ///< gone by in this round of the weather
  Real supplement;         ///< share of this year's nitrogen shortage that is made up
  LossTally<Real> losses;  ///< kept up only if Methods::tallies_losses
};

/// The leaves grown on one day of the season.
template <class Real>
struct Cohort {
  Real carbon;
  Real age;  ///< [°C d]
  Real lifetime;
};

inline constexpr int longest_season = 2 * year_length;

template <class Real>
using Cohorts = Array<Cohort<Real>, longest_season>;

/// Kept up only if Methods::Wanted::canopy.
template <class Real>
struct Stature {
  Real height;                ///< [m]
  Real peak_leaf_area_index;  ///< these three are of this year
  Real peak_root_depth;       ///< [m]
  Real peak_height;           ///< [m]
};

template <class Real>
struct State {
  Calendar<Real> calendar;
  Season<Real> season;
  PlantState<Real> plant;
  Roots<Real> roots;
  Stress<Real> stress;
  DeadMatter<Real> dead;
  Layered<LayerPools<Real>> layers;
  Water<Real> water;
  Temperatures<Real> temperature;
  Accounts<Real> accounts;
  Real harvested_fruit;  ///< carbon, since the last planting
  Real harvested_shoots;
  Stature<Real> stature;
  SpinupState<Real> spinup;
  Cohorts<Real> cohorts;  ///< last, so that it can be left out where no leaf can reach its lifetime
};

}  // namespace manyleaf::muso
