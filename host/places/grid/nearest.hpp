#pragma once

#include <cstddef>
#include <vector>

#include "host/places/grid/grid.hpp"

namespace manyleaf {

/// For each of the grid's cells the nearest of other places, or `no_place` if it lies outside them.
///
/// On a regular grid that is the place whose edges hold the cell's centre, and on an edge the one to the north or the
/// east. Among other places it must be no farther off than its own nearest neighbour.
std::vector<std::size_t> nearest_places(const Positions& places, const Grid& grid);

/// Each of these rows at each of these columns.
struct Footprint {
  std::vector<std::size_t> rows, columns;
};

/// The places that stand for each of a grid's cells: the nearest, or, where both are regular and the places are finer,
/// all whose centres lie in the cell.
class Footprints {
 public:
  Footprints(const Positions& places, const Grid& grid);

  /// Empty if the cell's centre lies outside the places, and none of them in the cell.
  Footprint of(std::size_t cell, const Grid& grid) const;
  bool are_several() const;

 private:
  std::size_t width_;
  std::vector<std::size_t> nearest_;                      ///< [cell]
  std::vector<std::vector<std::size_t>> rows_, columns_;  ///< that lie in each row and column of the grid's file
};

}  // namespace manyleaf
