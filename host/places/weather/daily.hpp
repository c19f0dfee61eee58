#pragma once

#include <vector>

#include "host/base/years.hpp"

namespace manyleaf {

struct WeatherDay {
  double tmax = 0;           ///< [°C]
  double tmin = 0;           ///< [°C]
  double tday = 0;           ///< mean over the daylight hours [°C]
  double precipitation = 0;  ///< [mm d-1]
  double vpd = 0;            ///< vapour pressure deficit, mean over the daylight hours [Pa]
  double shortwave = 0;      ///< mean over the daylight hours [W m-2]
  double day_length = 0;     ///< [s]
};

/// One site's weather without gaps, from 1 January of `first_year`, 365 days a year. The last year may be short.
struct DailyWeather {
  int first_year = 0;
  std::vector<WeatherDay> days;
};

inline Years whole_years(const DailyWeather& weather) {
  return {weather.first_year, static_cast<int>(weather.days.size()) / days_per_year};
}

/// The weather must cover the years.
inline DailyWeather cut_to(const DailyWeather& weather, const Years& years) {
  const auto first = weather.days.begin() + (years.first - weather.first_year) * days_per_year;
  return {years.first, {first, first + years.count * days_per_year}};
}

}  // namespace manyleaf
