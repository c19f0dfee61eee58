#pragma once

#include "host/experiment/experiment.hpp"

namespace manyleaf {

/// Reads `until`, `start_from` and `save_state` under [run], and tells the experiment's simulation of them.
void read_handover(const Setting& settings, Experiment& experiment, const Notes& notes);

}  // namespace manyleaf
