#pragma once

#include <span>
#include <vector>

#include "host/places/weather/conversion/converter.hpp"
#include "host/places/weather/files/weather_file.hpp"

namespace manyleaf {

struct ChosenColumns {
  std::vector<WeatherColumn> columns;
  std::vector<std::vector<double>> values;  ///< [column][row]
  std::vector<std::size_t> places;          ///< [column]: among the file's
};

/// Applies the options' missing value, scale and offset to the values of one variable.
void correct_values(std::span<double> values, WeatherVariable variable, const WeatherFileOptions& options);

/// For each role the column that the options name, or else the best one that the file offers and that holds any value.
/// Throws WeatherFault for an unknown key or column, and where two columns are equally good.
ChosenColumns choose_columns(const WeatherFile& file, const WeatherFileOptions& options, const Notes& notes);

/// "tmax = TA_MAX [degC], ..."
std::string columns_used(const ChosenColumns& chosen, const WeatherConverter& converter);

}  // namespace manyleaf
