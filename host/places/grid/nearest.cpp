#include "host/places/grid/nearest.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace manyleaf {
namespace {

/// Finds coordinates along an axis of a regular grid.
class AxisSearch {
 public:
  AxisSearch(const Coordinate& axis, bool is_longitude) : is_longitude_(is_longitude) {
    for (std::size_t index = 0; index < axis.values.size(); ++index) {
      const auto edge = [&](std::size_t side) {
        return axis.edges.empty() ? axis.values[index] : axis.edges[2 * index + side];
      };
      intervals_.push_back({std::min(edge(0), edge(1)), std::max(edge(0), edge(1)), index});
    }
    std::ranges::sort(intervals_, {}, &Interval::low);
  }

  std::size_t operator()(double value) const {
    constexpr double rounding = 2e-5;  // [°] of a float
    value += rounding;
    if (is_longitude_) value = east_of(intervals_.front().low, value);
    const auto above = std::ranges::upper_bound(intervals_, value, {}, &Interval::low);
    return above != intervals_.begin() && value <= above[-1].high + 2 * rounding ? above[-1].index : no_place;
  }

 private:
  struct Interval {
    double low, high;
    std::size_t index;
  };

  bool is_longitude_;
  std::vector<Interval> intervals_;
};

/// A k-d tree of directions, laid out in an array: each range's middle splits it along the next axis.
class PlaceTree {
 public:
  explicit PlaceTree(const Positions& places) {
    for (std::size_t place = 0; place < places.latitude.values.size(); ++place) {
      const auto direction = direction_of({places.latitude.values[place], places.longitude.values[place]});
      if (!std::isnan(direction[0])) nodes_.push_back({direction, place});
    }
    arrange(nodes_, 0);
  }

  std::size_t operator()(const Position& position) const {
    Found nearest;
    search(nodes_, 0, direction_of(position), nullptr, nearest);
    if (nearest.node == nullptr) return no_place;
    Found neighbour;
    search(nodes_, 0, nearest.node->direction, nearest.node, neighbour);
    return nearest.squared_distance <= neighbour.squared_distance ? nearest.node->place : no_place;
  }

 private:
  using Direction = std::array<double, 3>;
  struct Node {
    Direction direction;
    std::size_t place;
  };
  struct Found {
    const Node* node = nullptr;
    double squared_distance = std::numeric_limits<double>::infinity();
  };

  static void arrange(std::span<Node> nodes, std::size_t axis) {
    if (nodes.size() < 2) return;
    const std::size_t middle = nodes.size() / 2;
    std::ranges::nth_element(nodes, nodes.begin() + middle, {}, [&](const Node& node) { return node.direction[axis]; });
    arrange(nodes.first(middle), (axis + 1) % 3);
    arrange(nodes.subspan(middle + 1), (axis + 1) % 3);
  }

  static void search(std::span<const Node> nodes, std::size_t axis, const Direction& to, const Node* other,
                     Found& found) {
    if (nodes.empty()) return;
    const std::size_t middle = nodes.size() / 2;
    const Node& node = nodes[middle];
    double squared = 0;
    for (std::size_t i = 0; i < 3; ++i) squared += (to[i] - node.direction[i]) * (to[i] - node.direction[i]);
    if (&node != other && squared < found.squared_distance) found = {&node, squared};

    const double beyond = to[axis] - node.direction[axis];
    const std::array halves{nodes.first(middle), nodes.subspan(middle + 1)};
    search(halves[beyond < 0 ? 0 : 1], (axis + 1) % 3, to, other, found);
    if (beyond * beyond < found.squared_distance) search(halves[beyond < 0 ? 1 : 0], (axis + 1) % 3, to, other, found);
  }

  std::vector<Node> nodes_;
};

/// For each interval of an axis, the indices of the other's values that lie in it.
std::vector<std::vector<std::size_t>> indices_within(const Coordinate& axis, const Coordinate& other,
                                                     bool is_longitude) {
  std::vector<std::vector<std::size_t>> within(axis.values.size());
  const AxisSearch interval_at(axis, is_longitude);
  for (std::size_t index = 0; index < other.values.size(); ++index) {
    if (const std::size_t at = interval_at(other.values[index]); at != no_place) within[at].push_back(index);
  }
  return within;
}

}  // namespace

std::vector<std::size_t> nearest_places(const Positions& places, const Grid& grid) {
  std::vector<std::size_t> nearest(grid.cells().size());
  const auto find_each = [&](auto find) { std::ranges::transform(grid.cells(), nearest.begin(), find); };
  if (places.same_as(grid.places())) {
    find_each([&](const Cell& cell) { return grid.place_of(cell); });
  } else if (places.kind == Positions::Kind::regular) {
    const AxisSearch row_at(places.latitude, false);
    const AxisSearch column_at(places.longitude, true);
    find_each([&](const Cell& cell) {
      const std::size_t row = row_at(grid.position_of(cell).latitude);
      const std::size_t column = column_at(grid.position_of(cell).longitude);
      return row != no_place && column != no_place ? row * places.columns.length + column : no_place;
    });
  } else {
    const PlaceTree place_at(places);
    find_each([&](const Cell& cell) { return place_at(grid.position_of(cell)); });
  }
  return nearest;
}

Footprints::Footprints(const Positions& places, const Grid& grid)
    : width_(places.columns.length), nearest_(nearest_places(places, grid)) {
  if (places.kind != Positions::Kind::regular || grid.places().kind != Positions::Kind::regular) return;
  rows_ = indices_within(grid.places().latitude, places.latitude, false);
  columns_ = indices_within(grid.places().longitude, places.longitude, true);
}

Footprint Footprints::of(std::size_t cell, const Grid& grid) const {
  const auto [row, column] = grid.cells()[cell];
  Footprint within;
  if (!rows_.empty()) within = {rows_[grid.rows().picked[row]], columns_[grid.columns().picked[column]]};
  if (nearest_[cell] == no_place) return within.rows.empty() || within.columns.empty() ? Footprint{} : within;
  if (within.rows.size() < 2) within.rows = {nearest_[cell] / width_};
  if (within.columns.size() < 2) within.columns = {nearest_[cell] % width_};
  return within;
}

bool Footprints::are_several() const {
  const auto several = [](const std::vector<std::size_t>& indices) { return indices.size() > 1; };
  return std::ranges::any_of(rows_, several) || std::ranges::any_of(columns_, several);
}

}  // namespace manyleaf
