#include "host/models/agroc/prepare/reference_et.hpp"

#include <algorithm>
#include <cmath>

#include "host/places/weather/air.hpp"

namespace manyleaf::agroc {

double reference_evapotranspiration(const WeatherStep& hour, const Exposure& exposure) {
  // FAO's units: kPa, and MJ m-2 in the hour.
  constexpr double albedo = 0.23, stefan_boltzmann = 2.043e-10, megajoules = 3600e-6;
  const double kelvin = hour.temperature + 273.16;
  const double deficit = hour.vpd / 1000;
  const double vapour = std::max(saturation_pressure(hour.temperature) / 1000 - deficit, 0.0);
  const double slope = saturation_slope(hour.temperature) / 1000;
  const double psychrometric = 0.665e-6 * exposure.pressure;

  const double longwave = stefan_boltzmann * (kelvin * kelvin) * (kelvin * kelvin) * (0.34 - 0.14 * std::sqrt(vapour)) *
                          (1.35 * std::clamp(exposure.brightness, 0.3, 1.0) - 0.35);
  const double net = (1 - albedo) * hour.shortwave * megajoules - longwave;
  const double available = net * (net > 0 ? 0.9 : 0.5);  // the rest warms the soil, or comes from it
  const double demand = 0.408 * slope * available + psychrometric * 37 / kelvin * exposure.wind * deficit;
  return std::max(demand / (slope + psychrometric * (1 + 0.34 * exposure.wind)), 0.0);
}

}  // namespace manyleaf::agroc
