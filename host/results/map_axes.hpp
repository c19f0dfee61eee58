#pragma once

#include <string>
#include <vector>

#include "host/formats/netcdf/file.hpp"
#include "host/places/grid/region.hpp"

namespace manyleaf {

/// The spatial dimensions of a result file and their coordinates, under the names that the weather's file has for them.
class MapAxes {
 public:
  /// Writes them, with the cells' areas, a projection and the stations' names where there are any.
  MapAxes(const netcdf::File& file, const Region& region);

  /// The dimensions of a variable: those given, and then the spatial ones.
  std::vector<std::string> dimensions(std::vector<std::string> before) const;
  /// The same for numbers along them. Stations have no rows.
  std::vector<std::size_t> along(std::vector<std::size_t> before, std::size_t row, std::size_t column) const;
  /// Ties a variable to the coordinates and the areas.
  void locate(const netcdf::Variable& variable) const;

 private:
  void write_regular(const netcdf::File& file, const Grid& grid) const;
  void write_scattered(const netcdf::File& file, const Grid& grid);
  void copy_from_weather(const netcdf::File& file, const Region& region);
  template <class Value>
  void write_everywhere(const netcdf::Variable& variable, const Grid& grid, Value value) const;

  std::string rows_, columns_;
  std::string coordinates_, grid_mapping_, cell_measures_;  ///< the attributes; empty for none
};

}  // namespace manyleaf
