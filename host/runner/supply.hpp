#pragma once

#include <cstddef>

#include "host/runner/sink.hpp"

namespace manyleaf {

/// Of a run's faults, and of its remarks, this many are passed on.
inline constexpr std::size_t most_member_notes = 10;

/// Gives members what their design does not hold, such as weather. It works beside the computation of the batch before.
class Supply {
 public:
  virtual ~Supply() = default;

  /// The memory that it adds to a member.
  virtual std::size_t bytes_per_member() const { return 0; }
  virtual void equip(Batch& batch, int threads) = 0;
};

}  // namespace manyleaf
