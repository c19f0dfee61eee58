#include "host/places/grid/positions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "host/formats/text.hpp"
#include "host/places/weather/files/cf_values.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

/// How a latitude or a longitude shows itself, in lower case.
struct CoordinateSigns {
  std::string_view standard_name, units, names;
};

constexpr CoordinateSigns latitude_signs{"latitude", "degrees_north degree_north degrees_n degree_n degreesn degreen",
                                         "lat latitude lats nav_lat xlat"};
constexpr CoordinateSigns longitude_signs{"longitude", "degrees_east degree_east degrees_e degree_e degreese degreee",
                                          "lon longitude lons long nav_lon xlong"};

bool is_among(const std::optional<std::string>& word, std::string_view words) {
  return word && std::ranges::count(split_words(words), lower_case(*word)) > 0;
}

int signs_shown(const netcdf::Variable& variable, const CoordinateSigns& signs) {
  const auto standard_name = variable.text("standard_name");
  if (is_among(standard_name, "grid_latitude grid_longitude")) return 0;  // of a rotated pole
  return static_cast<int>(is_among(standard_name, signs.standard_name)) +
         static_cast<int>(is_among(variable.text("units"), signs.units)) +
         static_cast<int>(is_among(variable.name(), signs.names));
}

bool lies_within(const netcdf::Variable& coordinate, const netcdf::Variable& variable) {
  const auto shape = variable.dimensions();
  return std::ranges::all_of(coordinate.dimensions(), [&](const netcdf::Dimension& dimension) {
    return std::ranges::count(shape, dimension.name, &netcdf::Dimension::name) > 0;
  });
}

std::optional<netcdf::Variable> find_coordinate(const netcdf::File& file, const netcdf::Variable& variable,
                                                const CoordinateSigns& signs) {
  const std::string listed_names = lower_case(variable.text("coordinates").value_or(""));
  const auto merit = [&](const netcdf::Variable& candidate) {
    return std::tuple(is_among(candidate.name(), listed_names), !candidate.dimensions().empty(),
                      signs_shown(candidate, signs));
  };
  std::optional<netcdf::Variable> best;
  for (const auto& candidate : file.variables()) {
    if (signs_shown(candidate, signs) == 0 || !lies_within(candidate, variable)) continue;
    if (!best || merit(candidate) > merit(*best)) best = candidate;
  }
  return best;
}

[[noreturn]] void refuse_coordinate(const netcdf::File& file, const std::string& name, std::string_view problem) {
  throw InputError(
      fmt::format("{}: {} {}. Correct it, or name the variables of latitude and longitude, as in "
                  "coordinates = [\"lat\", \"lon\"].",
                  file.path().string(), name, problem));
}

Coordinate read_degrees(const netcdf::File& file, const netcdf::Variable& variable, double limit) {
  Coordinate coordinate{variable.name(), read_cf_values(variable)};
  for (const double value : coordinate.values) {
    if (std::abs(value) > limit)
      refuse_coordinate(file, coordinate.name, fmt::format("holds {:g}, past ±{} degrees", value, limit));
  }
  return coordinate;
}

/// Takes an axis's edges from its bounds, or else midway between its values.
void complete_axis(const netcdf::File& file, const netcdf::Variable& variable, bool is_longitude, Coordinate& axis) {
  std::vector<double>& values = axis.values;
  const std::size_t count = values.size();
  const auto beside = [&](double value, double neighbour) {
    return is_longitude && std::abs(value - neighbour) > 180 ? east_of(neighbour - 180, value) : value;
  };
  for (std::size_t i = 1; i < count; ++i) {
    values[i] = beside(values[i], values[i - 1]);
    if ((values[i] - values[i - 1]) * (values[1] - values[0]) > 0) continue;
    refuse_coordinate(file, axis.name,
                      fmt::format("must rise or fall throughout, but has {:g} after {:g}", values[i], values[i - 1]));
  }

  const auto name = variable.text("bounds");
  if (const auto bounds = name ? file.find(*name) : std::nullopt;
      bounds && bounds->size() == 2 * count && bounds->dimensions().back().length == 2) {
    axis.edges = read_cf_values(*bounds);
    for (std::size_t i = 0; i < 2 * count; ++i) axis.edges[i] = beside(axis.edges[i], values[i / 2]);
  } else if (count > 1) {
    for (std::size_t i = 0; i < count; ++i) {
      axis.edges.push_back(i > 0 ? (values[i - 1] + values[i]) / 2 : values[0] - (values[1] - values[0]) / 2);
      axis.edges.push_back(i + 1 < count ? (values[i] + values[i + 1]) / 2
                                         : values[i] + (values[i] - values[i - 1]) / 2);
    }
  }
  if (is_longitude) return;
  for (double& edge : axis.edges) edge = std::clamp(edge, -90.0, 90.0);
}

}  // namespace

double east_of(double west, double longitude) {
  return longitude - 360 * std::floor((longitude - west) / 360);
}

Position Positions::at(std::size_t row, std::size_t column) const {
  if (kind == Kind::regular) return {latitude.values[row], longitude.values[column]};
  return {latitude.values[row * columns.length + column], longitude.values[row * columns.length + column]};
}

bool Positions::same_as(const Positions& other) const {
  const auto near = [](double a, double b) {
    return std::isnan(a) ? std::isnan(b) : std::abs(std::remainder(a - b, 360)) < 1e-4;
  };
  return kind == other.kind && columns.length == other.columns.length &&
         std::ranges::equal(latitude.values, other.latitude.values, near) &&
         std::ranges::equal(longitude.values, other.longitude.values, near);
}

std::optional<Positions> find_places(const netcdf::File& file, const netcdf::Variable& variable,
                                     const std::vector<std::string>& coordinates) {
  const auto find = [&](std::size_t which, const CoordinateSigns& signs) {
    if (coordinates.empty()) return find_coordinate(file, variable, signs);
    const auto named = file.find(coordinates.at(which));
    if (!named || !lies_within(*named, variable)) {
      refuse_coordinate(file, variable.name(), fmt::format("has no coordinate {}", quote(coordinates[which])));
    }
    return named;
  };
  const auto latitude = find(0, latitude_signs);
  const auto longitude = find(1, longitude_signs);
  if (!latitude || !longitude) return std::nullopt;

  Positions places{.latitude = read_degrees(file, *latitude, 90), .longitude = read_degrees(file, *longitude, 720)};
  const auto north = latitude->dimensions();
  const auto east = longitude->dimensions();
  if (places.latitude.values.empty() || places.longitude.values.empty()) {
    refuse_coordinate(file, variable.name(), "has no places");
  }
  if (north.size() <= 2 && std::ranges::equal(north, east, {}, &netcdf::Dimension::name, &netcdf::Dimension::name)) {
    places.kind = north.size() == 2 ? Positions::Kind::curvilinear : Positions::Kind::stations;
    if (north.size() == 2) places.rows = north.front();
    if (!north.empty()) places.columns = north.back();
    return places;
  }
  if (north.size() != 1 || east.size() != 1) {
    refuse_coordinate(file, latitude->name(),
                      fmt::format("and {} must have one dimension each, or the same two", longitude->name()));
  }
  places.rows = north.front();
  places.columns = east.front();
  complete_axis(file, *latitude, false, places.latitude);
  complete_axis(file, *longitude, true, places.longitude);
  return places;
}

Positions require_places(const netcdf::File& file, const netcdf::Variable& variable,
                         const std::vector<std::string>& coordinates) {
  auto places = find_places(file, variable, coordinates);
  if (!places) refuse_coordinate(file, variable.name(), "has no latitude and longitude that can be told");
  return std::move(*places);
}

std::vector<netcdf::Variable> data_variables(const netcdf::File& file) {
  std::vector<netcdf::Variable> variables = file.variables();
  std::set<std::string, std::less<>> helpers;
  for (const auto& variable : variables) {
    for (const auto& dimension : variable.dimensions()) helpers.insert(dimension.name);
    for (const char* attribute : {"bounds", "climatology", "coordinates", "grid_mapping"}) {
      const std::string names = variable.text(attribute).value_or("");
      for (const auto name : split_words(names)) helpers.emplace(name);
    }
  }
  std::erase_if(variables, [&](const netcdf::Variable& variable) {
    return variable.dimensions().empty() || variable.stored_type().bytes == 0 || helpers.contains(variable.name()) ||
           signs_shown(variable, latitude_signs) + signs_shown(variable, longitude_signs) > 0;
  });
  return variables;
}

netcdf::Variable choose_variable(const netcdf::File& file, const std::string& name) {
  if (const auto named = name.empty() ? std::nullopt : file.find(name)) return *named;
  const auto variables = data_variables(file);
  if (name.empty() && variables.size() == 1) return variables.front();
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const auto& variable : variables) names.push_back(variable.name());
  throw InputError(fmt::format("{} holds {}{}. Choose one with `name`.", file.path().string(),
                               names.empty() ? "no arrays of numbers" : listed(names),
                               name.empty() ? "" : fmt::format(", and no {}", quote(name))));
}

}  // namespace manyleaf
