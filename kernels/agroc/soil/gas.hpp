#pragma once

// CO2 in the soil's air and water, as in SOILCO2 (Šimůnek and Suarez 1993): it diffuses in both, and moves with the
// water and with the air that the water displaces.

#include "kernels/agroc/member.hpp"

namespace manyleaf::agroc {

inline constexpr double carbon_in_gas = 4.993;         ///< in a centimetre of pure CO2 at 20 °C [g m-2]
inline constexpr double air_diffusivity = 572.4;       ///< [cm2 h-1]
inline constexpr double water_diffusivity = 0.0637;    ///< [cm2 h-1]
inline constexpr double dispersivity = 1.5;            ///< [cm]
inline constexpr double tortuous_exponent = 10.0 / 3;  ///< of Millington and Quirk

/// Henry's law: the concentration in water over that in air.
template <class Real>
MANYLEAF_INLINE Real co2_solubility(const Real& temperature) {
  constexpr double warm = zero_celsius + 25, at_warm = 0.832, enthalpy = 2400;  // the last over the gas constant [K]
  const Real kelvin = temperature + zero_celsius;
  return (at_warm / warm) * kelvin * exp(enthalpy * (reciprocal(kelvin) - 1 / warm));
}

template <class Real>
MANYLEAF_INLINE Real air_content(const Layer<Real>& layer, const Horizon<Real>& horizon) {
  return positive_part(Real(horizon.retention.saturated - layer.moisture));
}

/// How much CO2 each layer holds and conducts at its moisture and temperature.
template <class Real>
MANYLEAF_PROCESS void open_pores(const Step& step, Member<Real>& m) {
  const Cell* cells = cells_of(step);
  // The powers' logarithms have a loop of their own, for the reason given in follow_heads.
  for (int i = 0; i < step.options.nodes; ++i) {
    Layer<Real>& layer = m.scratch.layers[i];
    const Horizon<Real>& horizon = m.horizon_of(cells[i]);
    const AirPaths<Real>& paths = horizon.air_paths;
    layer.log_air_paths = paths.exponent * log(positive_part(Real(air_content(layer, horizon) - paths.macroporosity)));
    layer.log_water_paths = tortuous_exponent * log(layer.moisture);
  }
  for (int i = 0; i < step.options.nodes; ++i) {
    Layer<Real>& layer = m.scratch.layers[i];
    const Horizon<Real>& horizon = m.horizon_of(cells[i]);
    const AirPaths<Real>& paths = horizon.air_paths;
    const Real air = air_content(layer, horizon);
    const Real in_air = paths.macropore_factor * min(air, paths.macroporosity) + paths.scale * exp(layer.log_air_paths);
    const Real in_water = horizon.per_porosity_squared * exp(layer.log_water_paths);
    layer.solubility = co2_solubility(m.state.nodes[i].temperature);
    layer.gas_capacity = (air + layer.solubility * layer.moisture) * cells[i].thickness;
    layer.conductance =
        air_diffusivity * in_air + layer.solubility * (water_diffusivity * in_water + dispersivity * abs(layer.passed));
  }
}

template <class Real>
MANYLEAF_INLINE void recall_gas(const Step& step, Member<Real>& m) {
  open_pores(step, m);
  for (int i = 0; i < step.options.nodes; ++i)
    m.scratch.layers[i].gas = m.scratch.layers[i].gas_capacity * m.state.nodes[i].co2;
}

/// One step of backward Euler, with the atmosphere's concentration at the surface.
template <class Real>
MANYLEAF_PROCESS void move_gas(const Step& step, Member<Real>& m) {
  open_pores(step, m);
  const Cell* cells = cells_of(step);
  const int last = step.options.nodes - 1;

  // Water that drains takes its CO2 along, and water that rises has the concentration that the lowest node had.
  const Real drained = m.scratch.layers[last].solubility * m.scratch.layers[last].passed;
  const Real risen = positive_part(Real(-drained)) * m.state.nodes[last].co2;
  Real sinking = positive_part(drained);           // through a cell's lower face, by its own concentration [cm]
  Real rising = 0.0;                               // and by that of the cell below
  Real withdrawn = m.scratch.layers[last].passed;  // water, below a cell's upper face
  for (int i = last; i >= 0; --i) {
    const Layer<Real>& layer = m.scratch.layers[i];
    Row<Real>& row = m.scratch.rows[i];
    row.own = layer.gas_capacity + layer.solubility * layer.uptake + sinking;
    row.below = -rising;
    row.right = layer.gas + layer.production * (1 / carbon_in_gas);
    if (i == 0) break;

    const Layer<Real>& upper = m.scratch.layers[i - 1];
    withdrawn += layer.uptake;
    const Real diffused = (upper.conductance + layer.conductance) * (0.5 * cells[i - 1].per_spacing);
    const Real carried = upper.solubility * upper.passed + (withdrawn - upper.passed);
    sinking = diffused + positive_part(carried);
    rising = diffused + positive_part(Real(-carried));
    row.above = -sinking;
    row.own += rising;
  }
  m.scratch.rows[last].right += risen;
  eliminate(m.scratch.rows.begin(), last + 1);

  CarbonFluxes<Real>& f = m.scratch.fluxes.carbon;
  f.efflux = carbon_in_gas * (m.scratch.rows[0].right - m.scratch.rows[0].own * m.parameters.boundaries.co2);
  substitute(m.scratch.rows.begin(), last + 1, m.parameters.boundaries.co2);
  Real vented = 0.0;
  for (int i = 0; i <= last; ++i) {
    Layer<Real>& layer = m.scratch.layers[i];
    const Real& co2 = m.state.nodes[i].co2 = m.scratch.rows[i].right;
    layer.gas = layer.gas_capacity * co2;
    vented += layer.solubility * layer.uptake * co2;
  }
  f.vented = carbon_in_gas * vented;
  f.leached = carbon_in_gas * (positive_part(drained) * m.state.nodes[last].co2 - risen);
}

}  // namespace manyleaf::agroc
