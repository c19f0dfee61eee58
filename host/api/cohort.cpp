#include "host/api/cohort.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/formats/digest.hpp"
#include "host/runner/spread.hpp"

namespace manyleaf {
namespace {

Cohort equipped(Cohort cohort, const Experiment& experiment, const Notes& notes) {
  const Design& samples = *cohort.samples;
  if (experiment.region) {
    cohort.spread = spread_design(*experiment.region, samples, experiment.simulation->parameters());
    cohort.weather = weather_supply(*experiment.region, samples.size());
  }
  if (experiment.start_from)
    cohort.starts = open_saved_state(*experiment.start_from, state_owner(experiment, samples), notes);
  return cohort;
}

/// The settings name the sets by a digest, so that no checkpoint of other sets is taken up.
Setting settings_with(Setting settings, const ParameterSets& sets) {
  const std::uint64_t digest = digest_of(bytes_of<double>(sets.values));
  settings.set("design", {Setting::Table{}, {}}).set("method", {"table", {}});
  settings.set("vary", {fmt::format("given sets of {}, digest {:016x}", listed(sets.names), digest), {}});
  return settings;
}

}  // namespace

Cohort own_cohort(const Experiment& experiment, const Notes& notes) {
  return equipped({experiment.design, experiment.kept, experiment.resolved}, experiment, notes);
}

Cohort given_cohort(const Experiment& experiment, const ParameterSets& sets, const Notes& notes) {
  const ParameterSpace& space = experiment.simulation->parameters();
  Cohort cohort{table_design(space, members_of(sets, space)), experiment.kept_of_given,
                settings_with(experiment.resolved, sets)};
  for (const std::string& remark : cohort.samples->remarks()) notes(remark);
  return equipped(std::move(cohort), experiment, notes);
}

Samples members_of(const ParameterSets& sets, const ParameterSpace& space) {
  if (sets.names.empty()) throw InputError("the sets name no parameter. Give one or more.");
  if (sets.values.size() % sets.names.size() != 0) {
    throw InputError(
        fmt::format("{} values make no whole number of sets of {} parameters.", sets.values.size(), sets.names.size()));
  }
  Samples members{.count = sets.values.size() / sets.names.size(), .values = sets.values};
  for (const std::string& name : sets.names) members.varied.push_back(space.index_of(name));
  return members;
}

StateOwner state_owner(const Experiment& experiment, const Design& samples) {
  StateOwner owner{experiment.model->name, experiment.model->state_version, *experiment.simulation, samples};
  if (!experiment.region) return owner;
  const Grid& grid = experiment.region->grid;
  for (const Cell& cell : grid.cells()) {
    owner.latitudes.push_back(grid.position_of(cell).latitude);
    owner.longitudes.push_back(grid.position_of(cell).longitude);
  }
  return owner;
}

}  // namespace manyleaf
