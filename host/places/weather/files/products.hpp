#pragma once

#include <optional>
#include <string_view>

#include "host/places/weather/files/weather_file.hpp"

namespace manyleaf {

/// Tells FLUXNET, Daymet and NASA POWER from other tables, by the names of the columns and the text above them, and
/// fills in the file's format, its location and what its columns hold. Returns the product's own missing value.
std::optional<double> recognise_product(WeatherFile& file, std::string_view preamble);

}  // namespace manyleaf
