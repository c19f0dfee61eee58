#pragma once

#include "kernels/muso/canopy/radiation.hpp"
#include "kernels/muso/canopy/stomata.hpp"
#include "kernels/muso/canopy/weather.hpp"
#include "kernels/muso/member/member.hpp"
#include "kernels/muso/soil/temperature.hpp"

namespace manyleaf::muso {

/// Net longwave radiation by the FAO-56 formula, as a mean over the daylight hours [W m-2].
template <class Real>
MANYLEAF_INLINE Real net_longwave(int day_of_year, const Day<Real>& day, const SiteTraits<Real>& site) {
  constexpr double triple_point = 273.16;
  const Real angle = (day_of_year + 1) * (2 * pi / year_length);
  const Real declination = 0.409 * cos(angle - (1.39 + pi / 2));
  const Real sines = site.sin_latitude * cos(declination - pi / 2);
  const Real cosines = site.cos_latitude * cos(declination);
  const Real sunset = acos(max(min(-sines / cosines, Real(1.0)), Real(-1.0)));
  const Real above_air =
      24 / pi * 4.92 * (1.0 + 0.033 * cos(angle)) * (sunset * sines + cosines * cos(sunset - pi / 2));

  const Real to_megajoules = 1e-6 * day.day_length;
  const Real sunshine = ratio(Real(day.shortwave * to_megajoules), Real(site.clear_sky_transmission * above_air));
  const Real clearness = min(max(1.35 * sunshine - 0.35, Real(0.05)), Real(1.0));
  const Real vapour = 0.611 * exp(log_10 * 7.5 * day.tmax / (day.tmax + triple_point)) - day.vpd * 1e-3;
  const Real emission =
      0.5 * 4.901e-9 * (square(square(Real(day.tmax + triple_point))) + square(square(Real(day.tmin + triple_point))));
  return ratio(Real(clearness * (0.34 - 0.14 * sqrt(positive_part(vapour))) * emission), to_megajoules);
}

/// Mean temperature of the layers above the bottom one [°C].
template <class Real>
MANYLEAF_INLINE Real mean_soil_temperature(const Temperatures<Real>& temperature) {
  Real heat = 0.0;
  for (int layer = 0; layer < bottom_layer; ++layer) heat += temperature.soil[layer] * layer_thickness(layer);
  return heat / layer_top(bottom_layer);
}

template <class Real>
MANYLEAF_PROCESS void describe_canopy(const Step& step, Member<Real>& m) {
  const SiteTraits<Real>& site = m.parameters.site;
  const PlantTraits<Real>& plant = m.parameters.plant;
  CanopyDetails<Real>& details = m.scratch.details.canopy;
  details.mean_11_days_weighted =
      running_mean(step, m.header.site, site, forcing::mean_11_days_weighted, forcing::offset_count_11_days_weighted);
  details.mean_30_days = running_mean(step, m.header.site, site, forcing::mean_30_days, forcing::offset_count_30_days);
  if (!step.options.damped_wave_soil_temperature) remember_sunshine(step, m.scratch.day, site, m.state.temperature);
  details.radiative_temperature = radiative_temperature(step, m.state.temperature);
  details.net_longwave = net_longwave(step.index % year_length, m.scratch.day, site);

  const Real area = m.state.season.leaf_area_index;
  details.ndvi = 0.02 + area * (0.48 + area * (-0.12 + area * 0.01));
  for (int exposure = sunlit; exposure <= shaded; ++exposure) {
    const LeafClass<Real>& leaves = m.scratch.fluxes.canopy.leaves[exposure];
    details.specific_leaf_area[exposure] = ratio(plant.organs[leaf].nitrogen, leaves.nitrogen);
    details.light_factor[exposure] = light_limitation(leaves.photons);
    details.net_radiation[exposure] = net_radiation_per_leaf(m.scratch.fluxes.canopy, leaves);
  }

  Stature<Real>& stature = m.state.stature;
  const double kept = step.index % year_length == 0 ? 0 : 1;
  stature.peak_leaf_area_index = max(stature.peak_leaf_area_index * kept, area);
  stature.peak_root_depth = max(stature.peak_root_depth * kept, m.state.roots.depth);
  stature.peak_height = max(stature.peak_height * kept, stature.height);
}

/// [m]. A tree's saturates with its stem; a herb's is a power of its soft stem, living and dead.
template <class Real>
MANYLEAF_PROCESS Real plant_height(const PlantTraits<Real>& plant, const State<Real>& s) {
  const CanopyTraits<Real>& canopy = plant.canopy;
  const Real wood = s.plant.organs[live_stem].displayed + s.plant.organs[dead_stem].displayed;
  const Real stems = positive_part(Real(s.plant.organs[soft_stem].displayed + s.dead.standing[soft_stem].carbon));
  const Real share = select(plant.woody != 0.0, 1.0 - exp(-5.0 * wood * canopy.per_stem_at_max_height),
                            pow(stems * canopy.per_stem_at_max_height, canopy.height_shape));
  return canopy.max_height * min(share, Real(1.0));
}

}  // namespace manyleaf::muso
