#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/results/map_axes.hpp"

namespace manyleaf {

/// A variable on a grid that gets its values cell by cell. It holds those of neighbours in a row, and writes them
/// together.
class CellMap {
 public:
  /// What suits a variable with so many dimensions before the grid's.
  static netcdf::Storage storage(const MapAxes& axes, const Grid& grid, std::size_t leading);

  CellMap(const netcdf::Variable& variable, const MapAxes& axes, const Grid& grid);

  const netcdf::Variable& variable() const { return variable_; }
  /// All the cell's values, in the order of the leading dimensions.
  void put(std::size_t cell, std::span<const double> values);
  /// Writes what it holds. It must follow the last cell.
  void flush();

 private:
  netcdf::Variable variable_;
  const MapAxes& axes_;
  const Grid& grid_;
  std::vector<std::size_t> leading_;  ///< the lengths of those dimensions
  Cell first_;
  std::size_t cells_ = 0;
  std::vector<double> values_;  ///< [cell][value]
};

}  // namespace manyleaf
