#include "host/experiment/handover.hpp"

#include <fmt/core.h>

#include "host/base/dates.hpp"
#include "host/places/weather/files/section.hpp"
#include "host/results/state_file.hpp"

namespace manyleaf {
namespace {

std::string day_text(const TimeAxis& time, int day) {
  return to_string(date_of(time.date_of(day), Calendar::no_leap));
}

/// The day after a saved state's, if it has a date.
std::optional<int> first_day_after(const Setting& start, const TimeAxis& time) {
  const auto last = last_day_of(netcdf::File(start.file(), netcdf::File::Mode::read));
  if (!last) return std::nullopt;
  const int next = *last + 1 - time.date_of(0);
  if (next >= 0 && next < time.end()) return next;
  start.fail(fmt::format(
      "the state is that of {}, but this experiment runs from {} to {}. Its years must hold the next day: {}.",
      day_text(time, next - 1), day_text(time, 0), day_text(time, time.end() - 1),
      next < 0 ? "begin them earlier" : "add to them, or give --until a later day of the weather"));
}

void remark_on_parts(const TimeAxis& time, const Notes& notes) {
  const bool whole = time.begin() % days_per_year == 0 && time.end() % days_per_year == 0;
  notes(fmt::format("The result holds the days from {} to {}.{}", day_text(time, time.begin()),
                    day_text(time, time.end() - 1),
                    whole ? "" : " A month or a year that it holds only in part has no sum or mean."));
}

}  // namespace

void read_handover(const Setting& settings, Experiment& experiment, const Notes& notes) {
  const Setting& run = settings.at("run");
  const Setting* start = run.find("start_from");
  const Setting* until = run.find("until");
  const Setting* save = run.find("save_state");
  Simulation& simulation = *experiment.simulation;
  for (const Setting* given : {start, until, save}) {
    if (given != nullptr && !simulation.state_layout(false))
      given->fail("an equilibrium is solved for, and has no days or state. Remove this.");
  }

  const TimeAxis time = simulation.time();
  Handover handover{.keeps_states = save != nullptr};
  if (start != nullptr) {
    experiment.start_from = experiment.files.emplace_back(start->file());
    handover.begin = first_day_after(*start, time);
  }
  if (until != nullptr) {
    const int last = read_until(settings).value() - time.date_of(0);
    if (last < handover.begin.value_or(0) || last >= time.end()) {
      until->fail(fmt::format("found {}, but the run has the days from {} to {}. Give one of them, or other years.",
                              spell(*until), day_text(time, handover.begin.value_or(0)),
                              day_text(time, time.end() - 1)));
    }
    handover.end = last + 1;
  }
  if (save != nullptr) {
    if (until == nullptr && (start != nullptr || !simulation.has_spinup())) {
      save->fail(
          "this keeps what a spin-up leaves, and this run has none. Add --until, to keep the state of that day.");
    }
    experiment.save_state = save->path();
  }
  simulation.set_handover(handover);
  if (handover.begin || handover.end) remark_on_parts(simulation.time(), notes);
}

}  // namespace manyleaf
