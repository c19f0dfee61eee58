#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "host/base/calendar.hpp"
#include "host/base/dates.hpp"
#include "host/places/weather/files/site_weather.hpp"

namespace manyleaf {

/// A length of time on the models' calendar [s]. Months differ in length, and this one stands for them all.
inline constexpr int month_length = 30 * seconds_per_day;
inline constexpr int year_length_in_seconds = days_per_year * seconds_per_day;

/// Which values of a file to read. What is left empty is told from the file.
struct RowChoice {
  /// Rows are used only if their flag lies within these limits.
  struct Quality {
    std::string column;
    double least = -std::numeric_limits<double>::infinity();
    double most = std::numeric_limits<double>::infinity();
  };

  std::filesystem::path path;
  WeatherFileOptions layout;  ///< the columns of time, the calendar and the missing value
  std::string output;         ///< the name of the model's output, by which a column is recognised
  std::string column, unit, spread_column;
  std::optional<Quality> quality;
  std::optional<int> length;       ///< of the time that a row stands for [s]
  std::optional<bool> marks_ends;  ///< whether the times of sub-daily rows are those of their ends
};

/// One column of a file of observations, in the file's own unit.
struct ObservedRows {
  struct Row {
    std::int64_t start;  ///< as in RowTimes
    double value;
    double spread;  ///< NaN without a column of them
  };

  std::string column, unit;
  Calendar calendar = Calendar::gregorian;
  int length = 0;         ///< of each row [s]
  std::vector<Row> rows;  ///< those that can be used, in order of time
  std::size_t missing = 0, flagged = 0;
};

/// From a table or a NetCDF file. Throws InputError.
ObservedRows read_observed_rows(const RowChoice& choice);

}  // namespace manyleaf
