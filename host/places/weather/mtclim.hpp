#pragma once

#include <span>
#include <vector>

#include "host/places/weather/daily.hpp"
#include "host/places/weather/sun.hpp"

/// Radiation and humidity from temperature and precipitation, for level ground: the method of Thornton and Running
/// (1999) as MT-CLIM 4.3 applies it. Every series starts on 1 January and has 365 days a year.
namespace manyleaf::mtclim {

/// Mean over the daylight hours [°C].
constexpr double daylight_temperature(double tmax, double tmin) {
  return tmin + 0.725 * (tmax - tmin);
}

/// The method's b0: the least sensitivity of the light to the day's range of temperature. Some editions of MT-CLIM have
/// 0.013, which gives darker days and a worse fit to measurements.
inline constexpr double least_sensitivity = 0.031;

/// Sets `shortwave` from the extremes of temperature, the precipitation and the vapour pressure [Pa].
void estimate_shortwave(std::span<WeatherDay> days, const SunYear& sun, std::span<const double> vapour,
                        double b0 = least_sensitivity);

/// The vapour pressures [Pa], from `tday` and `shortwave` besides. The dew point is the day's minimum temperature,
/// except where potential evaporation is at least 2.5 times the precipitation.
std::vector<double> estimate_vapour(std::span<const WeatherDay> days, const SunYear& sun);

/// Sets `shortwave` and returns the vapour pressures [Pa], each estimated with the help of the other. Needs `tday`.
std::vector<double> estimate_shortwave_and_vapour(std::span<WeatherDay> days, const SunYear& sun);

/// Sets `vpd` from `tday` and the vapour pressure [Pa].
void set_deficit(std::span<WeatherDay> days, std::span<const double> vapour);

}  // namespace manyleaf::mtclim
