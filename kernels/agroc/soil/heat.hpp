#pragma once

// Conduction and convection of heat, as in SOILCO2 (Šimůnek and Suarez 1993). No heat is conducted through the bottom.

#include "kernels/agroc/member.hpp"

namespace manyleaf::agroc {

inline constexpr double solid_heat_capacity = 1.92;  ///< [J cm-3 K-1]
inline constexpr double water_heat_capacity = 4.18;  ///< [J cm-3 K-1]

/// After Chung and Horton (1987) [J cm-1 h-1 K-1].
template <class Real>
MANYLEAF_INLINE Real heat_conductivity(const Real& moisture, const Array<Real, 3>& b) {
  return b[0] + b[1] * moisture + b[2] * sqrt(moisture);
}

/// The second-order backward difference in time follows the daily wave closely, and does not ring on a fine mesh.
template <class Real>
MANYLEAF_PROCESS void move_heat(const Step& step, const Real& surface, Member<Real>& m) {
  const Cell* cells = cells_of(step);
  const int count = step.options.nodes;
  for (int i = 0; i < count; ++i) {
    m.scratch.layers[i].conductance = heat_conductivity(m.scratch.layers[i].moisture, m.parameters.heat_conduction);
  }

  Real from_above = 0.0;
  for (int i = 0; i < count; ++i) {
    const Layer<Real>& layer = m.scratch.layers[i];
    Real conducted = 0.0;
    Real carried = 0.0;
    if (i + 1 < count) {
      conducted = (layer.conductance + m.scratch.layers[i + 1].conductance) * (0.5 * cells[i].per_spacing);
      carried = water_heat_capacity * layer.passed;
    }
    const Real from_below = conducted + positive_part(Real(-carried));
    const Real solids = 1.0 - m.horizon_of(cells[i]).retention.saturated;
    const Real capacity = (solid_heat_capacity * solids + water_heat_capacity * layer.moisture) * cells[i].thickness;
    m.scratch.rows[i] = {-from_above, 1.5 * capacity + from_above + from_below, -from_below,
                         capacity * (2.0 * m.state.nodes[i].temperature - 0.5 * m.state.nodes[i].earlier_temperature)};
    from_above = conducted + positive_part(carried);
  }
  eliminate(m.scratch.rows.begin(), count);
  substitute(m.scratch.rows.begin(), count, surface);

  for (int i = 0; i < count; ++i) {
    m.state.nodes[i].earlier_temperature = m.state.nodes[i].temperature;
    m.state.nodes[i].temperature = m.scratch.rows[i].right;
  }
}

template <class Real>
MANYLEAF_INLINE void begin_heat(const Step& step, Member<Real>& m) {
  for (int i = 0; i < step.options.nodes; ++i) m.state.nodes[i].earlier_temperature = m.state.nodes[i].temperature;
}

}  // namespace manyleaf::agroc
