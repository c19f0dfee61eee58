#pragma once

#include "kernels/agroc/balance.hpp"
#include "kernels/agroc/crop/development.hpp"
#include "kernels/agroc/crop/growth.hpp"
#include "kernels/agroc/crop/water_use.hpp"
#include "kernels/agroc/management.hpp"
#include "kernels/agroc/soil/gas.hpp"
#include "kernels/agroc/soil/heat.hpp"
#include "kernels/agroc/soil/richards.hpp"
#include "kernels/agroc/soil/rothc.hpp"

namespace manyleaf::agroc {

/// AgroC, an hour at a time. A job opens at midnight.
struct Kernel {
  using Options = agroc::Options;
  template <class Real>
  using Member = agroc::Member<Real>;

  enum class Stage { field, canopy, soil_water, soil_carbon };
  static constexpr int stage_count = 4;

  template <Stage stage, class Real>
  static MANYLEAF_INLINE void run(const Step& step, Member<Real>& member) {
    if constexpr (stage == Stage::field) field(step, member);
    if constexpr (stage == Stage::canopy) canopy(step, member);
    if constexpr (stage == Stage::soil_water) move_water(step, member);
    if constexpr (stage == Stage::soil_carbon) soil_carbon(step, member);
  }

  /// Derives the scratch space from the state. At the start of a run, the cells and the books are filled from it.
  template <class Real>
  static MANYLEAF_PROCESS void open(const Step& step, Member<Real>& m) {
    if (step.begins_run()) begin_management(m);
    recall_management(step, m);
    recall_water(step, m);
    recall_gas(step, m);
    if (!step.begins_run()) return;
    begin_water(step, m);
    begin_heat(step, m);
    open_accounts(step, m);
  }

  template <class Real>
  static MANYLEAF_INLINE void field(const Step& step, Member<Real>& m) {
    if (step.opens_job || step.begins_run()) open(step, m);
    Real* fluxes = fields_of<Real>(m.scratch.fluxes);
    for (int flux = 0; flux < field_count<Real, Fluxes<Real>>; ++flux) fluxes[flux] = 0.0;
    manage(step, m);
    m.scratch.fluxes.carbon.planted = emerge(m.scratch.traits, m.state.crop);
    if (step.index % hours_per_day == 0) spread_roots(step, m);
  }

  template <class Real>
  static MANYLEAF_INLINE void canopy(const Step& step, Member<Real>& m) {
    const auto weather = [&](Weather column) { return step.forced(column, m.header.site); };
    const CropTraits<Real>& traits = m.scratch.traits;
    Crop<Real>& crop = m.state.crop;
    CarbonFluxes<Real>& f = m.scratch.fluxes.carbon;

    m.scratch.fluxes.water.precipitation = weather(precipitation) * m.parameters.boundaries.precipitation_factor;
    m.scratch.fluxes.water.reference_et = weather(reference_et);
    split_water(crop, traits, m.state.canopy_water, m.scratch.fluxes.water);
    take_up_water(step, m);

    const Real warmth = positive_part(Real(weather(day_temperature) - traits.base_temperature));
    const Real development = develop(warmth, traits, crop);
    if (!any(crop.leaf_area > 0.0)) return;

    const Mask<Real> active = is_active(crop, traits);
    const Real temperature = weather(air_temperature);
    const Light<Real> light{weather(sun_height), weather(direct_light), weather(diffuse_light)};
    const Mask<Real> lit = active && light.diffuse > 0.0;
    Real assimilated = 0.0;
    if (any(lit)) {
      assimilated =
          where(lit, Real(m.scratch.water_supply * gross_assimilation(light, foliage_of(crop, traits, temperature))));
    }
    f.assimilation = carbon_in_glucose * assimilated;

    const Real glucose = maintain(active, assimilated, temperature, traits, crop, f);
    const Real released = release_store(traits.sward, crop);
    const Real stored = fill_store(glucose, traits, crop);
    spread_leaves(build_organs(Real(glucose - stored), released, traits, crop, f), warmth, traits, crop);
    senesce(development, traits, crop);
    shed(warmth, traits, crop, f);
  }

  template <class Real>
  static MANYLEAF_INLINE void soil_carbon(const Step& step, Member<Real>& m) {
    move_heat(step, step.forced(surface_temperature, m.header.site), m);
    turn_over(step, m);
    move_gas(step, m);
    book_hour(m);
    if ((step.index + 1) % hours_per_year == 0) close_accounts(step, m);
  }
};

}  // namespace manyleaf::agroc
