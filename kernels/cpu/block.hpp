#pragma once

#include <cstddef>
#include <utility>

#include "kernels/job.hpp"
#include "kernels/kernel_set.hpp"
#include "kernels/record.hpp"
#include "kernels/step.hpp"

namespace manyleaf::kernels {

/// Runs a kernel for as many members as a Real has lanes. They stay in the core's cache for the whole job.
template <class Kernel, class Real>
class Block {
 public:
  using Member = typename Kernel::template Member<Real>;
  using Options = typename Kernel::Options;
  using Number = NumberOf<Real>;

  static constexpr int width = LaneTraits<Real>::width;
  static constexpr int member_fields = field_count<Real, Member>;

  /// Copies the members into the lanes, with their columns if those go on from an earlier job. All else is zero.
  static void load(const JobOf<Number>& job, const std::size_t* members, int count, Number* space) {
    const std::size_t end = static_cast<std::size_t>(member_fields + job.recording.column_count) * width;
    for (std::size_t index = static_cast<std::size_t>(job.record_size) * width; index < end; ++index) space[index] = 0;
    load_rows(job.records, job.record_size, members, count, space);
    if (job.recording.steps_before == 0) return;
    load_rows(job.values, job.recording.column_count, members, count,
              space + static_cast<std::size_t>(member_fields) * width);
  }

  static void advance(const JobOf<Number>& job, const std::size_t* members, int count, Number* space) {
    load(job, members, count, space);
    Real* fields = reinterpret_cast<Real*>(space);
    Member& member = *reinterpret_cast<Member*>(space);
    Step<Options, Number> step{
        *static_cast<const Options*>(job.options), job.first_step, job.forcing, job.tables, true, job.resumes};
    for (int done = 0; done < job.steps; ++done) {
      run_stages(step, member, std::make_integer_sequence<int, Kernel::stage_count>());
      record(job.recording, done, job.steps, fields, fields + member_fields);
      if (++step.index == job.forcing.first + job.forcing.steps) step.index = 0;
      step.opens_job = step.resumes = false;
      if (all(member.header.status != 0.0)) break;
    }
    unload(space, job.record_size, members, count, job.records);
    unload(space + static_cast<std::size_t>(member_fields) * width, job.recording.column_count, members, count,
           job.values);
  }

 private:
  template <int... stages>
  static MANYLEAF_INLINE void run_stages(const Step<Options, Number>& step, Member& member,
                                         std::integer_sequence<int, stages...> /*all*/) {
    (Kernel::template run<static_cast<typename Kernel::Stage>(stages)>(step, member), ...);
  }

  /// Spare lanes repeat the last member, so that they hold sane numbers.
  static void load_rows(const Number* rows, std::size_t fields, const std::size_t* members, int count, Number* lanes) {
    for (int lane = 0; lane < width; ++lane) {
      const Number* row = rows + members[lane < count ? lane : count - 1] * fields;
      for (std::size_t field = 0; field < fields; ++field) lanes[field * width + lane] = row[field];
    }
  }

  static void unload(const Number* lanes, std::size_t fields, const std::size_t* members, int count, Number* rows) {
    // In tiles, so that each cache line of the lanes is read once.
    constexpr std::size_t tile = 64;
    for (std::size_t first = 0; first < fields; first += tile) {
      const std::size_t end = first + tile < fields ? first + tile : fields;
      for (int lane = 0; lane < count; ++lane) {
        Number* row = rows + members[lane] * fields;
        for (std::size_t field = first; field < end; ++field) row[field] = lanes[field * width + lane];
      }
    }
  }
};

template <class Kernel, class Real>
inline constexpr CpuKernel cpu_kernel{Block<Kernel, Real>::width, Block<Kernel, Real>::member_fields,
                                      &Block<Kernel, Real>::advance};

}  // namespace manyleaf::kernels
