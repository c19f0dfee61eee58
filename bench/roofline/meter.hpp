#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/lanes/warp_lane.hpp"

namespace manyleaf::roofline {

/// `simple` is an addition, a multiplication or a comparison.
enum Operation : int { simple, division, square_root, exponential, logarithm, power, trigonometric, operation_count };

/// What the warps did in one stage, over all their launches.
struct Counts {
  double launches = 0;
  double fields_read = 0;
  double fields_written = 0;
  std::array<double, operation_count> operations{};
};

/// Counts the work of one warp at a time. In a launch a field counts as read once at most, and only if it was not
/// written first, and as written once at most: the traffic that no cache can save when the batch is larger than it.
class Meter {
 public:
  /// Takes the warp's fields for device memory, and all else for registers.
  void watch(const double* space, std::size_t fields) {
    first_ = reinterpret_cast<std::uintptr_t>(space);
    last_uses_.assign(fields, {});
  }

  void begin_launch(Counts& counts) {
    counts_ = &counts;
    ++counts.launches;
    ++launch_;
  }

  void count(Operation operation) { ++counts_->operations[operation]; }

  void read(const void* address) {
    LastUse* last = find(address);
    if (last == nullptr || last->read == launch_ || last->written == launch_) return;
    last->read = launch_;
    ++counts_->fields_read;
  }

  void write(const void* address) {
    LastUse* last = find(address);
    if (last == nullptr || last->written == launch_) return;
    last->written = launch_;
    ++counts_->fields_written;
  }

 private:
  struct LastUse {
    std::size_t read = 0;
    std::size_t written = 0;
  };

  LastUse* find(const void* address) {
    const std::size_t field = (reinterpret_cast<std::uintptr_t>(address) - first_) / sizeof(kernels::WarpLane);
    return field < last_uses_.size() ? &last_uses_[field] : nullptr;
  }

  std::uintptr_t first_ = 0;
  std::vector<LastUse> last_uses_;  ///< [field]
  std::size_t launch_ = 0;
  Counts* counts_ = nullptr;
};

inline Meter meter;

}  // namespace manyleaf::roofline
