#include "host/places/grid/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "host/base/limits.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr double radians = std::numbers::pi / 180;
constexpr double earth_radius = 6'371'000;  // [m]
constexpr double float_slack = 1e-5;        // [°], so that a box that ends on a coordinate holds it

/// The middle one of each `every` indices, and the first and the last of those that it stands for.
struct Pick {
  std::size_t middle, first, last;
};

std::vector<Pick> thin_out(std::span<const std::size_t> indices, std::size_t every) {
  std::vector<Pick> picks;
  for (std::size_t first = 0; first < indices.size(); first += every) {
    const std::size_t last = std::min(first + every, indices.size()) - 1;
    if (first + every / 2 <= last || picks.empty()) {
      picks.push_back({indices[std::min(first + every / 2, last)], indices[first], indices[last]});
    } else {
      picks.back().last = indices[last];
    }
  }
  return picks;
}

/// `turn(index)` is added to that index's coordinate and edges.
template <class Turn>
GridAxis regular_axis(const Coordinate& coordinate, std::span<const std::size_t> indices, std::size_t every,
                      Turn turn) {
  const bool falls = coordinate.values.back() < coordinate.values.front();
  const auto edge = [&](std::size_t index, bool upper) {
    const auto [low, high] = std::minmax(coordinate.edges[2 * index], coordinate.edges[2 * index + 1]);
    return (upper ? high : low) + turn(index);
  };
  GridAxis axis;
  for (const auto& [middle, first, last] : thin_out(indices, every)) {
    axis.picked.push_back(middle);
    axis.centres.push_back(coordinate.values[middle] + turn(middle));
    if (!coordinate.edges.empty()) axis.edges.insert(axis.edges.end(), {edge(first, falls), edge(last, !falls)});
  }
  return axis;
}

template <class Test>
std::vector<std::size_t> indices_where(std::size_t count, Test test) {
  std::vector<std::size_t> indices;
  for (std::size_t index = 0; index < count; ++index) {
    if (test(index)) indices.push_back(index);
  }
  return indices;
}

/// Whole chunks where they fit, and else equal parts of one.
Extent tile_extent_for(const Extent& grid, Extent chunk, std::size_t every, std::size_t most) {
  const auto divided = [](std::size_t length, std::size_t parts) { return (length + parts - 1) / parts; };
  const auto fit = [&](std::size_t unit, std::size_t room, std::size_t whole) {
    unit = std::min(divided(unit, every), whole);
    return unit > room ? divided(unit, divided(unit, room)) : std::min(room / unit * unit, whole);
  };
  const std::size_t chunk_rows = std::min(divided(chunk.rows, every), grid.rows);
  const std::size_t chunk_columns = std::min(divided(chunk.columns, every), grid.columns);
  const std::size_t columns =
      fit(chunk.columns, std::min(most, std::max(most / chunk_rows, chunk_columns)), grid.columns);
  return {fit(chunk.rows, most / columns, grid.rows), columns};
}

/// Cuts an axis into stretches of at most `length`, each of which is evenly spaced in the file.
std::vector<Stretch> cut_axis(const GridAxis& axis, std::size_t every, std::size_t length) {
  std::vector<Stretch> stretches;
  for (std::size_t index = 0; index < axis.picked.size(); ++index) {
    if (index % length == 0 || axis.picked[index] != axis.picked[index - 1] + every) stretches.push_back({index, 0});
    ++stretches.back().count;
  }
  return stretches;
}

}  // namespace

std::array<double, 3> direction_of(const Position& position) {
  const double level = std::cos(position.latitude * radians);
  return {level * std::cos(position.longitude * radians), level * std::sin(position.longitude * radians),
          std::sin(position.latitude * radians)};
}

bool Window::holds_latitude(double value) const {
  const auto [south, north] = latitude.value_or(std::array{-90.0, 90.0});
  return value >= south - float_slack && value <= north + float_slack;
}

bool Window::holds_longitude(double value) const {
  const auto [west, east] = longitude.value_or(std::array{0.0, 360.0});
  return east_of(west - float_slack, value) <= (east < west ? east_of(west, east) : east) + float_slack;
}

Grid::Grid(Positions places, const Window& window, const Extent& chunk, std::size_t tile_cells)
    : places_(std::move(places)), every_(window.every) {
  if (places_.kind == Positions::Kind::regular) {
    pick_regular(window);
  } else {
    pick_hull(window);
  }
  if (rows_.picked.empty() || columns_.picked.empty()) return;
  if (rows_.picked.size() > limits::members / columns_.picked.size()) {
    throw InputError(fmt::format("the grid has {} by {} cells, and the limit is {}. Give a box under [grid].",
                                 rows_.picked.size(), columns_.picked.size(), limits::members));
  }

  tile_extent_ = tile_extent_for({rows_.picked.size(), columns_.picked.size()}, chunk, every_, tile_cells);
  std::vector<bool> inside;
  for (const Stretch& down : cut_axis(rows_, every_, tile_extent_.rows)) {
    for (const Stretch& across : cut_axis(columns_, every_, tile_extent_.columns)) {
      const Cell corner{static_cast<std::uint32_t>(down.first), static_cast<std::uint32_t>(across.first)};
      tiles_.push_back({corner, {down.count, across.count}, cells_.size(), down.count * across.count});
      for (std::uint32_t index = 0; index < tiles_.back().cell_count; ++index) {
        const auto width = static_cast<std::uint32_t>(across.count);
        cells_.push_back({corner.row + index / width, corner.column + index % width});
        const Position position = position_of(cells_.back());
        inside.push_back(window.holds_latitude(position.latitude) && window.holds_longitude(position.longitude));
      }
    }
  }
  keep(inside);
}

void Grid::pick_regular(const Window& window) {
  const std::vector<double>& north = places_.latitude.values;
  const std::vector<double>& east = places_.longitude.values;
  const auto rows = indices_where(north.size(), [&](std::size_t row) { return window.holds_latitude(north[row]); });
  rows_ = regular_axis(places_.latitude, rows, every_, [](std::size_t) { return 0; });

  // A box across the seam of the file's longitudes takes its two ends, which then count on from the box's west.
  auto columns = indices_where(east.size(), [&](std::size_t column) { return window.holds_longitude(east[column]); });
  const auto seam = std::ranges::adjacent_find(columns, [](std::size_t a, std::size_t b) { return b != a + 1; });
  const bool crosses = window.longitude && seam != columns.end();
  if (crosses) std::ranges::rotate(columns, seam + 1);
  columns_ = regular_axis(places_.longitude, columns, every_, [&](std::size_t column) {
    return crosses
               ? 360 * std::round((east_of(window.longitude->front() - float_slack, east[column]) - east[column]) / 360)
               : 0;
  });
}

void Grid::pick_hull(const Window& window) {
  const std::size_t width = places_.columns.length;
  std::vector<bool> rows(places_.rows.length);
  std::vector<bool> columns(width);
  for (std::size_t place = 0; place < rows.size() * width; ++place) {
    const auto [latitude, longitude] = places_.at(place / width, place % width);
    if (window.holds_latitude(latitude) && window.holds_longitude(longitude)) {
      rows[place / width] = columns[place % width] = true;
    }
  }
  for (const auto& [used, axis] : {std::pair(&rows, &rows_), std::pair(&columns, &columns_)}) {
    const auto held =
        indices_where(used->size(), [marks = used](std::size_t index) -> bool { return (*marks)[index]; });
    if (held.empty()) return;
    std::vector<std::size_t> hull(held.back() - held.front() + 1);
    std::iota(hull.begin(), hull.end(), held.front());
    for (const Pick& pick : thin_out(hull, every_)) axis->picked.push_back(pick.middle);
  }
}

void Grid::keep(const std::vector<bool>& marked) {
  std::size_t kept = 0;
  for (Tile& tile : tiles_) {
    const std::size_t first = std::exchange(tile.first_cell, kept);
    for (std::size_t cell = first; cell < first + tile.cell_count; ++cell) {
      if (marked[cell]) cells_[kept++] = cells_[cell];
    }
    tile.cell_count = kept - tile.first_cell;
  }
  std::erase_if(tiles_, [](const Tile& tile) { return tile.cell_count == 0; });
  cells_.resize(kept);
  cells_.shrink_to_fit();
}

const Tile& Grid::tile_of(std::size_t cell) const {
  return *std::prev(std::ranges::upper_bound(tiles_, cell, {}, &Tile::first_cell));
}

std::size_t Grid::place_of(const Cell& cell) const {
  return rows_.picked[cell.row] * places_.columns.length + columns_.picked[cell.column];
}

Position Grid::position_of(const Cell& cell) const {
  return places_.at(rows_.picked[cell.row], columns_.picked[cell.column]);
}

std::string Grid::name_of(const Cell& cell) const {
  const Position position = position_of(cell);
  const double longitude = east_of(-180, position.longitude);
  return fmt::format("{:g} {} {:g} {}", std::abs(position.latitude), position.latitude < 0 ? 'S' : 'N',
                     std::abs(longitude), longitude < 0 ? 'W' : 'E');
}

bool Grid::has_areas() const {
  if (places_.kind == Positions::Kind::regular) return !rows_.edges.empty() && !columns_.edges.empty();
  return places_.rows.length > 1 && places_.columns.length > 1;
}

double Grid::area_of(const Cell& cell) const {
  constexpr double radius_squared = earth_radius * earth_radius;
  if (places_.kind == Positions::Kind::regular) {
    const double height =
        std::sin(rows_.edges[2 * cell.row] * radians) - std::sin(rows_.edges[2 * cell.row + 1] * radians);
    const double width = (columns_.edges[2 * cell.column] - columns_.edges[2 * cell.column + 1]) * radians;
    return std::abs(height * width) * radius_squared;
  }
  // The parallelogram of the steps to the neighbours.
  const std::size_t row = rows_.picked[cell.row];
  const std::size_t column = columns_.picked[cell.column];
  const auto step = [&](std::size_t down, std::size_t across) {
    const auto neighbour = [&](std::size_t to_row, std::size_t to_column) {
      const bool exists = to_row < places_.rows.length && to_column < places_.columns.length;
      const Position there = exists ? places_.at(to_row, to_column) : Position{};
      return exists && !std::isnan(there.latitude + there.longitude) ? std::optional(there) : std::nullopt;
    };
    const auto before = neighbour(row - down, column - across);
    const auto after = neighbour(row + down, column + across);
    const auto from = direction_of(before.value_or(places_.at(row, column)));
    auto to = direction_of(after.value_or(places_.at(row, column)));
    for (std::size_t axis = 0; axis < 3; ++axis) to[axis] = (to[axis] - from[axis]) / (before && after ? 2 : 1);
    return to;
  };
  const auto a = step(1, 0);
  const auto b = step(0, 1);
  return std::hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]) * radius_squared *
         static_cast<double>(every_ * every_);
}

}  // namespace manyleaf
