#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/design/samples.hpp"

namespace manyleaf {

/// Members of an analysis: some samples at some places, then other samples at other places, and so on.
class Lineup {
 public:
  struct Seat {
    std::size_t place = 0;
    std::size_t sample = 0;  ///< among all that were added
  };

  Lineup() = default;
  Lineup(const Samples& samples, std::span<const std::size_t> places) { add(samples, places); }

  /// Each of the samples at each of the places, place by place. All must vary the same parameters.
  void add(const Samples& samples, std::span<const std::size_t> places);

  const Samples& samples() const { return samples_; }
  std::size_t members() const { return visits_.empty() ? 0 : visits_.back().end_member; }
  std::size_t places() const { return visits_.size(); }
  Seat seat_of(std::size_t member) const;

 private:
  struct Visit {
    std::size_t place, end_sample, end_member;
  };

  Samples samples_{.count = 0};
  std::vector<Visit> visits_;
};

}  // namespace manyleaf
