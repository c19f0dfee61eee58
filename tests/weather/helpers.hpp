#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "host/base/calendar.hpp"
#include "host/places/weather/files/site_weather.hpp"
#include "manyleaf/error.hpp"
#include "tests/support/files.hpp"

namespace manyleaf {

using ::testing::Contains;
using ::testing::HasSubstr;

inline auto refuses_with(const std::string& words) {
  return ::testing::ThrowsMessage<InputError>(HasSubstr(words));
}

inline constexpr auto laegern = "towers/daily/FLX_CH-Lae_FLUXDATAKIT_FULLSET_DD_2004_2014_2-3.csv";
inline constexpr auto foulum = "towers/halfhourly/DK-Fou_2005-2005_FLUXNET2015_Met.nc";
inline constexpr auto canadian_cities = "grids/daily_surface_cancities_1990-1993.nc";

inline std::filesystem::path shared_data(const std::string& name) {
  return testing::shared_folder() / "data" / name;
}

struct NotedWeather : SiteWeather {
  std::vector<std::string> notes;
};

inline NotedWeather read_noting(const std::filesystem::path& path, const WeatherFileOptions& options = {}) {
  std::vector<std::string> notes;
  auto weather = read_site_weather(path, options, [&](const std::string& note) { notes.push_back(note); });
  return {std::move(weather), std::move(notes)};
}

/// Of one field, or of what a function makes of each day.
template <class Value>
double total_of(const std::vector<WeatherDay>& days, Value value) {
  double total = 0;
  for (const auto& day : days) total += std::invoke(value, day);
  return total;
}

/// Shortwave, mean over 24 hours [W m-2].
inline double whole_day_light(const WeatherDay& day) {
  return day.shortwave * day.day_length / seconds_per_day;
}

}  // namespace manyleaf
