#pragma once

#include <cstddef>
#include <vector>

#include "host/engine/simulation.hpp"
#include "manyleaf/verify.hpp"

namespace manyleaf {

/// Some members and the reference's results for them, against which other back ends are tried.
class Trial {
 public:
  Trial(const Simulation& simulation, Members members, std::vector<Series> series, Backend& reference);

  /// Runs the members on the back end, and adds how they compare to `agreement`.
  void compare(Backend& backend, Agreement& agreement) const;

 private:
  double departure(const Results& results, std::size_t member) const;

  const Simulation& simulation_;
  Members members_;
  std::vector<Series> series_;
  Results expected_;
};

}  // namespace manyleaf
