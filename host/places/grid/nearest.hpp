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

}  // namespace manyleaf
