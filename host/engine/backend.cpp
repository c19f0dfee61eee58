#include "host/engine/backend.hpp"

#include <fmt/core.h>

#include <array>

#include "host/base/parallel.hpp"
#include "host/engine/cpu_backend.hpp"
#include "host/engine/cuda_backend.hpp"
#include "host/formats/text.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

struct CpuChoice {
  std::string_view name;
  kernels::InstructionSet set;
};

/// From the slowest to the fastest.
constexpr std::array cpu_choices{CpuChoice{"reference", kernels::InstructionSet::scalar},
                                 CpuChoice{"simd-baseline", kernels::InstructionSet::baseline},
                                 CpuChoice{"simd-avx2", kernels::InstructionSet::avx2},
                                 CpuChoice{"simd-avx512", kernels::InstructionSet::avx512}};

kernels::InstructionSet widest_set() {
  auto widest = kernels::InstructionSet::baseline;
  for (const auto& choice : cpu_choices) {
    if (kernels::processor_has(choice.set)) widest = choice.set;
  }
  return widest;
}

}  // namespace

std::unique_ptr<Backend> make_backend(const BackendChoice& choice) {
  if (choice.threads < 0) throw InputError(fmt::format("{} threads: give 1 or more, or 0 for all.", choice.threads));
  const int threads = choice.threads > 0 ? choice.threads : available_threads();

  if (choice.name == "auto" || choice.name == "cuda") {
    try {
      return make_cuda_backend(kernels::open_gpu(choice.gpu), threads);
    } catch (const kernels::NoGpu& reason) {
      if (choice.name == "cuda") {
        throw InputError(fmt::format("back end 'cuda': {}. 'simd' runs without a GPU.", reason.what()));
      }
    }
  }
  if (choice.name == "auto" || choice.name == "simd") return make_cpu_backend(widest_set(), threads);
  std::vector<std::string> names{"auto", "simd", "cuda"};
  for (const auto& [name, set] : cpu_choices) {
    names.emplace_back(name);
    if (name != choice.name) continue;
    if (kernels::processor_has(set)) return make_cpu_backend(set, threads);
    throw InputError(fmt::format("back end '{}': this processor has no {}. 'simd' takes the best that it has.", name,
                                 instruction_set_title(set)));
  }
  throw InputError(fmt::format("there is no back end '{}'.{} `manyleaf list backends` shows them all.", choice.name,
                               suggestion(choice.name, names)));
}

std::vector<BackendInfo> list_backends() {
  std::vector<BackendInfo> backends;
  for (const auto& [name, set] : cpu_choices) {
    const bool present = kernels::processor_has(set);
    backends.push_back({std::string(name), present,
                        fmt::format("{}{}", present ? "" : "this processor has no ", instruction_set_title(set))});
  }
  try {
    backends.push_back({"cuda", true, kernels::open_gpu(0)->description()});
  } catch (const kernels::NoGpu& reason) {
    backends.push_back({"cuda", false, reason.what()});
  }
  return backends;
}

}  // namespace manyleaf
