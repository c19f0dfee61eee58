#pragma once

#include "host/api/cohort.hpp"
#include "host/experiment/experiment.hpp"
#include "host/runner/loop.hpp"

namespace manyleaf {

/// Foresees a run of the experiment from a few seconds of one of its batches.
Forecast forecast_of(const Experiment& experiment, const Cohort& cohort, Backend& backend, const LoopOptions& options,
                     int ranks);

}  // namespace manyleaf
