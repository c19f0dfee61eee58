#pragma once

#include <array>

#include "host/design/table/variation.hpp"
#include "host/models/muso/inputs/rules.hpp"
#include "host/models/muso/inputs/tables.hpp"

namespace manyleaf::muso {

/// Every number of the set-up that members may differ in, and the rules among them.
ParameterSpace parameter_space(Setup setup);
Controls controls_of(Setup& setup);

/// The set-up itself, and each run's plants and lists of events.
using Memory = std::array<Bytes, 1 + 2 * (1 + event_kind_count)>;
Memory memory_of(Setup& setup);

using Variation = manyleaf::Variation<Setup>;

}  // namespace manyleaf::muso
