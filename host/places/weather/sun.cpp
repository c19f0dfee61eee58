#include "host/places/weather/sun.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "host/places/weather/air.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr double obliquity = 0.4092797;        // [rad]
constexpr double zenith_transmittance = 0.87;  // of clear, dry air at sea level

struct OrbitDay {
  double declination;  ///< [rad]
  double sine;
  double cosine;
  double solar_constant;  ///< [W m-2]
};

const std::array<OrbitDay, days_per_year>& orbit() {
  static const auto days = [] {
    std::array<OrbitDay, days_per_year> result{};
    for (int day = 0; day < days_per_year; ++day) {
      const double declination = -obliquity * std::cos((day + 11.25) * 0.017214);
      result[day] = {declination, std::sin(declination), std::cos(declination),
                     1368 + 45.5 * std::sin(2 * std::numbers::pi * day / 365.25 + 1.7)};
    }
    return result;
  }();
  return days;
}

double cosine_of_sunset(double height_mean, double height_amplitude) {
  return std::clamp(-height_mean / height_amplitude, -1.0, 1.0);
}

/// The beam's transmittance from noon to sunset, weighted by the light above the atmosphere.
double clear_transmittance(double height_mean, double height_amplitude, double optical_depth) {
  // Five-point Gauss-Legendre nodes and weights on [0, 1].
  constexpr std::array<std::pair<double, double>, 5> quadrature{{{0.04691007703, 0.11846344253},
                                                                 {0.23076534495, 0.23931433525},
                                                                 {0.5, 0.28444444444},
                                                                 {0.76923465505, 0.23931433525},
                                                                 {0.95308992297, 0.11846344253}}};
  const double sunset = std::acos(cosine_of_sunset(height_mean, height_amplitude));
  double above = 0;
  double below = 0;
  for (const auto& [node, weight] : quadrature) {
    const double height = std::max(height_mean + height_amplitude * std::cos(node * sunset), 1e-9);
    const double air_mass = 35 / std::sqrt(1224 * height * height + 1);  // Rodgers's form, for a curved atmosphere
    above += weight * height;
    below += weight * height * std::exp(-optical_depth * air_mass);
  }
  return below / above;
}

}  // namespace

SunSpell SunDay::spell(int step, int steps, double noon) const {
  constexpr double turn = 2 * std::numbers::pi;
  const double sunset = std::acos(cosine_of_sunset(height_mean, height_amplitude));
  const double whole = 2 * (height_mean * sunset + height_amplitude * std::sin(sunset));
  if (whole <= 0) return {};
  const auto since_noon = [&](int boundary) {
    const double time = static_cast<double>(boundary) / steps - noon;
    const double days = std::round(time);
    const double angle = std::clamp((time - days) * turn, -sunset, sunset);
    return SunSpell{(2 * sunset * days + angle) / turn * steps,
                    days + (height_mean * angle + height_amplitude * std::sin(angle)) / whole};
  };
  const SunSpell start = since_noon(step);
  const SunSpell end = since_noon(step + 1);
  return {std::max(end.daylight - start.daylight, 0.0), std::max(end.light - start.light, 0.0)};
}

SunYear::SunYear(const WeatherSite& site) : site_(site) {
  if (!(std::abs(site.latitude) <= 90)) {
    throw InputError(fmt::format("the latitude is {}; it must lie between -90 and 90 degrees north", site.latitude));
  }
  if (!(site.elevation >= -500 && site.elevation <= 9000)) {
    throw InputError(fmt::format("the elevation is {}; it must lie between -500 and 9000 m", site.elevation));
  }
  const double sine = std::sin(site.latitude * std::numbers::pi / 180);
  const double cosine = std::max(std::cos(site.latitude * std::numbers::pi / 180), 1e-9);
  const double optical_depth = -std::log(zenith_transmittance) * standard_pressure(site.elevation) / sea_level_pressure;

  // The transmittance depends on the date only through the declination, so a short table serves the year.
  constexpr int intervals = 32;
  constexpr double spacing = 2 * obliquity / intervals;
  std::array<double, intervals + 1> table{};
  for (int node = 0; node <= intervals; ++node) {
    const double declination = node * spacing - obliquity;
    table[node] = clear_transmittance(sine * std::sin(declination), cosine * std::cos(declination), optical_depth);
  }

  std::ranges::transform(orbit(), days_.begin(), [&](const OrbitDay& earth) {
    SunDay day{.height_mean = sine * earth.sine, .height_amplitude = cosine * earth.cosine};
    const double sunset_cosine = cosine_of_sunset(day.height_mean, day.height_amplitude);
    if (sunset_cosine == 1) return day;
    const double sunset = std::acos(sunset_cosine);
    const double height =
        day.height_mean + day.height_amplitude * std::sqrt(1 - sunset_cosine * sunset_cosine) / sunset;
    const double place = (earth.declination + obliquity) / spacing;
    const int node = std::min(static_cast<int>(place), intervals - 1);
    day.day_length = seconds_per_day * (sunset / std::numbers::pi);
    day.potential = earth.solar_constant * std::max(height, 0.0);
    day.transmittance = table[node] + (place - node) * (table[node + 1] - table[node]);
    return day;
  });
}

}  // namespace manyleaf
