#pragma once

// The state of each member of an ensemble, kept to start other runs; docs/saved-states.md describes the file.

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "host/design/design.hpp"
#include "host/design/table/makeup.hpp"
#include "host/results/result_file.hpp"
#include "host/runner/work.hpp"

namespace manyleaf {

inline constexpr int state_format_version = 2;

/// The ensemble that saves a state or starts from one: each sample at each cell.
struct StateOwner {
  std::string model;
  int state_version;
  const Simulation& simulation;
  const Design& samples;
  Makeup makeup;
  std::vector<double> latitudes, longitudes;  ///< of the cells [°]; empty for a site

  std::size_t cells() const { return std::max<std::size_t>(latitudes.size(), 1); }
};

/// How the members lie along the first dimensions of a state's variables.
struct StateRows {
  std::vector<netcdf::Dimension> dimensions;  ///< the samples, perhaps after the cells

  std::vector<std::string> names(const std::string& further = "") const;
  /// The boxes that hold some consecutive members, with `width` values along a further dimension unless that is 0.
  std::vector<netcdf::Slab> slabs(std::size_t first, std::size_t count, std::size_t width) const;
};

/// Takes `Members::starts`.
class StateWriter final : public Sink {
 public:
  StateWriter(const std::filesystem::path& path, const StateOwner& owner, const Provenance& provenance);

  std::vector<Series> wants(std::size_t /*first*/, std::size_t /*count*/) const override { return {}; }
  void take(const Batch& batch) override;
  /// Gives the file its name. Without this call, no file is left.
  void finish() { file_.finish(); }

 private:
  netcdf::Variable define(const std::string& name, const std::string& dimension, std::size_t length);
  netcdf::Variable define(const StateVariable& variable);
  template <class Number>
  void write(const netcdf::Variable& variable, const Batch& batch, const std::vector<Number>& values,
             std::size_t width) const;

  netcdf::File file_;
  StateLayout layout_;
  StateRows rows_;
  std::vector<std::string> further_dimensions_;
  std::vector<std::optional<netcdf::Variable>>
      variables_;  ///< as in the layout; an idle one is defined when it is needed
};

/// Throws InputError unless the file is a saved state, in a format that this program knows. Returns that format.
int require_state(const netcdf::File& file);
/// The last day that was run, as 365 * year + the day of the year from 0. Nothing for what a spin-up left.
std::optional<int> last_day_of(const netcdf::File& state);

/// Gives members their starts from a file. It must be of the same model, have all their cells, and have either the same
/// samples or one, from which all start. Throws InputError if not, or if it was given a value that cannot be.
StartSource open_saved_state(const std::filesystem::path& path, const StateOwner& owner, const Notes& notes);

}  // namespace manyleaf
