#pragma once

#include "kernels/fbm/allocation.hpp"
#include "kernels/fbm/assimilation.hpp"
#include "kernels/fbm/balance.hpp"
#include "kernels/fbm/phenology.hpp"
#include "kernels/fbm/turnover.hpp"
#include "kernels/fbm/water.hpp"

namespace manyleaf::fbm {

/// The Frankfurt Biosphere Model, a day at a time. The day is short enough to be one launch on a GPU.
struct Kernel {
  using Options = Methods;
  template <class Real>
  using Member = fbm::Member<Real>;

  enum class Stage { day };
  static constexpr int stage_count = 1;

  template <Stage, class Real>
  static MANYLEAF_INLINE void run(const Step& step, Member<Real>& m) {
    const int date = step.index % year_length + 1;
    if (date == 1) begin_year(m.state);
    if (date == 1 || step.opens_job) find_climate(step, m);
    live_day(step, date, m);
    if (date == year_length) {
      require(abs(m.scratch.climate.heat_index) < 1e300, Status::not_finite, m.header.status);
      close_accounts(m.state, m.header.status);
    }
  }

  template <class Real>
  static MANYLEAF_INLINE void begin_year(State<Real>& s) {
    s.year.begun += 1.0;
    s.year.peak_leaf_area = s.year.shooting_day = s.year.fall_day = 0.0;
    open_accounts(s);
  }

  template <class Real>
  static MANYLEAF_INLINE void find_climate(const Step& step, Member<Real>& m) {
    change_climate(m.parameters.change, Real(m.state.year.begun - 1.0), m.scratch.climate);
    index_heat(step, m.header.site, m.scratch.climate);
  }

  template <class Real>
  static MANYLEAF_INLINE void live_day(const Step& step, int date, Member<Real>& m) {
    const Parameters<Real>& p = m.parameters;
    State<Real>& s = m.state;
    auto& [climate, day, f] = m.scratch;

    read_weather(step, m.header.site, p.site, climate, day);
    day.water_factor = water_factor(p.bucket, s.water);
    move_water(p.bucket, climate, day, s.water, f);

    // Every plant is taken to be in leaf, since a dormant one shoots when that would pay.
    day.leaf_area_index = p.canopy.leaf_area * s.green;
    const Course<Real> temperature = temperature_course(day);
    const Course<Real> respiration = respiration_course(p.turnover, temperature);
    const Real unstressed = unstressed_assimilation(step.options, p.canopy, day, temperature, respiration);
    f.assimilation = unstressed * day.water_factor;
    respire_and_drop_litter(p.turnover, respiration, s, f);

    switch_season(p.habit, {f.assimilation - f.plant_loss(), unstressed - f.plant_loss()}, date, s, s.year);
    allocate(p, s, f);
    day.leaf_area_index = where(s.phase != phase::dormancy, Real(p.canopy.leaf_area * s.green));
    s.year.peak_leaf_area = max(s.year.peak_leaf_area, day.leaf_area_index);

    const Real decomposed = decomposed_share(p.turnover, temperature, day.water_factor);
    f.decomposition = decomposed * s.soil;
    s.soil += f.green_litter + f.structural_litter - f.decomposition;
    s.soil_survival *= 1.0 - decomposed;
    book_day(day, f, s.year);
  }
};

}  // namespace manyleaf::fbm
