#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "host/models/muso/recipe.hpp"

namespace manyleaf::bench {

/// Means over one round of the weather [kg C m-2].
struct Carbon {
  double soil = 0;
  double plant = 0;
  double litter = 0;
};

/// [round][member]
using Course = std::vector<std::vector<Carbon>>;

/// Takes the running members on for at least `years`, in rounds of their weather.
Course run_plainly(muso::Stands& stands, int round_years, int years);

/// The fast spin-ups of a varied ensemble.
class Spinups {
 public:
  Spinups(std::span<const std::filesystem::path> inis, const std::filesystem::path& ranges, std::size_t members);

  std::span<const muso::Run* const> runs() const { return pointers_; }
  int round_years() const { return runs_.front().years; }

  /// A plain run from the initial state, by way of a file that keeps it for the next time.
  Course kept_plain_run(const std::filesystem::path& file, int years, Backend& backend) const;

 private:
  std::vector<muso::Run> runs_;
  std::vector<const muso::Run*> pointers_;
};

}  // namespace manyleaf::bench
