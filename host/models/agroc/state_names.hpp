#pragma once

#include <span>
#include <vector>

#include "host/engine/state.hpp"
#include "kernels/agroc/member.hpp"

namespace manyleaf::agroc {

/// The variables of a saved state on this mesh, and the fields of those that a spin-up passes on.
StateLayout state_names(std::span<const Cell> cells);
std::vector<int> fields_passed_on(int nodes);

}  // namespace manyleaf::agroc
