#pragma once

#include <cstddef>
#include <optional>
#include <string>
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
  std::string recipe;  ///< of weather from normals: a few lines from which `follow_recipe` makes it again
};

/// The whole years of a record with so many days. If a run is to stop on a day `until` after those, as 365 * year + the
/// day of the year from 0, the record's unfinished last year is among them.
inline Years years_of_record(int first_year, std::size_t days, std::optional<int> until) {
  const Years whole{first_year, static_cast<int>(days / days_per_year)};
  const auto further = static_cast<int>(days % days_per_year);
  if (whole.count == 0 || further == 0 || !until || *until / days_per_year <= whole.last()) return whole;
  return {first_year, whole.count + 1, days_per_year - further};
}

/// Fills up an unfinished last year with the steps of the year before. Models look ahead within a year, as for its
/// season.
template <class Step>
void complete_last_year(std::vector<Step>& series, int steps_per_day = 1) {
  const auto per_year = static_cast<std::size_t>(days_per_year) * steps_per_day;
  while (series.size() > per_year && series.size() % per_year != 0)
    series.push_back(Step(series[series.size() - per_year]));
}

/// The weather must cover the years.
inline DailyWeather cut_to(const DailyWeather& weather, const Years& years) {
  const auto first = weather.days.begin() + (years.first - weather.first_year) * days_per_year;
  return {years.first, {first, first + years.count * days_per_year}};
}

}  // namespace manyleaf
