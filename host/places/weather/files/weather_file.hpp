#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/base/dates.hpp"
#include "host/formats/netcdf/file.hpp"
#include "host/places/weather/conversion/variables.hpp"
#include "host/places/weather/files/site_weather.hpp"

namespace manyleaf {

struct FileColumn {
  std::string name;
  std::string unit;
  std::optional<WeatherVariable> variable;  ///< if the name tells
  int rank = 0;                             ///< among the columns of that variable; the lowest is the best
};

/// A site's file of any format, opened.
struct WeatherFile {
  std::string format;
  Location location;
  RowTimes times;
  std::vector<FileColumn> columns;
  /// A column's values by row, with NaN for gaps.
  std::function<std::vector<double>(std::size_t column)> read;
  /// The line of a row, in a text file.
  std::function<std::size_t(std::size_t row)> line_of;
};

/// The keys of WeatherFileOptions::columns that name times and not weather.
std::span<const std::string> time_keys();

/// The column of that name in any letter case, or of that number from 1.
std::optional<std::size_t> find_column(std::span<const FileColumn> columns, std::string_view name);
/// As find_column, but throws WeatherFault, with the nearest name, if there is none.
std::size_t require_column(std::span<const FileColumn> columns, std::string_view name);

/// MT-CLIM, and Daymet after it, give radiation as a mean over the daylight hours, beside the length of the day.
void allow_for_mtclim_habits(std::vector<FileColumn>& columns);
FileColumn cf_column(const netcdf::Variable& variable);
/// By the file's first bytes.
bool is_netcdf(const std::filesystem::path& path);

WeatherFile open_weather_table(TextFile text, const WeatherFileOptions& options);
WeatherFile open_weather_netcdf(const std::filesystem::path& path, const WeatherFileOptions& options);

}  // namespace manyleaf
