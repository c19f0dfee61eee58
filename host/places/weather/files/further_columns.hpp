#pragma once

#include <string>
#include <vector>

#include "host/places/weather/files/weather_file.hpp"

namespace manyleaf {

/// The keys of WeatherFileOptions::columns that name a series of FurtherWeather.
std::vector<std::string> further_keys();

WeatherFileOptions without_further_columns(WeatherFileOptions options);

/// Throws WeatherFault for a column that is absent, has a wrong unit or impossible values, or has gaps that are not to
/// be filled.
FurtherWeather read_further_columns(const WeatherFile& file, const WeatherFileOptions& options, const Notes& notes);

}  // namespace manyleaf
