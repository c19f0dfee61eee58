#pragma once

// Richards' equation in its mixed form, by backward Euler and Newton's method. Each cell's water changes only by what
// crosses its faces, so none is lost; what the heads fail to hold of it is carried into the next sub-step.

#include <numbers>

#include "kernels/agroc/soil/hydraulics.hpp"

namespace manyleaf::agroc {

/// How closely the heads must hold each cell's water, as a share of what it has above the residual content.
inline constexpr double water_tolerance = 1e-4;

/// One hour of flow. Each lane takes sub-steps of its own length, and all make their Newton iterations together.
template <class Real>
class WaterFlow {
 public:
  MANYLEAF_INLINE WaterFlow(const Step& step, Member<Real>& member)
      : step_(step), m_(member), cells_(cells_of(step)), last_(step.options.nodes - 1) {}

  MANYLEAF_INLINE void run() {
    constexpr int most_passes = 3000;
    constexpr double easy_iterations = 5, most_iterations = 16;
    const Real bottom_head = step_.options.free_drainage ? Real(0.0) : prescribed_head();
    Real left = where(m_.header.status == 0.0, Real(1.0));
    Real iterations = 0.0;
    for (int pass = 0; pass < most_passes && any(left > 0.0); ++pass) {
      MANYLEAF_REREAD_FIELDS();
      const Mask<Real> active = left > 0.0;
      const Real length = min(m_.state.substep, left);
      improve_heads(active, length, bottom_head);
      iterations += 1.0;
      m_.header.effort += where(active, Real(1.0));

      const Overflow overflow = overflow_of(length);
      const Mask<Real> settled = active && heads_hold_water(length, overflow);
      if (any(settled)) book(settled, length, overflow);
      left -= where(settled, length);
      set_where(settled && iterations <= easy_iterations, m_.state.substep,
                min(Real(2.0 * m_.state.substep), Real(1.0)));

      const Mask<Real> stuck = active && !settled && iterations >= most_iterations;
      if (any(stuck)) retreat(stuck, length);
      set_where(settled || stuck, iterations, 0.0);
    }
    m_.fail_where(left > 0.0, Status::no_convergence);
  }

 private:
  /// What the surface does not take of the weather's offer in a sub-step [cm].
  struct Overflow {
    Real runoff;
    Real unmet_evaporation;
  };

  MANYLEAF_INLINE Real prescribed_head() const {
    const Boundaries<Real>& b = m_.parameters.boundaries;
    const Real since_lowest = static_cast<double>(step_.index % hours_per_year) - b.bottom_phase;
    return b.bottom_head - b.bottom_amplitude * cos(since_lowest * (2 * std::numbers::pi / hours_per_year));
  }

  MANYLEAF_INLINE Real& head(int i) const { return m_.state.nodes[i].head; }

  /// Into a cell, with the weather's whole offer at the surface [cm h-1].
  MANYLEAF_INLINE Real gain(int i) const {
    const WaterFluxes<Real>& f = m_.scratch.fluxes.water;
    const Real inflow = i > 0 ? m_.scratch.layers[i - 1].flow.rate : Real(f.throughfall - f.potential_evaporation);
    return inflow - m_.scratch.layers[i].flow.rate - m_.scratch.layers[i].uptake;
  }

  /// The water that a cell would have after a sub-step, beyond what its head holds [cm].
  MANYLEAF_INLINE Real surplus(int i, const Real& length) const {
    const Layer<Real>& layer = m_.scratch.layers[i];
    const Real beyond_soil =
        m_.state.nodes[i].water + length * gain(i) - layer.hydraulics.content * cells_[i].thickness;
    return i > 0 ? beyond_soil : Real(beyond_soil - positive_part(head(0)));
  }

  /// A head moves by a bounded share of its size, and stops at saturation, where the slopes jump.
  static MANYLEAF_INLINE Real approach(const Real& from, const Real& target) {
    constexpr double just_unsaturated = -1e-6, stride = 10;  // [cm]
    const Mask<Real> wet = from >= 0.0;
    const Real lowest = select(wet, Real(just_unsaturated), Real(4.0 * from - stride));
    const Real highest = select(wet, Real(2.0 * from + stride), min(Real(0.25 * from + stride), Real(0.0)));
    return min(max(target, lowest), highest);
  }

  /// One iteration of Newton's method.
  MANYLEAF_INLINE void improve_heads(const Mask<Real>& active, const Real& length, const Real& bottom_head) {
    constexpr double least_capacity = 1e-12;  // keeps a saturated column's equations from being singular [cm-1]
    Row<Real>* rows = m_.scratch.rows.begin();
    Real from_above = 0.0;
    Real to_above = -where(head(0) >= 0.0, Real(1.0));  // the pond's capacity
    for (int i = 0; i <= last_; ++i) {
      const Layer<Real>& layer = m_.scratch.layers[i];
      const Real by_upper = length * layer.flow.by_upper;
      const Real by_lower = length * layer.flow.by_lower;
      const Real capacity = max(layer.hydraulics.capacity, Real(least_capacity)) * cells_[i].thickness;
      rows[i] = {-from_above, capacity + by_upper - to_above, by_lower, surplus(i, length)};
      from_above = by_upper;
      to_above = by_lower;
    }
    if (!step_.options.free_drainage) rows[last_] = {0.0, 1.0, 0.0, bottom_head - head(last_)};
    eliminate(rows, last_ + 1);

    // The surface takes the weather's flux, unless that would carry it past the driest head or the deepest pond.
    const Boundaries<Real>& b = m_.parameters.boundaries;
    const Real per_water = reciprocal(rows[0].own);
    const Real free = head(0) + rows[0].right * per_water;
    const Real sheltered = free + length * m_.scratch.fluxes.water.potential_evaporation * per_water;
    const Real surface = min(max(free, min(b.driest_surface, sheltered)), b.deepest_pond);
    substitute(rows, last_ + 1, Real(surface - head(0)));

    set_where(active, head(0), approach(head(0), surface));
    for (int i = 1; i <= last_; ++i) set_where(active, head(i), approach(head(i), head(i) + rows[i].right));
    if (!step_.options.free_drainage) set_where(active, head(last_), bottom_head);
    follow_heads(step_, m_);
  }

  MANYLEAF_INLINE Overflow overflow_of(const Real& length) const {
    const Boundaries<Real>& b = m_.parameters.boundaries;
    const Real extra = surplus(0, length);
    const Real demand = length * m_.scratch.fluxes.water.potential_evaporation;
    return {where(head(0) >= b.deepest_pond, positive_part(extra)),
            where(head(0) <= b.driest_surface, min(positive_part(Real(-extra)), demand))};
  }

  MANYLEAF_INLINE Mask<Real> holds(int i, const Real& error) const {
    const Real mobile = m_.scratch.layers[i].hydraulics.content - m_.horizon_of(cells_[i]).retention.residual;
    return abs(error) <= mobile * (water_tolerance * cells_[i].thickness);
  }

  MANYLEAF_INLINE Mask<Real> heads_hold_water(const Real& length, const Overflow& overflow) const {
    Mask<Real> all_hold = holds(0, surplus(0, length) - overflow.runoff + overflow.unmet_evaporation);
    const int end = step_.options.free_drainage ? last_ + 1 : last_;
    for (int i = 1; i < end && any(all_hold); ++i) all_hold = all_hold && holds(i, surplus(i, length));
    return all_hold;
  }

  MANYLEAF_INLINE void book(const Mask<Real>& settled, const Real& whole_length, const Overflow& overflow) {
    const Real length = where(settled, whole_length);
    // Under a prescribed head, whatever the lowest cell cannot hold leaves it as well.
    const Real seepage = step_.options.free_drainage ? Real(0.0) : where(settled, surplus(last_, length));
    for (int i = 0; i <= last_; ++i) {
      Layer<Real>& layer = m_.scratch.layers[i];
      m_.state.nodes[i].water += length * gain(i);
      layer.passed += length * layer.flow.rate;
      set_where(settled, layer.settled_head, head(i));
    }
    m_.state.nodes[last_].water -= seepage;
    m_.scratch.layers[last_].passed += seepage;

    WaterFluxes<Real>& f = m_.scratch.fluxes.water;
    const Real runoff = where(settled, overflow.runoff);
    const Real unmet = where(settled, overflow.unmet_evaporation);
    m_.state.nodes[0].water += unmet - runoff;
    f.runoff += runoff;
    f.evaporation += length * f.potential_evaporation - unmet;
  }

  /// Starts the sub-step again, a quarter as long.
  MANYLEAF_INLINE void retreat(const Mask<Real>& stuck, const Real& length) {
    constexpr double shortest = 0x1p-24;  // [h]
    set_where(stuck, m_.state.substep, max(Real(0.25 * length), Real(shortest)));
    for (int i = 0; i <= last_; ++i) set_where(stuck, head(i), m_.scratch.layers[i].settled_head);
    follow_heads(step_, m_);
  }

  const Step& step_;
  Member<Real>& m_;
  const Cell* cells_;
  int last_;
};

/// Works out what follows from the heads.
template <class Real>
MANYLEAF_INLINE void recall_water(const Step& step, Member<Real>& m) {
  follow_heads(step, m);
  for (int i = 0; i < step.options.nodes; ++i) {
    Layer<Real>& layer = m.scratch.layers[i];
    layer.moisture = layer.hydraulics.content;
    layer.settled_head = m.state.nodes[i].head;
  }
}

/// Fills the cells with the water that their heads hold.
template <class Real>
MANYLEAF_INLINE void begin_water(const Step& step, Member<Real>& m) {
  for (int i = 0; i < step.options.nodes; ++i) {
    m.state.nodes[i].water = m.scratch.layers[i].moisture * cells_of(step)[i].thickness;
  }
  m.state.nodes[0].water += positive_part(m.state.nodes[0].head);
  m.state.substep = 1.0;
}

template <class Real>
MANYLEAF_PROCESS void move_water(const Step& step, Member<Real>& m) {
  const int count = step.options.nodes;
  for (int i = 0; i < count; ++i) m.scratch.layers[i].passed = 0.0;
  WaterFlow<Real>(step, m).run();
  for (int i = 0; i < count; ++i) m.scratch.layers[i].moisture = m.scratch.layers[i].hydraulics.content;
  m.scratch.fluxes.water.drainage = m.scratch.layers[count - 1].passed;
}

}  // namespace manyleaf::agroc
