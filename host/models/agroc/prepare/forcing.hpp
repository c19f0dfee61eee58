#pragma once

#include <cstddef>
#include <span>

#include "host/models/agroc/inputs.hpp"

namespace manyleaf::agroc {

/// Fills [hour][column] of the years after so many earlier ones, from weather in steps of any length. Finer steps are
/// averaged, and coarser ones are spread over their hours as the sun and the day's course suggest.
void write_forcing(const FieldWeather& weather, const WeatherSite& site, std::span<double> forcing,
                   int years_before = 0);

}  // namespace manyleaf::agroc
