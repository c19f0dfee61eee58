#pragma once

// Interception, the split of evapotranspiration, and the roots' uptake: Eq A.3 to A.7 of the AgroC paper.

#include <numbers>

#include "kernels/agroc/crop/organs.hpp"

namespace manyleaf::agroc {

/// Eq A.3 to A.6. `f` has the precipitation and the reference evapotranspiration.
template <class Real>
MANYLEAF_INLINE void split_water(const Crop<Real>& crop, const CropTraits<Real>& traits, Real& canopy_water,
                                 WaterFluxes<Real>& f) {
  const Real area = crop.leaf_area + crop.dead_leaf_area;
  const Real demand = f.reference_et * select(area > 0.0, traits.crop_factor, Real(1.0));
  f.potential_evaporation = demand * exp(-0.6 * area);
  const Real canopy_demand = demand - f.potential_evaporation;

  const Real capacity = traits.interception * area;
  const Real wet = min(Real(canopy_water + f.precipitation), capacity);
  f.throughfall = canopy_water + f.precipitation - wet;
  f.interception_loss = min(Real(canopy_demand * ratio(wet, capacity)), wet);
  canopy_water = wet - f.interception_loss;
  f.potential_transpiration = where(is_active(crop, traits), Real(canopy_demand - f.interception_loss));
}

/// Eq A.7: the share of the potential uptake that a head allows.
template <class Real>
MANYLEAF_INLINE Real uptake_factor(const Real& head, const Feddes<Real>& feddes) {
  Real factor = where(head >= feddes.h3, Real(1.0 - feddes.drowning(head)));
  const Mask<Real> drying = head < feddes.h2 && head >= feddes.h3;
  if (any(drying)) set_where(drying, factor, exp(std::numbers::ln10 * (feddes.h2 - head) / feddes.h3));
  return factor;
}

/// An annual's roots go down until anthesis. Their density falls with the square of the distance to their tips.
template <class Real>
MANYLEAF_PROCESS void spread_roots(const Step& step, Member<Real>& m) {
  constexpr double first_depth = 10;  // [cm]
  const Cell* cells = cells_of(step);
  const int count = step.options.nodes;
  const Real grown = max(clamp01(m.state.crop.stage), m.scratch.traits.perennial);
  const Real reach = first_depth + (m.scratch.traits.root_depth - first_depth) * grown;
  const Real per_depth = reciprocal(min(reach, Real(cells[count - 1].bottom())));
  Real below_top = 1.0;
  for (int i = 0; i < count; ++i) {
    const Real to_tips = positive_part(Real(1.0 - cells[i].bottom() * per_depth));
    const Real below_bottom = to_tips * square(to_tips);
    m.scratch.layers[i].root_share = below_top - below_bottom;
    below_top = below_bottom;
  }
}

/// Sets each layer's uptake from its head at the start of the hour, and the water supply of Eq A.8.
template <class Real>
MANYLEAF_PROCESS void take_up_water(const Step& step, Member<Real>& m) {
  constexpr double most_taken = 0.25;  // of a cell's water above the residual, which in sand may be next to none
  const Cell* cells = cells_of(step);
  WaterFluxes<Real>& f = m.scratch.fluxes.water;
  const Mask<Real> active = is_active(m.state.crop, m.scratch.traits);
  Real supply = 0.0;
  for (int i = 0; i < step.options.nodes; ++i) {
    Layer<Real>& layer = m.scratch.layers[i];
    layer.uptake = 0.0;
    if (!any(active && layer.root_share > 0.0)) continue;
    const Real share = layer.root_share * uptake_factor(m.state.nodes[i].head, m.scratch.traits.uptake);
    const Real mobile = (layer.moisture - m.horizon_of(cells[i]).retention.residual) * cells[i].thickness;
    layer.uptake = min(Real(share * f.potential_transpiration), Real(most_taken * mobile));
    f.transpiration += layer.uptake;
    supply += share;
  }
  // Without a demand, as in saturated air, the ratio takes its limit.
  set_where(f.potential_transpiration > 0.0, supply, f.transpiration / f.potential_transpiration);
  m.scratch.water_supply = select(active, supply, Real(1.0));
}

}  // namespace manyleaf::agroc
