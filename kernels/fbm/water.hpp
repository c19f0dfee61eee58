#pragma once

// The soil's water, on which the plant has no effect.

#include <numbers>

#include "kernels/fbm/drivers.hpp"
#include "kernels/fbm/hours.hpp"

namespace manyleaf::fbm {

/// h3 of Eq 17: 0 at the wilting point, 0.75 half way, and 1 at field capacity.
template <class Real>
MANYLEAF_INLINE Real water_factor(const Bucket<Real>& bucket, const Real& water) {
  constexpr double steepness = 1.7627471740390860;  // 2 artanh(√½)
  constexpr double tanh_of_steepness = 2 * std::numbers::sqrt2 / 3;
  const Real fading = exp(-2 * steepness * clamp01(Real((water - bucket.wilting_point) * bucket.per_available)));
  return (1.0 - fading) / ((1.0 + fading) * tanh_of_steepness);
}

/// Thornthwaite's (1948) heat index of the year that begins, and its exponent.
template <class Real>
MANYLEAF_PROCESS void index_heat(const Step& step, const Real& site, YearClimate<Real>& year) {
  constexpr double least = 1;  // towards 0, the first mild day would evaporate without bound
  Real index = 0.0;
  for (int month = 0; month < 12; ++month) {
    index += pow(positive_part(Real(monthly_temperature(step, site, month) + year.warming)) / 5.0, Real(1.514));
  }
  index = max(index, Real(least));
  year.heat_index = index;
  year.heat_exponent = 0.49239 + index * (1.792e-2 + index * (-7.71e-5 + index * 6.75e-7));
}

/// Thornthwaite's [mm d-1]. From 26.5 °C his table holds, here as a parabola that stays at its peak.
template <class Real>
MANYLEAF_INLINE Real potential_evapotranspiration(const YearClimate<Real>& year, const Day<Real>& day) {
  if (!any(day.temperature > 0.0)) return 0.0;
  const Real warmth = min(positive_part(day.temperature), Real(37.5));
  const Real mild = 16.0 * pow(10.0 * warmth / year.heat_index, year.heat_exponent);
  const Real hot = -415.85 + warmth * (32.24 - 0.43 * warmth);
  constexpr double per_hour = 1.0 / (30 * 12);  // both are for 30 days of 12 hours
  return where(warmth > 0.0, select(warmth < 26.5, mild, hot)) * day_length(day) * per_hour;
}

/// Eq 6 and 27. A waterlogged soil is kept full from outside, which counts as negative runoff.
template <class Real>
MANYLEAF_INLINE void move_water(const Bucket<Real>& bucket, const YearClimate<Real>& year, const Day<Real>& day,
                                Real& water, Fluxes<Real>& f) {
  const Real wetted = water + day.precipitation;
  f.potential_evapotranspiration = potential_evapotranspiration(year, day);
  f.evapotranspiration =
      min(f.potential_evapotranspiration * day.water_factor, positive_part(Real(wetted - bucket.wilting_point)));
  const Real left = wetted - f.evapotranspiration;
  water = select(bucket.waterlogged != 0.0, bucket.field_capacity, min(left, bucket.field_capacity));
  f.runoff = left - water;
}

}  // namespace manyleaf::fbm
