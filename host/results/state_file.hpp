#pragma once

// What the spin-up left of each member of an ensemble, kept to start other runs; docs/long-runs.md describes the file.

#include <algorithm>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "host/design/design.hpp"
#include "host/results/result_file.hpp"
#include "host/runner/work.hpp"

namespace manyleaf {

inline constexpr int state_format_version = 1;

/// The ensemble that saves a state or starts from one: each sample at each cell.
struct StateOwner {
  std::string model;
  int state_version;
  const Simulation& simulation;
  const Design& samples;
  std::vector<double> latitudes, longitudes;  ///< of the cells [°]; empty for a site

  std::size_t cells() const { return std::max<std::size_t>(latitudes.size(), 1); }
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
  netcdf::File file_;
};

/// Gives members their starts from a file. It must be of the same model, have all their cells, and have either the same
/// samples or one, from which all start. Throws InputError if not.
StartSource open_saved_state(const std::filesystem::path& path, const StateOwner& owner, const Notes& notes);

}  // namespace manyleaf
