#include "host/places/weather/mtclim.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/places/weather/air.hpp"

namespace manyleaf::mtclim {
namespace {

double range_of(const WeatherDay& day) {
  return std::max(day.tmax - day.tmin, 0.0);
}

/// The share of a clear sky's light that the clouds let through, judged by the day's range of temperature [K] against
/// that of the last 30 days.
double cloud_transmittance(const WeatherDay& day, double usual_range, double b0) {
  const double range = range_of(day);
  const double sensitivity = b0 + 0.201 * std::exp(-0.185 * usual_range);
  return (1 - 0.9 * std::exp(-sensitivity * range * std::sqrt(range))) * (day.precipitation > 0 ? 0.75 : 1);
}

/// The snow's water equivalent [mm] after one more day.
double next_snow(double snow, const WeatherDay& day) {
  constexpr double threshold = -6;    // [°C]
  constexpr double melt_rate = 0.42;  // [mm K-1 d-1]
  return day.tmin <= threshold ? snow + day.precipitation : std::max(snow - melt_rate * (day.tmin - threshold), 0.0);
}

/// Light that returns from the sky after reflection by snow, mean over the daylight hours [W m-2].
double snow_light(double snow, const SunDay& sun) {
  return snow > 0 && sun.day_length > 0 ? std::min((1.32e6 + 9600 * snow) / sun.day_length, 100.0) : 0;
}

/// Priestley and Taylor's potential evaporation [mm d-1], with 72 % of the shortwave as the available energy.
double potential_evaporation(const WeatherDay& day, const SunDay& sun, double pressure) {
  const double latent_heat = 2.5023e6 - 2430.54 * day.tday;                         // [J kg-1]
  const double psychrometer = 1010 * pressure / (latent_heat * water_to_air_mass);  // [Pa K-1]
  const double slope = saturation_slope(day.tday);
  return 1.26 * slope / (slope + psychrometer) * 0.72 * day.shortwave * sun.day_length / latent_heat;
}

bool is_arid(std::span<const WeatherDay> days, const SunYear& sun) {
  const double pressure = standard_pressure(sun.site().elevation);
  double excess = 0;
  for (std::size_t i = 0; i < days.size(); ++i) {
    excess += potential_evaporation(days[i], sun[i], pressure) - 2.5 * days[i].precipitation;
  }
  return excess >= 0;
}

/// Vapour pressures [Pa] where nights do not cool to the dew point, after Kimball et al. (1997).
std::vector<double> arid_vapour(std::span<const WeatherDay> days, const SunYear& sun) {
  constexpr double freezing = 273.15;
  constexpr double least_precipitation = 80;  // [mm a year]
  const double pressure = standard_pressure(sun.site().elevation);

  // The season before the first day is the record's last if that joins on, and else its first.
  const std::size_t window = std::min<std::size_t>(days.size(), 90);
  const auto before = days.size() % days_per_year == 0 ? days.last(window) : days.first(window);
  double recent = 0;
  for (const auto& day : before) recent += day.precipitation;

  std::vector<double> vapour(days.size());
  for (std::size_t i = 0; i < days.size(); ++i) {
    const WeatherDay& day = days[i];
    const double yearly = std::max(recent * 365.25 / static_cast<double>(window), least_precipitation);
    const double dryness = potential_evaporation(day, sun[i], pressure) / yearly;
    const double cubic = 1.003 + dryness * (-1.444 + dryness * (12.312 - dryness * 32.766));
    vapour[i] =
        saturation_pressure((day.tmin + freezing) * (-0.127 + 1.121 * cubic + 0.0006 * range_of(day)) - freezing);
    recent += day.precipitation - (i < window ? before[i] : days[i - window]).precipitation;
  }
  return vapour;
}

std::vector<double> saturated_at_dawn(std::span<const WeatherDay> days) {
  std::vector<double> vapour(days.size());
  std::ranges::transform(days, vapour.begin(), [](const WeatherDay& day) { return saturation_pressure(day.tmin); });
  return vapour;
}

}  // namespace

void estimate_shortwave(std::span<WeatherDay> days, const SunYear& sun, std::span<const double> vapour, double b0) {
  const std::size_t window = std::min<std::size_t>(days.size(), 30);
  double recent_range = 0;
  for (const auto& day : days.first(window)) recent_range += range_of(day);

  // The record starts with the snow that its first year ends with.
  const auto first_year = days.first(days.size() >= days_per_year ? days_per_year : 0);
  double snow = std::accumulate(first_year.begin(), first_year.end(), 0.0, next_snow);

  for (std::size_t i = 0; i < days.size(); ++i) {
    WeatherDay& day = days[i];
    const SunDay& today = sun[i];
    if (i >= window) recent_range += range_of(day) - range_of(days[i - window]);
    snow = next_snow(snow, day);
    const double clear = std::max(today.transmittance - 6.1e-5 * vapour[i], 0.0);
    const double clouds = cloud_transmittance(day, recent_range / static_cast<double>(window), b0);
    day.shortwave = std::min(today.potential * clear * clouds + snow_light(snow, today), today.potential);
  }
}

std::vector<double> estimate_vapour(std::span<const WeatherDay> days, const SunYear& sun) {
  return is_arid(days, sun) ? arid_vapour(days, sun) : saturated_at_dawn(days);
}

std::vector<double> estimate_shortwave_and_vapour(std::span<WeatherDay> days, const SunYear& sun) {
  auto vapour = saturated_at_dawn(days);
  estimate_shortwave(days, sun, vapour);
  if (!is_arid(days, sun)) return vapour;
  estimate_shortwave(days, sun, arid_vapour(days, sun));
  return arid_vapour(days, sun);
}

void set_deficit(std::span<WeatherDay> days, std::span<const double> vapour) {
  for (std::size_t i = 0; i < days.size(); ++i) {
    days[i].vpd = std::max(saturation_pressure(days[i].tday) - vapour[i], 0.0);
  }
}

}  // namespace manyleaf::mtclim
