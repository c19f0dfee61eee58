#pragma once

#include "host/engine/state.hpp"

namespace manyleaf::muso {

/// The variables of a saved state.
const StateLayout& state_names();

}  // namespace manyleaf::muso
