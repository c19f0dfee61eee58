#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "host/formats/netcdf/file.hpp"
#include "host/places/weather/conversion/variables.hpp"
#include "host/places/weather/files/site_weather.hpp"

namespace manyleaf {

/// Whether a value is this mark of a gap, which may have been given as a double where the values are floats.
inline bool is_missing_mark(double value, double mark) {
  return std::abs(value - mark) <= 1e-7 * std::abs(mark);
}

/// Turns a variable's stored values into what CF means by them: unpacked, and NaN for its fill and missing values and
/// for -9999.
class CfPacking {
 public:
  explicit CfPacking(const netcdf::Variable& variable);
  double operator()(double stored) const;

 private:
  std::vector<double> missing_;
  double scale_, offset_;
  double wrap_ = 0;  ///< added to the negative values of unsigned numbers that are stored as signed ones
};

std::vector<double> read_cf_values(const netcdf::Variable& variable, const netcdf::Slab& slab = {});

/// The times of a coordinate; the middles of the steps where the file gives their bounds. The options may replace its
/// unit and calendar. Throws WeatherFault.
RowTimes read_cf_times(const netcdf::File& file, const netcdf::Variable& time, const WeatherFileOptions& options);
/// The coordinate whose unit is a time since a date, or else the one called `time`. Throws WeatherFault.
netcdf::Variable find_cf_time(const netcdf::File& file);

/// What a variable holds, by its name or else its CF standard name and cell methods.
std::optional<WeatherVariable> recognise_cf_variable(const netcdf::Variable& variable);

}  // namespace manyleaf
