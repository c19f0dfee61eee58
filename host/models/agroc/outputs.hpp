#pragma once

#include <vector>

#include "host/engine/formula.hpp"
#include "host/models/agroc/inputs.hpp"

namespace manyleaf::agroc {

/// The sums over the soil and the profiles depend on the set-up's mesh.
OutputTable output_table(const Setup& setup);

}  // namespace manyleaf::agroc
