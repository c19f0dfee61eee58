#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/places/grid/field.hpp"
#include "host/places/grid/positions.hpp"

namespace manyleaf {

/// Which of a file's places to run.
struct Window {
  std::optional<std::array<double, 2>> latitude;   ///< south and north [°]
  std::optional<std::array<double, 2>> longitude;  ///< west and east [°], going east from the first
  std::size_t every = 1;                           ///< one place of this many each way, which stands for them all

  bool holds_latitude(double value) const;
  bool holds_longitude(double value) const;
};

/// The rows or the columns of a grid.
struct GridAxis {
  std::vector<std::size_t> picked;  ///< among the file's
  std::vector<double> centres;      ///< of a regular grid [°]
  std::vector<double> edges;        ///< of all that each stands for, two each; empty unless known
};

/// A place within a grid's own rows and columns.
struct Cell {
  std::uint32_t row = 0, column = 0;
};

/// A rectangle of a grid, whose weather is read at once.
struct Tile {
  Cell corner;
  Extent extent;
  std::size_t first_cell = 0, cell_count = 0;
};

/// The part of a file's places that a run covers, and in it the cells that are simulated: tile by tile, and within a
/// tile row by row.
class Grid {
 public:
  /// It may have no cells. Tiles hold up to `tile_cells`, and follow the file's chunks where they can.
  Grid(Positions places, const Window& window, const Extent& chunk, std::size_t tile_cells);

  /// Leaves out the cells that are not marked, and so renumbers the others.
  void keep(const std::vector<bool>& marked);

  const Positions& places() const { return places_; }
  const GridAxis& rows() const { return rows_; }
  const GridAxis& columns() const { return columns_; }
  std::size_t every() const { return every_; }
  std::span<const Cell> cells() const { return cells_; }
  /// The size of all but those at the edges.
  const Extent& tile_extent() const { return tile_extent_; }
  const Tile& tile_of(std::size_t cell) const;

  /// Among the file's, as row * columns + column.
  std::size_t place_of(const Cell& cell) const;
  Position position_of(const Cell& cell) const;
  /// As "43.5 N 118.25 W".
  std::string name_of(const Cell& cell) const;
  /// Stations have none, and nor has a single row or column without bounds.
  bool has_areas() const;
  /// Of all that the cell stands for, on a sphere [m2].
  double area_of(const Cell& cell) const;

 private:
  void pick_regular(const Window& window);
  void pick_hull(const Window& window);

  Positions places_;
  std::size_t every_;
  GridAxis rows_, columns_;
  Extent tile_extent_;
  std::vector<Tile> tiles_;
  std::vector<Cell> cells_;
};

/// A point on the sphere of radius 1.
std::array<double, 3> direction_of(const Position& position);

}  // namespace manyleaf
