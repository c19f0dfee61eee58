#pragma once

#include "host/formats/text.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// Drops the events that MuSo drops: those outside the run's years, harvests before the first planting and, with a
/// note, a last planting that is never harvested.
void drop_idle_events(Run& run, const Notes& notes);

/// Throws InputError for a value out of range, a broken rule or a switch that does not work, and notes what has no
/// effect. The readers do this themselves.
void check_run(const Run& run, const Notes& notes);

}  // namespace manyleaf::muso
