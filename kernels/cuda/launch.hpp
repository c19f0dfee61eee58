#pragma once

// What the driver, which knows no model, and a model's kernels agree on.

#include <cstddef>

#include "kernels/job.hpp"
#include "kernels/lanes/warp_lane.hpp"

namespace manyleaf::kernels {

/// Threads share nothing, so small thread blocks cost nothing, and they spread a small ensemble over many processors.
inline constexpr int threads_per_block = 2 * warp_size;

/// The members on the device, each in a slot: [warp][field][lane]. A member's recorded columns follow its own fields.
struct Slots {
  double* values = nullptr;
  std::size_t count = 0;
  std::size_t fields = 0;

  MANYLEAF_INLINE double* field(std::size_t slot, std::size_t index) const {
    return values + (slot / warp_size * fields + index) * warp_size + slot % warp_size;
  }
};

/// The argument of one launch. Its pointers are the device's, and its other fields mean what they do in a Job.
struct Launch {
  Slots slots;
  Forcing forcing;
  const double* tables = nullptr;
  Recording recording;
  int first_step = 0;
  int steps = 0;
  bool resumes = false;

  /// A graph's arguments are fixed, so a launch finds its step of the job as `*clock + offset`.
  const int* clock = nullptr;
  int offset = 0;

  unsigned thread_blocks() const { return (slots.count + threads_per_block - 1) / threads_per_block; }
};

/// A model's kernel as built for the device.
struct DeviceKernel {
  int member_fields = 0;
  int stage_count = 0;
  const void* const* stages = nullptr;  ///< each is a `__global__ void(Options, Launch)`
};

}  // namespace manyleaf::kernels
