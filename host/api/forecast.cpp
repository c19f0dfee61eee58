#include "host/api/forecast.hpp"

#include <sys/resource.h>

#include "host/results/grid_writer.hpp"
#include "host/runner/runner.hpp"

namespace manyleaf {
namespace {

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

void add_sizes(Forecast& forecast, const Experiment& experiment, const Design& design, const KeptOutputs& kept,
               const DailyQuantiles& quantiles) {
  const TimeAxis time = experiment.simulation->time();
  const auto members = static_cast<double>(forecast.members);
  const auto samples = static_cast<double>(design.size());
  forecast.checkpoint_bytes = members * 2 * sizeof(int);
  forecast.output_bytes = forecast.checkpoint_bytes + samples * sizeof(double) * design.varied().size();
  for (const Series& series : kept.series()) {
    const auto bytes = static_cast<double>(time.length(series.period) *
                                           (kept.type_of(series.period) == netcdf::Type::float32 ? 4 : 8));
    forecast.checkpoint_bytes += members * bytes;
    forecast.output_bytes +=
        bytes * (experiment.region ? forecast.cells * maps_kept(kept, series, design.size()) : members);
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

Forecast forecast_of(const Experiment& experiment, const Design& samples, const KeptOutputs& kept, const Work& work,
                     Backend& backend) {
  const Simulation& simulation = *experiment.simulation;
  Drain file(kept.series());
  DailyQuantiles quantiles(experiment.region ? std::vector<std::size_t>() : kept.quantiles,
                           simulation.time().length(Period::day), samples);
  const Rehearsal rehearsal =
      Runner(backend, work.members, {.largest_batch = experiment.largest_batch}).rehearse(work, {&file, &quantiles});
  Forecast forecast{.members = work.members,
                    .cells = experiment.region ? work.places.size() : 0,
                    .years_each = rehearsal.years_each,
                    .years_are_guessed = !rehearsal.ended && !work.starts && simulation.has_spinup(),
                    .seconds = rehearsal.seconds_each * static_cast<double>(work.members)};

  // The rehearsal held one batch. A run also holds the one before, twice over as it is stored, and the next one's
  // weather.
  double member_bytes = static_cast<double>(work.places.bytes_each()) / static_cast<double>(samples.size());
  for (const Series& series : rehearsal.batch.series)
    member_bytes += 2.0 * sizeof(double) * simulation.time().length(series.period);
  constexpr double writing = 40e6;  // NetCDF and its buffers
  forecast.memory_bytes = peak_memory() + static_cast<double>(rehearsal.batch.members.count) * member_bytes + writing;
  add_sizes(forecast, experiment, samples, kept, quantiles);
  return forecast;
}

}  // namespace manyleaf
