#pragma once

// The file that `manyleaf run` writes; docs/output.md describes it.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "host/engine/simulation.hpp"
#include "host/formats/netcdf/carried.hpp"
#include "host/formats/netcdf/file.hpp"
#include "host/results/quantiles.hpp"
#include "host/runner/sink.hpp"

namespace manyleaf {

/// It rises when a reader of the older files would misread the newer.
inline constexpr int result_format_version = 1;

/// What a run keeps, as indices into the simulation's outputs.
struct KeptOutputs {
  std::vector<std::size_t> daily, annual, quantiles;
  bool daily_doubles = false;
  std::vector<std::size_t> monthly;
  bool members = true;  ///< on a grid, each member's values besides the statistics across them
  std::vector<std::size_t> hourly;

  /// The hourly, the daily, the monthly and then the yearly ones.
  std::vector<Series> series() const;
  netcdf::Type type_of(Period period) const {
    return is_fine(period) && !daily_doubles ? netcdf::Type::float32 : netcdf::Type::float64;
  }
};

/// What it takes to repeat a run.
struct Provenance {
  std::string title, model, backend, hardware;
  std::int64_t seed = 0;
  std::string experiment;       ///< TOML, with the flags and the defaults written in
  std::string input_checksums;  ///< a `checksum_line` for each file that was read
  std::vector<CarriedFile> carried;
};

void describe_run(const netcdf::Attributes& file, const Provenance& provenance);

class ResultWriter final : public Sink {
 public:
  /// `varied` are indices into the simulation's parameters, as in each batch.
  ResultWriter(const netcdf::File& file, const Simulation& simulation, std::size_t members,
               const std::vector<std::size_t>& varied, KeptOutputs kept, const Provenance& provenance);

  std::vector<Series> wants(std::size_t first, std::size_t count) const override;
  void take(const Batch& batch) override;

  /// Adds the quantiles of `KeptOutputs::quantiles`.
  void finish(const DailyQuantiles& quantiles, int threads);

 private:
  void define_outputs(const Simulation& simulation);

  const netcdf::File& file_;
  KeptOutputs kept_;
  std::size_t chunk_width_;  ///< in members, of days and hours
  std::vector<netcdf::Variable> series_, quantiles_, parameters_;
};

/// Throws InputError unless the file is a result of any command, in a format that this program knows.
void require_result(const netcdf::File& file);

/// One member of a result file.
struct StoredMember {
  std::string model;
  std::string status;              ///< empty for success
  std::string spinup_outcome;      ///< empty for none
  std::vector<std::string> names;  ///< of the varied parameters
  std::vector<double> values;
  std::vector<CarriedFile> carried;
};

/// Throws InputError if the file is no result of ours, is of a newer format or has no such member.
StoredMember read_member(const std::filesystem::path& path, std::size_t member);

}  // namespace manyleaf
