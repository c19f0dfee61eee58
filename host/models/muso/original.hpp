#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "host/models/model.hpp"

namespace manyleaf::muso {

/// Times the original Biome-BGCMuSo on exported members. What a process costs whatever its length is found from the
/// line through two runs: the member's normal run, and the first year of it.
class OriginalTimer final : public OriginalProgram {
 public:
  /// Throws InputError if that is not a program.
  explicit OriginalTimer(const std::filesystem::path& program);

  /// Runs a member's ini files in order, in their folder, which it changes. Of several tries, each process's quickest
  /// counts.
  void run(std::size_t member, const std::vector<std::filesystem::path>& inis) override;
  BenchResult::Original result() const override;

 private:
  struct Timing {
    double years = 0;
    int normal_years = 0;
    std::vector<double> seconds;  ///< of each ini file, and then of the normal run's first year
  };

  /// The seconds that the process took, or nothing if it failed.
  std::optional<double> execute(const std::filesystem::path& ini) const;

  std::filesystem::path program_;
  std::map<std::size_t, Timing> finished_;
};

}  // namespace manyleaf::muso
