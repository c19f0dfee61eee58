#pragma once

#include <cstddef>

#include "kernels/cuda/launch.hpp"
#include "kernels/lanes/warp_lane.hpp"
#include "kernels/record.hpp"
#include "kernels/step.hpp"

namespace manyleaf::kernels {

template <class Kernel>
inline constexpr int device_member_fields = field_count<WarpLane, typename Kernel::template Member<WarpLane>>;

/// All that one thread does in one launch: a stage of a step, in place on the member in its slot. The last stage also
/// records. The grid may have more threads than there are members, and a job's last graph more steps than are left.
template <class Kernel, typename Kernel::Stage stage>
MANYLEAF_INLINE void run_stage(const typename Kernel::Options& options, const Launch& launch, std::size_t slot) {
  const int done = *launch.clock + launch.offset;
  if (slot >= launch.slots.count || done >= launch.steps) return;
  auto& member = *reinterpret_cast<typename Kernel::template Member<WarpLane>*>(launch.slots.field(slot, 0));
  if (any(member.header.status != 0.0)) return;

  int index = launch.first_step + done;
  if (launch.forcing.steps > 0) index %= launch.forcing.first + launch.forcing.steps;
  Kernel::template run<stage>(Step<typename Kernel::Options>{options, index, launch.forcing, launch.tables, done == 0,
                                                             done == 0 && launch.resumes},
                              member);

  if constexpr (static_cast<int>(stage) == Kernel::stage_count - 1) {
    auto* fields = fields_of<WarpLane>(member);
    record(launch.recording, done, launch.steps, fields, fields + device_member_fields<Kernel>);
  }
}

}  // namespace manyleaf::kernels
