#pragma once

#include "kernels/muso/member/member.hpp"

namespace manyleaf::muso {

/// The surface follows the daylight air with a lag, which snow and, when it warms, leaves lengthen.
template <class Real>
MANYLEAF_INLINE void warm_surface(const Step& step, const Day<Real>& day, const Parameters<Real>& p, State<Real>& s) {
  const Mask<Real> snowy = s.water.snow != 0.0;
  Real& surface = s.temperature.surface;
  if (step.begins_run()) {
    surface = day.tmean + select(snowy, Real(0.2), Real(0.1)) * (p.site.weather_mean_temperature - day.tmean);
  }
  const Real shade = max(exp(-p.plant.canopy.extinction * s.season.leaf_area_index), Real(0.5));
  const Real rate = select(snowy, Real(0.1), Real(0.25)) * select(day.tday > surface, shade, Real(1.0));
  surface += (day.tday - surface) * rate;
}

MANYLEAF_INLINE int days_remembered(const Step& step) {
  return step.index < surface_memory_days ? step.index + 1 : surface_memory_days;
}

/// Notes the temperature that a surface in the sun has today.
template <class Real>
MANYLEAF_INLINE void remember_sunshine(const Step& step, const Day<Real>& day, const SiteTraits<Real>& site,
                                       Temperatures<Real>& temperature) {
  // The maximum and the radiation are those before the climate offsets, as in the original.
  const Real radiation = ratio(day.shortwave, site.radiation_factor) * day.day_length * 1e-6;
  const Real in_sun = day.tmean + (day.tmax - site.tmax_offset - day.tmean) * sqrt(0.03 * radiation);
  const int days = days_remembered(step);

  auto& memory = temperature.radiative;
  for (int age = days - 1; age > 0; --age) memory[age] = memory[age - 1];
  memory[0] = days == 1 ? in_sun : Real((1.0 - site.albedo) * in_sun + site.albedo * memory[1]);
}

/// Its mean over the last days [°C].
template <class Real>
MANYLEAF_INLINE Real radiative_temperature(const Step& step, const Temperatures<Real>& temperature) {
  Real sum = 0.0;
  for (int age = 0; age < days_remembered(step); ++age) sum += temperature.radiative[age];
  return sum / days_remembered(step);
}

/// The yearly wave and the surface's departure from it, both damped with depth, as in DSSAT.
template <class Real>
MANYLEAF_PROCESS void damped_wave(const Step& step, const Day<Real>& day, const Parameters<Real>& p, State<Real>& s) {
  const Real angle = 0.0174 * (step.index % year_length - 200);
  const Real amplitude = 0.5 * p.site.temperature_range;
  remember_sunshine(step, day, p.site, s.temperature);
  const Real departure =
      radiative_temperature(step, s.temperature) - (p.site.mean_temperature + amplitude * cos(angle));
  for (int layer = 0; layer < layer_count; ++layer) {
    const LayerExtras<Real>& soil = p.soil.extras[layer];
    const Real wetness =
        s.water.mean_moisture / ((0.356 - 0.144 * soil.bulk_density) * (100 * layer_top(bottom_layer)));
    const Real damping_depth =
        soil.damping_depth * exp(soil.log_dry_damping * square(Real((1.0 - wetness) / (1.0 + wetness))));
    const Real lag = -4000 * layer_middle(layer) / damping_depth;
    s.temperature.soil[layer] = p.site.mean_temperature + (amplitude * cos(angle + lag) + departure) * exp(lag);
  }
}

template <class Real>
MANYLEAF_PROCESS void update_soil_temperature(const Step& step, const Day<Real>& day, const Parameters<Real>& p,
                                              State<Real>& s) {
  warm_surface(step, day, p, s);
  if (step.options.damped_wave_soil_temperature) return damped_wave(step, day, p, s);

  const Real surface = s.temperature.surface;
  const Real to_mean = p.site.mean_temperature - surface;
  for (int layer = 0; layer < layer_count; ++layer) {
    s.temperature.soil[layer] = surface + to_mean * p.soil.layers[layer].temperature_damping;
  }
}

/// Brings each lane's top `layers` to their mean temperature, and the surface to the top layer's.
template <class Real>
MANYLEAF_INLINE void mix_temperature(const Mask<Real>& mixed, const Real& layers, Temperatures<Real>& temperature) {
  Real heat = 0.0;
  Real depth = 0.0;
  int count = 0;
  for (; any(mixed && layers > count); ++count) {
    const Real thickness = where(layers > count, Real(layer_thickness(count)));
    heat += thickness * temperature.soil[count];
    depth += thickness;
  }
  const Real mean = ratio(heat, depth);
  for (int layer = 0; layer < count; ++layer) set_where(mixed && layers > layer, temperature.soil[layer], mean);
  set_where(mixed, temperature.surface, temperature.soil[0]);
}

}  // namespace manyleaf::muso
