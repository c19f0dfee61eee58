#pragma once

#include "kernels/muso/calendar.hpp"
#include "kernels/muso/member/member.hpp"

namespace manyleaf::muso {

/// Looks up the traits of each lane's phase; between seasons they are all zero.
template <class Real>
MANYLEAF_PROCESS void look_up_phase(const PlantTraits<Real>& plant, Season<Real>& season) {
  clear<Real>(season.current);
  for (int phase = 0; phase < phase_count; ++phase) {
    const Mask<Real> in_phase = season.phase == phase + 1.0;
    if (!any(in_phase)) continue;
    for (int field = 0; field < field_count<Real, PhaseTraits<Real>>; ++field) {
      set_where(in_phase, fields_of<Real>(season.current)[field], fields_of<const Real>(plant.phases[phase])[field]);
    }
  }
}

/// Forgets the last season in the lanes that rest.
template <class Real>
MANYLEAF_INLINE void rest(const Mask<Real>& resting, const PlantTraits<Real>& plant, State<Real>& s) {
  Season<Real>& season = s.season;
  const Real awake = one_where<Real>(!resting);
  season.heat_sum *= awake;
  season.development *= awake;
  season.phase_start *= awake;
  season.emergence_end *= awake;
  season.vernalised_days *= awake;
  season.cohorts *= awake;
  set_where(resting, season.leaves_grown, s.plant.organs[leaf].displayed);
  set_where(resting, season.leaf_area_grown, season.leaves_grown * plant.phases[0].specific_leaf_area);
  set_where(resting, s.stress.soil_water, 1.0);
}

/// Starts and ends seasons by the calendar. Returns where one has just ended, so that what is left must fall.
/// A season of a whole year ends without that; a run, and each round of a spin-up's weather, begins with it.
template <class Real>
MANYLEAF_INLINE Mask<Real> turn_seasons(const Step& step, const PlantTraits<Real>& plant, State<Real>& s) {
  Season<Real>& season = s.season;
  const double today = step.index;
  const Mask<Real> over = step.begins_run() ? season.phase >= 0.0 : season.last_day == today - 1;
  const Mask<Real> starting = s.calendar.next_time == event_time(step.index, EventKind::season);
  const Mask<Real> whole_year = over && season.last_day - season.first_day == year_length - 1.0;
  const Mask<Real> falling = over && !starting && (step.begins_run() ? over : !whole_year);

  const Mask<Real> resting = season.phase == 0.0 || whole_year || starting;
  if (any(resting)) rest(resting, plant, s);
  if (!any(over || starting)) return falling;

  set_where(over, season.phase, 0.0);
  set_where(over, season.first_day, -1.0);
  set_where(over, season.last_day, -1.0);
  set_where(falling, s.stress.drought_days, 0.0);
  for_due_events<SeasonEvent>(step, s.calendar, [&](const Mask<Real>& due, const SeasonEvent<Real>& event) {
    set_where(due, season.phase, 1.0);
    set_where(due, season.first_day, today);
    set_where(due, season.last_day, event.last_day);
  });
  look_up_phase(plant, season);
  return falling;
}

/// How fast the plant develops while it still lacks cold days [0..1].
template <class Real>
MANYLEAF_INLINE Real vernalise(const Day<Real>& day, const Development<Real>& traits, Season<Real>& season) {
  const Mask<Real> vernalising = season.phase > 0.0 && season.phase == traits.vernalisation_phase;
  if (!any(vernalising)) return 1.0;
  season.vernalised_days += where(vernalising, traits.vernalising_temperature(day.tmean));
  const Real lacking = where(vernalising, positive_part(Real(traits.vernalisation_days - season.vernalised_days)));
  return positive_part(Real(1.0 - traits.vernalisation_slope * lacking));
}

/// How fast the plant develops in days shorter than it likes.
template <class Real>
MANYLEAF_INLINE Real photoperiod_rate(const Day<Real>& day, const Development<Real>& traits, const Real& phase) {
  const Real lacking = positive_part(Real(traits.critical_day_length - day.day_length * (1 / 3600.0)));
  return 1.0 -
         where(phase > 0.0 && phase == traits.photoperiod_phase, Real(traits.photoperiod_slope * square(lacking)));
}

/// A layered quantity at each lane's seed.
template <class Real, class OfLayer>
MANYLEAF_INLINE Real at_seed(const Roots<Real>& roots, OfLayer value) {
  Real found = 0.0;
  for (int layer = 0; any(roots.seed_layer >= layer); ++layer) {
    set_where(roots.seed_layer == layer, found, value(layer));
  }
  return found;
}

template <class Real>
MANYLEAF_INLINE Mask<Real> seedbed_is_moist(const Parameters<Real>& p, const State<Real>& s) {
  const Real surplus = at_seed(s.roots, [&](int layer) -> Real {
    const Real& wilting_point = p.soil.layers[layer].wilting_point;
    const Real available = s.water.capacity[layer].field_capacity - wilting_point;
    return s.water.soil[layer] - (wilting_point + p.plant.development.germination_moisture * available);
  });
  return surplus > 0.0;
}

/// Sums the day's heat, which is the soil's until the plant emerges, and moves on to the next phase when it is enough.
template <class Real>
MANYLEAF_INLINE void develop(const Step& step, const Day<Real>& day, const Parameters<Real>& p, State<Real>& s) {
  const Development<Real>& traits = p.plant.development;
  Season<Real>& season = s.season;
  const Real vernalised = vernalise(day, traits, season);

  Real temperature = day.tmean;
  Real rate = min(vernalised, photoperiod_rate(day, traits, season.phase));
  const Mask<Real> underground = season.phase < traits.emergence_phase;
  if (any(underground)) {
    set_where(underground, temperature, at_seed(s.roots, [&](int layer) -> Real { return s.temperature.soil[layer]; }));
    set_where(underground, rate, vernalised);
  }
  const Real counted = select(p.site.sown != 0.0, season.phase, Real(step.index % year_length));
  const Real heat = where(counted > 0.0, positive_part(Real(temperature - traits.base_temperature)));
  season.heat_sum += heat;
  season.development += heat * rate;

  Mask<Real> ripe = season.phase > 0.0 && season.phase < phase_count && vernalised == 1.0 &&
                    season.development > season.current.length + season.phase_start;
  if (!any(ripe)) return;
  ripe = ripe && (season.phase > 1.0 || (season.first_day < step.index && seedbed_is_moist(p, s)));
  set_where(ripe, season.phase_start, season.development);
  set_where(ripe && season.phase == traits.emergence_phase, season.emergence_end, season.development);
  season.phase += one_where<Real>(ripe);
  look_up_phase(p.plant, season);
}

template <class Real>
MANYLEAF_PROCESS void advance_season(const Step& step, const Day<Real>& day, const Parameters<Real>& p, State<Real>& s,
                                     SeasonFluxes<Real>& f) {
  const Mask<Real> falling = turn_seasons(step, p.plant, s);
  develop(step, day, p, s);

  const Season<Real>& season = s.season;
  const Development<Real>& traits = p.plant.development;
  const Mask<Real> growing = season.phase > 0.0;
  const Real length = season.last_day - season.first_day + 1.0;
  const Real days_left = season.last_day - step.index;
  const Real transfer_days = floor(length * traits.transfer_period);
  const Real litterfall_days = floor(length * traits.litterfall_period);
  f.transfer_days_left = where(growing, positive_part(Real(transfer_days - (length - days_left))));
  f.litterfall_days_left = where(growing && days_left < litterfall_days, days_left) - one_where<Real>(falling);
  f.emerged = one_where<Real>(season.phase > traits.emergence_phase);
}

}  // namespace manyleaf::muso
