#pragma once

#include "kernels/agroc/member.hpp"

namespace manyleaf::agroc {

/// Within this suction of saturation both curves are straight [cm]. For n below 2 Mualem's has no finite slope there.
inline constexpr double straight_suction = 1;

template <class Real>
MANYLEAF_INLINE Real suction_at(const Real& head) {
  return max(Real(-head), Real(straight_suction));
}

/// van Genuchten (1980), with Mualem's pore connectivity of one half. `power` is (alpha suction)^n, and `saturation`
/// is (1 + power)^-m.
template <class Real>
MANYLEAF_INLINE Hydraulics<Real> hydraulics_at(const Real& head, const Real& power, const Real& saturation,
                                               const Retention<Real>& soil) {
  const Real inverse = reciprocal(Real((1.0 + power) * suction_at(head)));
  const Real blocked = saturation * power * (1.0 + power) * inverse * soil.per_alpha;  // (1 - saturation^(1/m))^m
  const Real open = soil.conductivity * sqrt(saturation) * (1.0 - blocked);
  const Real conductivity = open * (1.0 - blocked);
  const Real rate = (soil.n - 1.0) * inverse;

  const Real span = soil.saturated - soil.residual;
  const Real drained = span * (1.0 - saturation);
  const Real lost = soil.conductivity - conductivity;
  const Real wetness = clamp01(Real(1.0 + head * (1 / straight_suction)));
  const Mask<Real> curved = head <= -straight_suction;
  const Real straight = where(head < 0.0, Real(1 / straight_suction));
  return {soil.residual + span * saturation + wetness * drained,
          select(curved, Real(span * saturation * power * rate), Real(straight * drained)),
          conductivity + wetness * lost,
          select(curved, Real((0.5 * conductivity * power + 2.0 * open * blocked) * rate), Real(straight * lost))};
}

/// Between two nodes, with the mean of their conductivities. `gradient` is that of the total head.
template <class Real>
MANYLEAF_INLINE Flow<Real> darcy_flow(const Hydraulics<Real>& upper, const Hydraulics<Real>& lower,
                                      const Real& gradient, double per_spacing) {
  const Real mean = 0.5 * (upper.conductivity + lower.conductivity);
  const Real pull = mean * per_spacing;
  const Real half = 0.5 * gradient;
  return {mean * gradient, positive_part(Real(upper.steepness * half + pull)),
          min(Real(lower.steepness * half - pull), Real(0.0))};
}

/// In one soil, steady flow is at least the upper node's conductivity if the lower is drier, and at most that if it is
/// wetter. The mean breaks these bounds where conductivity is steep, and the heads would then zigzag.
template <class Real>
MANYLEAF_INLINE void bound_by_gravity(const Hydraulics<Real>& upper, const Real& gradient, Flow<Real>& flow) {
  const Mask<Real> beyond = (flow.rate - upper.conductivity) * (gradient - 1.0) < 0.0;
  set_where(beyond, flow.rate, upper.conductivity);
  set_where(beyond, flow.by_upper, upper.steepness);
  set_where(beyond, flow.by_lower, 0.0);
}

/// Brings every layer's hydraulics and flow up to date with the heads.
template <class Real>
MANYLEAF_PROCESS void follow_heads(const Step& step, Member<Real>& m) {
  const Cell* cells = cells_of(step);
  const int last = step.options.nodes - 1;
  const auto soil = [&](int i) -> const Retention<Real>& { return m.horizon_of(cells[i]).retention; };
  // In one loop each logarithm and exponential would wait for the one before. In five, those of several nodes overlap.
  Layer<Real>* layers = m.scratch.layers.begin();
  for (int i = 0; i <= last; ++i) layers[i].power = soil(i).n * log(soil(i).alpha * suction_at(m.state.nodes[i].head));
  for (int i = 0; i <= last; ++i) layers[i].power = exp(layers[i].power);
  for (int i = 0; i <= last; ++i) layers[i].saturation = -soil(i).m * log(1.0 + layers[i].power);
  for (int i = 0; i <= last; ++i) layers[i].saturation = exp(layers[i].saturation);
  for (int i = 0; i <= last; ++i) {
    layers[i].hydraulics = hydraulics_at(m.state.nodes[i].head, layers[i].power, layers[i].saturation, soil(i));
  }
  for (int i = 0; i < last; ++i) {
    Layer<Real>& layer = m.scratch.layers[i];
    const Real gradient = 1.0 - (m.state.nodes[i + 1].head - m.state.nodes[i].head) * cells[i].per_spacing;
    Flow<Real> flow = darcy_flow(layer.hydraulics, m.scratch.layers[i + 1].hydraulics, gradient, cells[i].per_spacing);
    if (cells[i].horizon() == cells[i + 1].horizon()) bound_by_gravity(layer.hydraulics, gradient, flow);
    layer.flow = flow;
  }
  Layer<Real>& lowest = m.scratch.layers[last];
  lowest.flow = {lowest.hydraulics.conductivity, lowest.hydraulics.steepness, 0.0};
}

}  // namespace manyleaf::agroc
