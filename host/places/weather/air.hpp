#pragma once

#include <cmath>

namespace manyleaf {

/// Molar mass of water over that of dry air.
inline constexpr double water_to_air_mass = 0.62196;
inline constexpr double sea_level_pressure = 101325;  ///< [Pa]

/// Saturation vapour pressure over water [Pa] at a temperature [°C], as in MT-CLIM.
inline double saturation_pressure(double temperature) {
  return 610.7 * std::exp(17.38 * temperature / (239 + temperature));
}

/// Its slope [Pa K-1].
inline double saturation_slope(double temperature) {
  return saturation_pressure(temperature) * 17.38 * 239 / ((239 + temperature) * (239 + temperature));
}

/// Pressure of the standard atmosphere [Pa] at an elevation [m].
inline double standard_pressure(double elevation) {
  return sea_level_pressure * std::pow(1 - 0.0065 * elevation / 288.15, 5.2559);
}

}  // namespace manyleaf
