#pragma once

#include <cstddef>
#include <vector>

#include "host/runner/loop.hpp"

namespace manyleaf {

/// Cuts an ensemble into batches.
class Schedule {
 public:
  Schedule(const Simulation& simulation, std::size_t members, const Backend& backend, const std::vector<Sink*>& sinks,
           const LoopOptions& options);

  /// The place, size and series of the batch that begins with this member.
  Batch batch_at(std::size_t first) const;

 private:
  std::vector<Series> series_wanted(std::size_t first, std::size_t count) const;
  std::size_t size_at(std::size_t first) const;

  TimeAxis time_;
  std::size_t members_;
  const Backend& backend_;
  std::vector<Sink*> sinks_;
  std::size_t member_bytes_ = std::size_t{32} << 10;  ///< begins with an allowance for its inputs and state
  std::size_t largest_batch_, ranks_;
};

}  // namespace manyleaf
