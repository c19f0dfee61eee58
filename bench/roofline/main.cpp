// Counts the bytes and operations of MuSo's GPU kernels by running their physics on the processor, and derives from
// them a roofline estimate. Nothing here runs on a GPU.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <numeric>
#include <string_view>
#include <vector>

#include "bench/roofline/counted_warp.hpp"
#include "host/engine/cpu_backend.hpp"
#include "host/experiment/experiment.hpp"
#include "host/runner/sink.hpp"
#include "kernels/cpu/block.hpp"
#include "kernels/muso/kernel.hpp"

namespace manyleaf::roofline {
namespace {

constexpr std::array stage_names{"canopy", "decomposition", "soil_water", "turnover"};
static_assert(stage_names.size() == muso::Kernel::stage_count);

std::array<Counts, stage_names.size()> stage_counts;

/// Recording follows the last stage, so it is counted with it, as on a GPU.
struct MeteredKernel : muso::Kernel {
  template <Stage stage, class Real>
  static void run(const kernels::Step<Options>& step, Member<Real>& member) {
    meter.begin_launch(stage_counts.at(static_cast<int>(stage)));
    meter.read(&member.header.status);
    muso::Kernel::run<stage>(step, member);
  }
};

/// The reference's own driver, which orders members by effort as the GPU's does, with a counted warp for a block.
class MeteredBackend final : public Backend {
 public:
  std::string name() const override { return reference_->name(); }
  std::string description() const override { return "a counted warp"; }
  int threads() const override { return 1; }
  std::size_t batch_size(std::size_t bytes_per_member) const override {
    return reference_->batch_size(bytes_per_member);
  }

  void advance(const kernels::Job& job) override {
    static constexpr kernels::CpuKernel metered{Warp::width, Warp::member_fields, &advance_warp};
    static constexpr kernels::KernelSet builds{{&metered}};
    kernels::Job counted = job;
    counted.kernel = &builds;
    reference_->advance(counted);
  }

 private:
  using Warp = kernels::Block<MeteredKernel, CountedWarp>;

  static void advance_warp(const kernels::Job& job, const std::size_t* members, int count, double* space) {
    meter.watch(space, Warp::member_fields + job.recording.column_count);
    Warp::advance(job, members, count, space);
  }

  std::unique_ptr<Backend> reference_ = make_cpu_backend(kernels::InstructionSet::scalar, 1);
};

/// Double-precision instructions for each Operation with CUDA 13.0, counted in the machine code for sm_80 of a division
/// and a square root, and in the PTX of the functions. The longest, acos, stands for the trigonometric ones.
constexpr std::array<double, operation_count> instructions_for{1, 8, 8, 18, 31, 99, 46};

/// A GPU's published peaks. One instruction can be two operations, a multiplication and an addition.
struct Roof {
  double bytes_per_ns;
  double instructions_per_ns;
};
constexpr Roof a100{2039, 9700 / 2.0};   // SXM, 80 GB
constexpr Roof h100{3350, 33500 / 2.0};  // SXM

/// For one member and day.
enum Figure : int { read, written, simples, divisions, functions, instructions, a100_ns, h100_ns, figure_count };
using Figures = std::array<double, figure_count>;

Figures figures_of(const Counts& counts) {
  const auto& operations = counts.operations;
  Figures figures{counts.fields_read * sizeof(double),
                  counts.fields_written * sizeof(double),
                  operations[simple],
                  operations[division] + operations[square_root],
                  std::accumulate(operations.begin() + exponential, operations.end(), 0.0),
                  std::inner_product(operations.begin(), operations.end(), instructions_for.begin(), 0.0)};
  for (double& figure : figures) figure /= counts.launches;
  const auto time_under = [&](const Roof& roof) {
    return std::max((figures[read] + figures[written]) / roof.bytes_per_ns,
                    figures[instructions] / roof.instructions_per_ns);
  };
  figures[a100_ns] = time_under(a100);
  figures[h100_ns] = time_under(h100);
  return figures;
}

void print_row(std::string_view name, const Figures& figures) {
  fmt::print("| {} |", name);
  for (int figure = 0; figure < figure_count; ++figure)
    fmt::print(" {:.{}f} |", figures[figure], figure < a100_ns ? 0 : 2);
  fmt::print("\n");
}

void print_table() {
  fmt::print(
      "| Per member-day | Read [B] | Written [B] | +, ×, < | ÷, √ | Functions | Instructions | A100 estimate [ns] | "
      "H100 estimate [ns] |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  Figures day{};
  for (std::size_t stage = 0; stage < stage_names.size(); ++stage) {
    const Figures figures = figures_of(stage_counts[stage]);
    print_row(fmt::format("`{}`", stage_names[stage]), figures);
    std::ranges::transform(day, figures, day.begin(), std::plus());
  }
  print_row("All", day);
  const auto million_years = [](double ns_per_day) { return 1e3 / (365 * ns_per_day); };
  fmt::print(
      "\nEstimate, not measured: at most {:.2f} million member-years a second on an A100, and {:.2f} on an H100.\n",
      million_years(day[a100_ns]), million_years(day[h100_ns]));
}

void count(const std::filesystem::path& ranges, const std::vector<std::filesystem::path>& inis) {
  constexpr int members = 2 * CountedWarp::width;
  const Experiment experiment = load_experiment(inis, {.members = members, .vary = ranges}, [](const auto&) {});
  MeteredBackend backend;
  experiment.simulation->run(experiment.design->members(0, members), series_of(experiment.kept.annual, Period::year),
                             backend);
}

}  // namespace
}  // namespace manyleaf::roofline

int main(int count, char** arguments) try {
  if (count < 3) {
    std::fputs("Usage: bench_roofline parameters.csv [s.ini] n.ini\n", stderr);
    return 2;
  }
  manyleaf::roofline::count(arguments[1], {arguments + 2, arguments + count});
  manyleaf::roofline::print_table();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
