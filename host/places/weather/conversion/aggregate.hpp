#pragma once

#include "host/places/weather/conversion/variables.hpp"
#include "host/places/weather/sub_daily.hpp"
#include "host/places/weather/sun.hpp"

namespace manyleaf {

/// Reduced series in steps shorter than a day.
class StepSeries {
 public:
  StepSeries(WeatherSeries steps, int steps_per_day);

  /// Extremes, sums and means by day. The daylight means are over the steps between sunrise and sunset.
  WeatherSeries by_day(const SunYear& sun) const;
  /// The steps themselves, with what they lack spread over them from the days.
  SubDailyWeather completed(const DailyWeather& days, const SunYear& sun) const;

 private:
  WeatherSeries steps_;
  int steps_per_day_;
  double noon_;  ///< [share of the day]
};

}  // namespace manyleaf
