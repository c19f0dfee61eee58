#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "host/places/grid/grid.hpp"
#include "host/places/weather/files/site_weather.hpp"

namespace manyleaf {

/// A variable of a NetCDF file, and what the file says wrongly of it.
struct MapSource {
  std::filesystem::path file;
  ColumnChoice variable;                 ///< without a name, the file's only one
  std::optional<double> missing_value;   ///< besides the file's own
  std::vector<std::string> coordinates;  ///< as `find_places` takes them

  /// An unpacked value with the corrections.
  double corrected(double value) const;
};

/// As `require_places`, but a variable without coordinates is on the weather's grid if it has that grid's dimensions.
Positions places_of_map(const netcdf::File& file, const netcdf::Variable& variable,
                        const std::vector<std::string>& coordinates, const Positions& weather);

struct MapValues {
  std::string name, unit;
  std::vector<double> values;  ///< [cell]; NaN where there is none
};

/// The values nearest to a grid's cells. `layer` counts from 0 along the variable's further dimension, and is needed
/// if it has one. Throws InputError.
MapValues read_map(const MapSource& source, std::optional<std::size_t> layer, const Grid& grid);

}  // namespace manyleaf
