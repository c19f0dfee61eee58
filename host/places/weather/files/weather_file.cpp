#include "host/places/weather/files/weather_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "host/base/units.hpp"
#include "host/places/weather/conversion/fault.hpp"

namespace manyleaf {

std::span<const std::string> time_keys() {
  static const std::array<std::string, 7> keys{"date", "year", "month", "day", "day_of_year", "hour", "minute"};
  return keys;
}

std::optional<std::size_t> find_column(std::span<const FileColumn> columns, std::string_view name) {
  const std::string key = column_key(name);
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const auto& [own_name, unit, variable, rank] = columns[column];
    if (column_key(own_name) != key && column_key(fmt::format("{} ({})", own_name, unit)) != key) continue;
    if (found) {
      throw WeatherFault(fmt::format("columns {} and {} are both called {}; name one by its number", *found + 1,
                                     column + 1, quote(name)));
    }
    found = column;
  }
  for (std::size_t column = 0; column < columns.size() && !found; ++column) {
    if (std::to_string(column + 1) == name) found = column;
  }
  return found;
}

std::size_t require_column(std::span<const FileColumn> columns, std::string_view name) {
  if (const auto column = find_column(columns, name)) return *column;
  std::vector<std::string> names;
  for (const auto& column : columns) names.push_back(column.name);
  throw WeatherFault(fmt::format("there is no column {}.{}", quote(name), suggestion(name, names)));
}

void allow_for_mtclim_habits(std::vector<FileColumn>& columns) {
  using enum WeatherVariable;
  const auto srad = find_column(columns, "srad");
  if (!srad || std::ranges::count(columns, std::optional(day_length), &FileColumn::variable) == 0) return;
  const auto to_watts = unit_conversion(columns[*srad].unit, "W m-2");
  if (!to_watts || to_watts->scale != 1) return;  // a day's total, as in MJ m-2 d-1
  columns[*srad].variable = daylight_shortwave;
  for (FileColumn& column : columns) {
    if (column.variable == vpd) column.variable = daylight_vpd;
  }
}

}  // namespace manyleaf
