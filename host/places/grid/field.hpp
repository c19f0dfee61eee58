#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "host/places/grid/positions.hpp"
#include "host/places/weather/files/cf_values.hpp"

namespace manyleaf {

/// Evenly spaced indices along a dimension.
struct Stretch {
  std::size_t first = 0, count = 1, stride = 1;
};

struct Extent {
  std::size_t rows = 1, columns = 1;

  std::size_t size() const { return rows * columns; }
};

/// Stands for a place, as row * columns + column, where there is none.
inline constexpr std::size_t no_place = std::numeric_limits<std::size_t>::max();

/// A part of a field, kept as it was stored.
class Block {
 public:
  /// Unpacked, and NaN where there is none. The indices count within the block.
  double at(std::size_t row, std::size_t column, std::size_t step) const {
    const std::size_t index = row * strides_[0] + column * strides_[1] + step * strides_[2];
    return packing_(narrow_.empty() ? wide_[index] : narrow_[index]);
  }

 private:
  friend class Field;
  explicit Block(CfPacking packing) : packing_(std::move(packing)) {}

  CfPacking packing_;
  std::array<std::size_t, 3> strides_{};
  std::vector<float> narrow_;  ///< if that loses nothing
  std::vector<double> wide_;
};

/// A NetCDF variable over places and at most one more dimension, of steps, in any order. Its file is open only while it
/// is read, so a run may have thousands.
class Field {
 public:
  /// Throws InputError if two dimensions besides those of the places are longer than 1.
  Field(const netcdf::File& file, const netcdf::Variable& variable, const Positions& places,
        ValidRange range = ValidRange::ignored);

  const std::filesystem::path& path() const { return path_; }
  const std::string& name() const { return name_; }
  /// Nameless and of length 1 if it has none.
  const netcdf::Dimension& steps() const { return steps_; }
  std::size_t bytes_per_value() const { return narrow_ ? sizeof(float) : sizeof(double); }
  /// The places that are stored together.
  const Extent& chunk() const { return chunk_; }
  bool compressed() const { return compressed_; }

  Block read(const Stretch& rows, const Stretch& columns, const Stretch& steps) const;
  /// One step's values at scattered places; NaN at `no_place`.
  std::vector<double> read_at(std::span<const std::size_t> places, std::size_t step) const;

 private:
  enum Role { row_role, column_role, step_role, no_role };

  std::filesystem::path path_;
  std::string name_;
  CfPacking packing_;
  std::vector<Role> roles_;  ///< [dimension]
  std::size_t columns_;
  netcdf::Dimension steps_{"", 1};
  bool narrow_;
  bool compressed_;
  Extent chunk_;
};

}  // namespace manyleaf
