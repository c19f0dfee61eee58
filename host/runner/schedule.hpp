#pragma once

#include <cstddef>
#include <vector>

#include "host/runner/work.hpp"

namespace manyleaf {

/// Cuts a piece of work into batches.
struct Schedule {
  const Work& work;
  std::vector<Sink*> sinks;
  const Backend& backend;
  std::size_t largest_batch = 0;  ///< 0 leaves it to the back end
  std::size_t ranks = 1;

  /// The size and the series of the batch that begins with this member.
  Batch batch_at(std::size_t first) const;

 private:
  std::vector<Series> series_wanted(std::size_t first, std::size_t count) const;
  std::size_t largest_at(std::size_t first) const;
  std::size_t size_at(std::size_t first) const;
};

}  // namespace manyleaf
