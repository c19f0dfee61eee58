#pragma once

// Where the values of a NetCDF variable lie on Earth.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "host/formats/netcdf/file.hpp"

namespace manyleaf {

struct Coordinate {
  std::string name;
  std::vector<double> values;  ///< [°]
  std::vector<double> edges;   ///< on a regular grid, two for each value; empty if they cannot be known
};

struct Position {
  double latitude = 0;   ///< [° north]
  double longitude = 0;  ///< [° east]
};

/// Rows and columns of places. Stations make one row.
struct Positions {
  enum class Kind {
    regular,      ///< a latitude for each row and a longitude for each column; both rise or fall throughout
    curvilinear,  ///< both for each place, as on a projected or a rotated grid
    stations,     ///< both for each column
  };

  Kind kind = Kind::regular;
  netcdf::Dimension rows{"", 1}, columns{"", 1};
  Coordinate latitude, longitude;

  Position at(std::size_t row, std::size_t column) const;
  /// Whether both have the same places in the same order, to the rounding of a float.
  bool same_as(const Positions& other) const;
};

/// `coordinates` is empty, or names the variables of latitude and longitude. Nothing if they are not named and cannot
/// be told by their units, standard names or names. Throws InputError for coordinates that cannot be.
std::optional<Positions> find_places(const netcdf::File& file, const netcdf::Variable& variable,
                                     const std::vector<std::string>& coordinates);
/// The same, but throws InputError if there are none.
Positions require_places(const netcdf::File& file, const netcdf::Variable& variable,
                         const std::vector<std::string>& coordinates);

/// The arrays of numbers that are no coordinates or bounds.
std::vector<netcdf::Variable> data_variables(const netcdf::File& file);
/// The variable of that name, or without a name the only one. Throws InputError.
netcdf::Variable choose_variable(const netcdf::File& file, const std::string& name);

/// The longitude that is the same on Earth, from `west` up to 360° east of it.
double east_of(double west, double longitude);

}  // namespace manyleaf
