#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string_view>

#include "host/base/years.hpp"
#include "host/places/weather/daily.hpp"
#include "host/places/weather/monthly.hpp"
#include "host/places/weather/site.hpp"

namespace manyleaf {

/// A climate. What is left out is estimated from the rest.
struct MonthlyNormals {
  Monthly temperature{};                     ///< midway between the daily maximum and minimum [°C]
  Monthly precipitation{};                   ///< [mm a month]
  std::optional<Monthly> temperature_range;  ///< daily maximum less minimum [K]
  std::optional<Monthly> wet_days;           ///< [days a month]
  std::optional<Monthly> shortwave;          ///< mean over 24 hours [W m-2]
  std::optional<Monthly> sunshine;           ///< share of the possible hours, or 1 less the cloud cover [0..1]

  /// Sets the temperature and its range from the means of the daily maximum and minimum [°C].
  void set_extremes(const Monthly& tmax, const Monthly& tmin);
};

/// A normal as an experiment names it.
struct NormalInfo {
  std::string_view name;
  std::string_view unit;  ///< as UDUNITS spells it
  bool amount = false;    ///< a sum over its month
};

std::span<const NormalInfo> normal_variables();

/// By the names of `normal_variables`: `precipitation`, `temperature` or else `tmax` and `tmin`, and any of the others.
using GivenNormals = std::map<std::string_view, Monthly>;
MonthlyNormals normals_from(const GivenNormals& given);

/// Daily weather in which each calendar month, taken over all the years, has exactly the normals' temperatures and
/// precipitation, and their radiation as far as the sun allows. A seed gives the same wet days on every platform, and
/// the same values to rounding. Throws InputError, naming the variable and the month, for normals that cannot be.
DailyWeather generate_weather(const MonthlyNormals& normals, const WeatherSite& site, int first_year, int years,
                              std::uint64_t seed);

/// The same year over and over, which passes smoothly from month to month and has some rain on every day of a wet one.
/// Its monthly means and its errors are those of `generate_weather`.
DailyWeather interpolate_weather(const MonthlyNormals& normals, const WeatherSite& site, const Years& years);

/// How an experiment makes days of its normals.
struct DayMaker {
  enum class Days { random, smooth };

  Days days = Days::random;
  std::uint64_t seed = 1;

  DailyWeather operator()(const MonthlyNormals& normals, const WeatherSite& site, const Years& years) const;
};

}  // namespace manyleaf
