#pragma once

// RothC (Coleman and Jenkinson 2008) in each cell, at the pace that SOILCO2's factors set.

#include "kernels/agroc/member.hpp"

namespace manyleaf::agroc {

/// The share of fresh plant matter that is decomposable; the rest is resistant.
inline constexpr double decomposable_share = 1.44 / 2.44;
/// The share of what decomposition retains that becomes microbes; the rest is humus.
inline constexpr double microbial_share = 0.46;

template <class Real>
MANYLEAF_INLINE void add_plant_matter(const Real& carbon, Pools<Real>& pools) {
  pools[decomposable] += decomposable_share * carbon;
  pools[resistant] += (1 - decomposable_share) * carbon;
}

/// 1 - exp(-x). An hour's x is so small that the difference would lose most of its digits, and a series is quicker.
template <class Real>
MANYLEAF_INLINE Real decayed_share(const Real& x) {
  const Real series = x * (1.0 - x * (0.5 - x * (1.0 / 6 - x * (1.0 / 24))));
  const Mask<Real> large = x > 0.02;
  return any(large) ? select(large, Real(1.0 - exp(-x)), series) : series;
}

/// One step of RothC. `exposure` is its length times the rate factor [h]. Returns the carbon that is respired.
template <class Real>
MANYLEAF_INLINE Real decompose(const Real& exposure, const Array<Real, active_pools>& rates, const Real& retained,
                               Pools<Real>& pools) {
  Real decomposed = 0.0;
  MANYLEAF_UNROLL
  for (int pool = 0; pool < active_pools; ++pool) {
    decomposed += take(pools[pool], decayed_share(Real(rates[pool] * exposure)));
  }
  const Real kept = retained * decomposed;
  pools[microbial] += microbial_share * kept;
  pools[humified] += (1 - microbial_share) * kept;
  return decomposed - kept;
}

/// What is left of the rates where CO2 has replaced oxygen: a Michaelis-Menten law, which halves them at 2 % of oxygen.
template <class Real>
MANYLEAF_INLINE Real oxygen_factor(const Real& co2) {
  constexpr double in_air = 0.21, half_rate = 0.02;
  const Real oxygen = positive_part(Real(in_air - co2));
  return oxygen * reciprocal(Real(oxygen + half_rate)) * ((in_air + half_rate) / in_air);
}

/// Arrhenius's law, times a bell around the best moisture.
template <class Real>
MANYLEAF_INLINE Real rate_factor(const Real& temperature, const Real& moisture, const Turnover<Real>& turnover) {
  const Real warmth = turnover.activation * (turnover.per_reference - reciprocal(Real(temperature + zero_celsius)));
  return exp(warmth - turnover.moisture_curvature * square(Real(moisture - turnover.best_moisture)));
}

/// Takes in what the crop sheds, turns the pools over, and sets each layer's production of CO2.
template <class Real>
MANYLEAF_PROCESS void turn_over(const Step& step, Member<Real>& m) {
  constexpr double litter_depth = 2;  // [cm]
  const Cell* cells = cells_of(step);
  const Turnover<Real>& turnover = m.parameters.turnover;
  CarbonFluxes<Real>& f = m.scratch.fluxes.carbon;
  Real heterotrophic = 0.0;
  for (int i = 0; i < step.options.nodes; ++i) {
    Node<Real>& node = m.state.nodes[i];
    Layer<Real>& layer = m.scratch.layers[i];
    const Real factor = rate_factor(node.temperature, layer.moisture, turnover) * oxygen_factor(node.co2);
    const Real respired = decompose(factor, turnover.rates, m.horizon_of(cells[i]).retained, node.pools);
    node.exposure += factor;
    heterotrophic += respired;
    layer.production = respired + layer.root_share * f.root_respiration;

    const double litter_share = cells[i].part_above(litter_depth) / litter_depth;
    add_plant_matter(Real(layer.root_share * f.root_death + litter_share * f.litterfall), node.pools);
    node.pools[decomposable] += layer.root_share * f.exudation;
  }
  f.heterotrophic = heterotrophic;
}

}  // namespace manyleaf::agroc
