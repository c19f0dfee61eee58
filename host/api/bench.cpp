#include "manyleaf/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <fstream>

#include "host/base/parallel.hpp"
#include "host/experiment/built_in.hpp"
#include "host/experiment/experiment.hpp"
#include "host/formats/folder.hpp"
#include "host/runner/runner.hpp"

namespace manyleaf {
namespace {

/// Unless sizes are given, a back end on the processor goes up these until one takes a second.
constexpr std::array default_sizes{64, 512, 4096, 32768, 262144};
/// The reference takes one member after another, so that a few for each thread tell its speed.
constexpr int reference_members_per_thread = 8;

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "an unnamed processor";
}

void require_positive(const std::vector<int>& counts, std::string_view flag) {
  for (const int count : counts) {
    if (count < 1) throw InputError(fmt::format("{} {}: give 1 or more.", flag, count));
  }
}

class Bench {
 public:
  Bench(const BenchPlan& plan, const Monitor& monitor) : plan_(plan), note_(monitor.note) {
    if (!note_) note_ = [](const std::string&) {};
    require_positive(plan.threads, "--threads");
    require_positive(plan.members, "--members");
    require_positive({plan.repeats}, "--repeats");
    require_positive({plan.original_members}, "--original-members");
    for (const std::string& name : plan.backends) make_backend({name, 1});
  }

  BenchResult run() {
    const Experiment sample = load(plan_.original_members, note_);
    result_ = {.title = sample.title, .processor = processor_name()};
    for (int round = 0; round < plan_.repeats; ++round) {
      if (plan_.original) time_original(sample);
      time_case({"reference", 1}, reference_members_per_thread);
      for (const std::string& name : backends()) time_backend(name);
    }
    result_.reference_speed = result_.cases.front().speed;
    for (const BenchResult::Case& timed : result_.cases) {
      if (timed.backend == "cuda" || timed.threads != available_threads()) continue;
      result_.processor_speed = std::max(result_.processor_speed, timed.speed);
    }
    return result_;
  }

 private:
  Experiment load(int members, const Notes& notes) const {
    const Overrides overrides{.members = members, .vary = plan_.vary};
    if (!plan_.files.empty()) return load_experiment(plan_.files, overrides, notes);
    const std::string name = built_in_examples().front();
    Setting settings = parse_toml({name, built_in_example(name)});
    settings.open("spinup").set("cycles", {std::int64_t{1}, {}});
    return load_experiment(std::move(settings), overrides, notes);
  }

  std::vector<std::string> backends() const {
    if (!plan_.backends.empty()) return plan_.backends;
    std::vector<std::string> names;
    for (const BackendInfo& info : list_backends()) {
      if (info.present) names.push_back(info.name);
    }
    return names;
  }

  void time_backend(const std::string& name) {
    const bool gpu = make_backend({name, 1})->name() == "cuda";
    std::vector<int> thread_counts = plan_.threads;
    if (thread_counts.empty() && !gpu && available_threads() > 1) thread_counts.push_back(1);
    if (plan_.threads.empty()) thread_counts.push_back(available_threads());

    for (const int threads : thread_counts) {
      const BackendChoice choice{gpu ? "cuda" : name, threads};
      if (name == "reference") {
        if (threads > 1) time_case(choice, reference_members_per_thread * threads);
      } else if (!plan_.members.empty()) {
        for (const int members : plan_.members) time_case(choice, members);
      } else {
        for (const int members : default_sizes) {
          if (time_case(choice, members) > 1 && !gpu) break;
        }
      }
    }
  }

  /// Returns the seconds that it took.
  double time_case(const BackendChoice& choice, int members) {
    const Experiment experiment = load(members, [](const std::string&) {});
    const auto backend = make_backend(choice);
    note_(fmt::format("Timing {} members on {} ({}).", members, backend->name(), backend->description()));
    Drain drain(experiment.kept.series());
    Places places(experiment.region.get(), experiment.simulation->parameters());
    const Work work = at_every_place(*experiment.simulation, *experiment.design, places);
    const auto start = std::chrono::steady_clock::now();
    const double years = Runner(*backend, work.members).run(work, {&drain});
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    keep_best({choice.name, backend->description(), choice.threads, experiment.design->size(), years / seconds});
    return seconds;
  }

  void keep_best(const BenchResult::Case& timed) {
    for (BenchResult::Case& earlier : result_.cases) {
      if (earlier.backend != timed.backend || earlier.threads != timed.threads) continue;
      if (earlier.members != timed.members) continue;
      earlier.speed = std::max(earlier.speed, timed.speed);
      return;
    }
    result_.cases.push_back(timed);
  }

  void time_original(const Experiment& experiment) {
    const Model& model = *experiment.model;
    if (model.original == nullptr) {
      throw InputError(fmt::format("--original: the model {} has no original program that can be timed.", model.name));
    }
    if (!original_) original_ = model.original(*plan_.original);
    const Members members = experiment.design->members(0, experiment.design->size());
    note_(fmt::format("Timing {} members in {}.", members.count, plan_.original->string()));
    const Words names = experiment.simulation->parameters().names_at(members.varied);
    const TemporaryFolder packed;
    experiment.inputs->pack(packed.path());

    for (std::size_t member = 0; member < members.count; ++member) {
      const TemporaryFolder folder;
      original_->run(member, model.export_member(packed.path(), names, members.of(member), folder.path()));
    }
    result_.original = original_->result();
  }

  const BenchPlan& plan_;
  Notes note_;
  std::unique_ptr<OriginalProgram> original_;
  BenchResult result_;
};

}  // namespace

BenchResult bench(const BenchPlan& plan, const Monitor& monitor) {
  return Bench(plan, monitor).run();
}

}  // namespace manyleaf
