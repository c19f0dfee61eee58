#include "host/engine/cpu_backend.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <mutex>
#include <vector>

#include "host/base/parallel.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace manyleaf {
namespace {

using kernels::InstructionSet;
using kernels::Job;

/// Treats subnormal numbers as zero while it lives. One lane of them would slow its whole block a hundredfold.
class FlushSubnormals {
#ifdef __x86_64__
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | flush_to_zero | denormals_are_zero); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_to_zero = 0x8000;
  static constexpr unsigned denormals_are_zero = 0x40;
  unsigned saved_ = _mm_getcsr();
#endif
};

kernels::Header<double> header_of(const Job& job, std::size_t member) {
  kernels::Header<double> header{};
  std::memcpy(&header, job.records + member * job.record_size, sizeof header);
  return header;
}

/// The running members, those with most sub-steps first. A block takes as many sub-steps as its slowest lane, so like
/// is put beside like; and with the long blocks first, the threads finish together.
std::vector<std::size_t> running_members(const Job& job) {
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t member = 0; member < job.members; ++member) {
    const auto header = header_of(job, member);
    if (header.running != 0) ranked.emplace_back(-header.effort, member);
  }
  std::ranges::sort(ranked);
  std::vector<std::size_t> members(ranked.size());
  std::ranges::transform(ranked, members.begin(), [](const auto& entry) { return entry.second; });
  return members;
}

class CpuBackend final : public Backend {
 public:
  CpuBackend(InstructionSet set, int threads) : set_(set), spaces_(threads) {}

  std::string name() const override { return set_ == InstructionSet::scalar ? "reference" : "simd"; }

  std::string description() const override {
    return fmt::format("{}, {} thread{}", instruction_set_title(set_), threads(), threads() == 1 ? "" : "s");
  }

  int threads() const override { return static_cast<int>(spaces_.size()); }

  std::size_t batch_size(std::size_t bytes_per_member) const override {
    // Many blocks a thread keep the wait at the end of each job short.
    constexpr std::size_t widest_block = 16;
    constexpr std::size_t bytes_per_thread = std::size_t{64} << 20;
    constexpr std::size_t most_bytes_per_thread = std::size_t{512} << 20;  // even if lanes then stay empty
    const std::size_t bytes = std::max<std::size_t>(bytes_per_member, 1);
    const std::size_t blocks = std::clamp<std::size_t>(bytes_per_thread / (widest_block * bytes), 1, 32);
    return std::clamp<std::size_t>(most_bytes_per_thread / bytes, 1, blocks * widest_block) * spaces_.size();
  }

  void advance(const Job& job) override {
    const kernels::CpuKernel& kernel = *job.kernel->cpu[static_cast<int>(set_)];
    const std::vector<std::size_t> members = running_members(job);
    const std::size_t width = kernel.width;
    const std::size_t doubles = width * (kernel.member_fields + job.recording.column_count);

    parallel_for((members.size() + width - 1) / width, threads(), [&](std::size_t block, int thread) {
      const auto count = static_cast<int>(std::min(width, members.size() - block * width));
      auto& space = spaces_[thread];
      space.resize(doubles / CacheLine::size + 1);
      {
        [[maybe_unused]] const FlushSubnormals flush;
        kernel.advance_block(job, &members[block * width], count, reinterpret_cast<double*>(space.data()));
      }
      const std::scoped_lock lock(progress_);
      if (on_progress) on_progress(static_cast<double>(count) * job.steps / job.steps_per_year);
    });
  }

 private:
  struct alignas(64) CacheLine {
    static constexpr std::size_t size = 8;
    std::array<double, size> values;
  };

  InstructionSet set_;
  std::vector<std::vector<CacheLine>> spaces_;  ///< [thread]
  std::mutex progress_;
};

}  // namespace

std::string_view instruction_set_title(InstructionSet set) {
  constexpr std::array<std::string_view, kernels::instruction_set_count> titles{"scalar", "128-bit vectors", "AVX2",
                                                                                "AVX-512"};
  return titles.at(static_cast<std::size_t>(set));
}

std::unique_ptr<Backend> make_cpu_backend(InstructionSet set, int threads) {
  return std::make_unique<CpuBackend>(set, threads);
}

}  // namespace manyleaf
