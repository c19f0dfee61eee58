#pragma once

#include <optional>

#include "host/formats/text.hpp"
#include "host/places/weather/daily.hpp"

namespace manyleaf {

/// All the days of a file in MT-CLIM's nine columns. Nothing for any other file.
std::optional<DailyWeather> read_if_mtclim(const TextFile& file, const Notes& notes);

}  // namespace manyleaf
