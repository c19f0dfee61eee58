#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "host/design/samples.hpp"
#include "host/places/place.hpp"

namespace manyleaf {

/// What a spin-up leaves of a member.
struct Start {
  int status = 0;  ///< as in Results; a member whose spin-up failed fails again from it
  int spinup_years = 0;
  std::vector<double> state;  ///< opaque outside the model; empty after a failure
  int spinup_outcome = 0;     ///< as in Results
};

using Starts = std::vector<std::shared_ptr<const Start>>;

/// Samples at places.
struct Members : Samples {
  std::vector<std::shared_ptr<const Place>> places;  ///< [member]; empty if all are at the experiment's own site
  /// What each member starts from, in place of a spin-up; empty if each does its own.
  std::vector<std::shared_ptr<const Start>> starts;

  Members() = default;
  Members(Samples samples) : Samples(std::move(samples)) {}

  const Place& place_of(std::size_t member) const {
    static const Place own;
    return places.empty() ? own : *places[member];
  }
};

}  // namespace manyleaf
