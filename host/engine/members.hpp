#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "host/design/samples.hpp"
#include "host/engine/state.hpp"
#include "host/places/place.hpp"

namespace manyleaf {

/// Samples at places.
struct Members : Samples {
  std::vector<std::shared_ptr<const Place>> places;  ///< [member]; empty if all are at the experiment's own site
  /// What each member starts from, in place of a spin-up; empty if each does its own.
  Starts starts;

  Members() = default;
  Members(Samples samples) : Samples(std::move(samples)) {}

  const Place& place_of(std::size_t member) const {
    static const Place own;
    return places.empty() ? own : *places[member];
  }

  Members some(std::span<const std::size_t> chosen) const {
    Members part({.count = chosen.size(), .varied = varied});
    for (const std::size_t member : chosen) {
      part.values.insert(part.values.end(), of(member).begin(), of(member).end());
      if (!places.empty()) part.places.push_back(places[member]);
      if (!starts.empty()) part.starts.push_back(starts[member]);
    }
    return part;
  }
};

}  // namespace manyleaf
