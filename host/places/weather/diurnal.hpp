#pragma once

#include <algorithm>

#include "host/places/weather/air.hpp"

/// What a day's means say of its course. docs/weather.md gives the data behind the coefficients.
namespace manyleaf {

/// Clearness, the shortwave at the ground over that above the atmosphere, from the share of the possible hours of
/// sunshine: Ångström's formula, FAO-56 equation 35.
constexpr double clearness_from_sunshine(double sunshine) {
  return 0.25 + 0.5 * sunshine;
}

/// A guess at the share of sunshine where only the share of wet days is known.
constexpr double sunshine_from_wet_days(double wet_share) {
  return 0.8 - 0.7 * wet_share;
}

/// Under less light above the atmosphere than this [W m-2 over 24 hours], clearness says nothing of the clouds.
inline constexpr double dim_light = 10;

/// A climate's mean daily range of temperature [K] inland. Coasts and the tops of forests have less.
constexpr double usual_temperature_range(double clearness) {
  return 19 * clearness;
}

/// One day's range of temperature [K] from its clearness and that of the weeks around it.
constexpr double temperature_range(double clearness, double usual_clearness) {
  return std::max(usual_temperature_range(usual_clearness) + 10.7 * (clearness - usual_clearness), 0.5);
}

/// How much warmer the daylight hours are than the whole day [K]. It vanishes under the midnight sun.
constexpr double daylight_warmth(double range, double daylight_share) {
  return 0.25 * (1 - daylight_share) * range;
}

/// The daylight mean of the vapour pressure deficit [Pa] from its mean over 24 hours, with the vapour pressure constant
/// through the day. The night's deficit cannot be negative, which sets a ceiling.
inline double daylight_deficit(double deficit, double tmean, double warmth, double daylight_share) {
  const double raised = deficit + saturation_pressure(tmean + warmth) - saturation_pressure(tmean);
  return std::max(daylight_share > 0 ? std::min(raised, deficit / daylight_share) : deficit, 0.0);
}

}  // namespace manyleaf
