#pragma once

#include <vector>

#include "host/places/weather/daily.hpp"
#include "host/places/weather/sun.hpp"

namespace manyleaf {

/// Means over one step.
struct WeatherStep {
  double temperature = 0;    ///< [°C]
  double precipitation = 0;  ///< [mm a step]
  double vpd = 0;            ///< vapour pressure deficit [Pa]
  double shortwave = 0;      ///< [W m-2]
};

/// One site's weather in equal steps without gaps, from the start of `first_year`, 365 days a year.
struct SubDailyWeather {
  int first_year = 0;
  int steps_per_day = 24;
  double noon = 0.5;  ///< when the sun is highest by this series' clock [share of the day]
  std::vector<WeatherStep> steps;
};

/// Hourly or finer weather that keeps each day's precipitation, light and daylight deficit. The temperature follows
/// half cosines between a minimum at sunrise and a maximum in the afternoon. Precipitation falls evenly.
SubDailyWeather disaggregate(const DailyWeather& weather, const SunYear& sun, int steps_per_day = 24,
                             double noon = 0.5);

}  // namespace manyleaf
