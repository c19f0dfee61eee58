#include "manyleaf/ensemble.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "host/api/cohort.hpp"
#include "host/api/forecast.hpp"
#include "host/api/launch.hpp"
#include "host/api/results.hpp"
#include "host/api/trials.hpp"
#include "host/base/parallel.hpp"
#include "host/results/dataset.hpp"
#include "host/results/grid_writer.hpp"
#include "host/results/tally.hpp"

namespace manyleaf {
namespace {

void check_state_path(const std::filesystem::path& state, const std::filesystem::path& output,
                      const std::vector<std::filesystem::path>& inputs) {
  check_output_path(state, inputs);
  const auto resolved = [](const auto& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
  };
  if (resolved(state) != resolved(output)) return;
  throw InputError(fmt::format("'{}' is both the output and the saved state. Name two files.", state.string()));
}

/// A rank takes the GPU of its number on the node, and no more than its share of the node's cores.
BackendChoice choice_for(BackendChoice choice, const Launch& launch) {
  choice.gpu = launch.rank_on_node;
  if (choice.threads == 0 && launch.count_on_node > 1) {
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / launch.count_on_node;
    choice.threads = std::clamp(share, 1, available_threads());
  }
  return choice;
}

/// Says what becomes of a checkpoint that lies there already.
void take_up(Checkpoint& checkpoint, bool resume, const Notes& notes) {
  std::error_code absent;
  const bool exists = std::filesystem::exists(checkpoint.path(), absent);
  if (resume && exists) {
    if (const std::string maker = checkpoint.resume(); maker != MANYLEAF_VERSION) {
      notes(fmt::format("Warning: {} was begun by manyleaf {}, and its members keep that version's results.",
                        checkpoint.path().string(), maker));
    }
  }
  if (resume && !exists)
    notes(fmt::format("There is no {}, so the run starts at its beginning.", checkpoint.path().string()));
  if (!resume && exists) {
    notes(
        fmt::format("Warning: {} holds an unfinished run, and this run's first batch will replace it. To go on with "
                    "that run, stop this one and add --resume.",
                    checkpoint.path().string()));
  }
}

}  // namespace

struct Ensemble::State {
  Monitor monitor;
  Launch launch;
  bool resume = false;
  Experiment experiment;
  std::unique_ptr<Backend> backend;
  Provenance provenance;             ///< taken as the inputs are read, since they may change before a run
  std::vector<CarriedFile> carried;  ///< apart from the rest of it, since only a file takes them
  Cohort own;
  std::optional<Cohort> given;

  const Cohort& cohort() const { return given ? *given : own; }
  const Design& design() const { return cohort().design(); }
  Fingerprint fingerprint() const { return fingerprint_of(cohort().settings, provenance); }

  LoopOptions loop_options() const {
    LoopOptions options{.largest_batch = experiment.largest_batch,
                        .skips_spinup = cohort().starts != nullptr,
                        .keeps_starts = experiment.save_state.has_value(),
                        .notes = notes_of(monitor),
                        .fingerprint = fingerprint().text() + backend->name()};
    for (Supply* supply : {cohort().weather.get(), cohort().starts.get()}) {
      if (supply != nullptr) options.supplies.push_back(supply);
    }
    return options;
  }

  /// Runs this process's part of the members. Returns the member-years of all ranks, on rank 0.
  double run_members(const std::vector<Sink*>& sinks, Checkpoint* checkpoint) const {
    const auto ranks = launch.count > 1 ? join_ranks(launch) : nullptr;
    LoopOptions options = loop_options();
    options.checkpoint = checkpoint;
    options.ranks = ranks.get();
    const double years = run_batches(*experiment.simulation, design(), *backend, sinks, monitor.progress, options);
    if (ranks) ranks->leave();
    return years;
  }

  void announce() const {
    const auto several = [](std::size_t count, const char* noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    const std::size_t samples = cohort().samples->size();
    notes_of(monitor)(
        fmt::format("Running {} of {}{} on {}{} ({}){}.", several(samples, "member"), experiment.model->title,
                    experiment.region ? fmt::format(" at each of {}", several(design().size() / samples, "cell")) : "",
                    launch.count > 1 ? fmt::format("{} ranks of ", launch.count) : "", backend->name(),
                    backend->description(), experiment.backend.name == "auto" ? ", the fastest back end here" : ""));
  }

  Summary write(const netcdf::File& file, std::vector<CarriedFile> inputs, Checkpoint* checkpoint) const {
    const Simulation& simulation = *experiment.simulation;
    const Design& samples = *cohort().samples;
    const KeptOutputs& kept = cohort().kept;
    Provenance origin = provenance;
    origin.experiment = to_toml(cohort().settings);
    origin.carried = std::move(inputs);
    Tally tally(simulation, experiment.headline);
    std::optional<StateWriter> saved;
    if (experiment.save_state) saved.emplace(*experiment.save_state, state_owner(experiment, samples), origin);
    const auto run_into = [&](std::vector<Sink*> sinks) {
      sinks.push_back(&tally);
      if (saved) sinks.push_back(&*saved);
      announce();
      const double years = run_members(sinks, checkpoint);
      if (saved) saved->finish();
      Summary summary = tally.summary();
      summary.member_years = years;
      return summary;
    };

    if (experiment.region) {
      GridWriter writer(file, simulation, *experiment.region, samples, kept, origin);
      Summary summary = run_into({&writer});
      writer.finish();
      summary.totals = writer.totals(experiment.headline);
      return summary;
    }
    ResultWriter writer(file, simulation, samples.size(), samples.varied(), kept, origin);
    DailyQuantiles quantiles(kept.quantiles, simulation.time().length(Period::day), samples);
    Summary summary = run_into({&writer, &quantiles});
    writer.finish(quantiles, backend->threads());
    return summary;
  }

  /// Tells the caller that a run begins, and does all of it on a rank that writes nothing. False on such a rank.
  bool begin() const {
    if (monitor.progress) monitor.progress({.members = design().size()});
    if (launch.rank > 0) run_members({}, nullptr);
    return launch.rank == 0;
  }
};

Ensemble::Ensemble(const std::vector<std::filesystem::path>& files, const Overrides& overrides, Monitor monitor)
    : state_(std::make_unique<State>(
          State{std::move(monitor), overrides.mpi ? find_launch() : Launch{}, overrides.resume})) {
  State& state = *state_;
  if (!leads()) state.monitor.note = nullptr;
  const Notes notes = notes_of(state.monitor);
  const Experiment& experiment = state.experiment = load_experiment(files, overrides, notes);
  if (state.resume && !experiment.checkpoint) {
    throw InputError("--resume needs a checkpoint, but the experiment has checkpoint = false under [run]. Remove one.");
  }
  state.own = own_cohort(experiment, notes);
  state.backend = make_backend(choice_for(experiment.backend, state.launch));
  state.provenance = provenance_of(experiment, *state.backend, notes);
  state.carried = std::exchange(state.provenance.carried, {});
  check_gpu(*state.backend, *experiment.model);
}

Ensemble::Ensemble(Ensemble&&) noexcept = default;
Ensemble& Ensemble::operator=(Ensemble&&) noexcept = default;
Ensemble::~Ensemble() = default;

bool Ensemble::leads() const {
  return state_->launch.rank == 0;
}

std::vector<ParameterInfo> Ensemble::parameters() const {
  std::vector<ParameterInfo> all;
  for (const Parameter& each : state_->experiment.simulation->parameters().parameters) {
    all.push_back({each.name, each.unit, each.meaning, each.value, each.lowest, each.highest});
  }
  return all;
}

std::vector<ParameterRange> Ensemble::ranges() const {
  const Experiment& experiment = state_->experiment;
  std::vector<ParameterRange> all;
  all.reserve(experiment.priors.size());
  for (const Prior& prior : experiment.priors) {
    all.push_back({experiment.simulation->parameters().parameters[prior.parameter].name, prior.low, prior.high});
  }
  return all;
}

std::vector<std::string> Ensemble::faults(const ParameterSets& sets) const {
  const ParameterSpace& space = state_->experiment.simulation->parameters();
  return member_faults(space, members_of(sets, space));
}

void Ensemble::set_members(const ParameterSets& sets) {
  state_->given = given_cohort(state_->experiment, sets, notes_of(state_->monitor));
}

void Ensemble::reset_members() {
  state_->given.reset();
}

Forecast Ensemble::forecast() {
  const State& state = *state_;
  return forecast_of(state.experiment, state.cohort(), *state.backend, state.loop_options(), state.launch.count);
}

Dataset Ensemble::evaluate() {
  const State& state = *state_;
  if (!state.begin()) return {};
  if (state.experiment.save_state) check_output_path(*state.experiment.save_state, state.experiment.files);
  const netcdf::File file("the result in memory", netcdf::File::Mode::memory);
  state.write(file, {}, nullptr);
  return dataset_of(file);
}

Summary Ensemble::run(const std::filesystem::path& output) {
  const State& state = *state_;
  const Experiment& experiment = state.experiment;
  const Notes notes = notes_of(state.monitor);
  if (!state.begin()) return {};

  check_output_path(output, experiment.files);
  if (experiment.save_state) check_state_path(*experiment.save_state, output, experiment.files);
  const auto start = std::chrono::steady_clock::now();
  Checkpoint checkpoint(checkpoint_path(output, experiment.files), state.fingerprint(), !experiment.kept.daily_doubles);
  if (experiment.checkpoint) take_up(checkpoint, state.resume, notes);
  if (state.resume) netcdf::remove_abandoned_parts(output);
  if (state.resume && experiment.save_state) netcdf::remove_abandoned_parts(*experiment.save_state);
  try {
    netcdf::File file(output, netcdf::File::Mode::create);
    Summary summary = state.write(file, state.carried, experiment.checkpoint ? &checkpoint : nullptr);
    file.finish();
    if (experiment.checkpoint) checkpoint.discard();
    summary.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return summary;
  } catch (const std::exception&) {
    if (checkpoint.members() > 0) {
      notes(fmt::format("{} of {} members are kept in {}. Add --resume to go on from there.", checkpoint.members(),
                        state.design().size(), checkpoint.path().string()));
    }
    throw;
  }
}

}  // namespace manyleaf
