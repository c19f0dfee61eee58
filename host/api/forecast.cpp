#include "host/api/forecast.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <chrono>

#include "host/results/grid_writer.hpp"
#include "host/runner/schedule.hpp"
#include "host/runner/worker.hpp"

namespace manyleaf {
namespace {

/// Asks for what a result file would.
class KeptSeries final : public Sink {
 public:
  explicit KeptSeries(const KeptOutputs& kept) : kept_(kept) {}
  std::vector<Series> wants(std::size_t /*first*/, std::size_t /*count*/) const override { return kept_.series(); }
  void take(const Batch& /*batch*/) override {}

 private:
  const KeptOutputs& kept_;
};

struct TrialIsOver {};

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

void add_sizes(Forecast& forecast, const Experiment& experiment, const Cohort& cohort,
               const DailyQuantiles& quantiles) {
  const KeptOutputs& kept = cohort.kept;
  const TimeAxis time = experiment.simulation->time();
  const auto members = static_cast<double>(forecast.members);
  const auto samples = static_cast<double>(cohort.samples->size());
  forecast.checkpoint_bytes = members * 2 * sizeof(int);
  forecast.output_bytes = forecast.checkpoint_bytes + samples * sizeof(double) * cohort.samples->varied().size();
  for (const Series& series : kept.series()) {
    const auto bytes = static_cast<double>(time.length(series.period) *
                                           (kept.type_of(series.period) == netcdf::Type::float32 ? 4 : 8));
    forecast.checkpoint_bytes += members * bytes;
    forecast.output_bytes +=
        bytes * (experiment.region ? forecast.cells * maps_kept(kept, series, cohort.samples->size()) : members);
  }
  if (!experiment.region) {
    const auto bytes = static_cast<double>(time.length(Period::day) * kept.quantiles.size() * sizeof(float));
    const double subsample = bytes * static_cast<double>(quantiles.subsample().size());
    forecast.output_bytes += bytes * DailyQuantiles::levels.size();
    forecast.checkpoint_bytes += subsample;
    forecast.memory_bytes += subsample;
  }
  if (!experiment.checkpoint) forecast.checkpoint_bytes = 0;
}

}  // namespace

Forecast forecast_of(const Experiment& experiment, const Cohort& cohort, Backend& backend, const LoopOptions& options,
                     int ranks) {
  const Simulation& simulation = *experiment.simulation;
  const Design& design = cohort.design();
  Forecast forecast{.members = design.size(), .cells = experiment.region ? experiment.region->grid.cells().size() : 0};
  KeptSeries kept(cohort.kept);
  DailyQuantiles quantiles(experiment.region ? std::vector<std::size_t>() : cohort.kept.quantiles,
                           simulation.time().length(Period::day), design);
  Batch batch = Schedule(simulation, design.size(), backend, {&kept, &quantiles}, options).batch_at(0);
  batch.first = (design.size() - batch.members.count) / 2;
  const auto count = static_cast<double>(batch.members.count);

  using Clock = std::chrono::steady_clock;
  auto start = Clock::now();
  const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  Worker worker(simulation, design, backend, options, [&](double years, std::size_t) {
    constexpr double trial_seconds = 3;
    if (years > 0 && seconds() > trial_seconds) throw TrialIsOver();
  });
  batch = worker.prepare(std::move(batch));
  const double preparing = seconds() / count;
  start = Clock::now();
  try {
    worker.compute(batch);
    forecast.years_each = batch.years / count;
  } catch (const TrialIsOver&) {
    forecast.years_each =
        std::max(options.skips_spinup ? simulation.time().years : simulation.expected_years(), batch.years / count);
    forecast.years_are_guessed = !options.skips_spinup && simulation.has_spinup();
  }
  const double computing = batch.years > 0 ? seconds() / batch.years * forecast.years_each : 0;
  forecast.seconds = (preparing + computing) * static_cast<double>(design.size()) / ranks;

  // The trial held one batch. A run also holds the one before, twice over as it is stored, and the next one's weather.
  double member_bytes = 0;
  for (const Series& series : batch.series)
    member_bytes += 2.0 * sizeof(double) * simulation.time().length(series.period);
  if (experiment.region) {
    member_bytes += 1.0 * sizeof(WeatherDay) * days_per_year * experiment.region->years.count / cohort.samples->size();
  }
  constexpr double writing = 40e6;  // NetCDF and its buffers
  forecast.memory_bytes = peak_memory() + count * member_bytes + writing;
  add_sizes(forecast, experiment, cohort, quantiles);
  return forecast;
}

}  // namespace manyleaf
