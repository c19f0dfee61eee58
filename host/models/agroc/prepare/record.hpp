#pragma once

// A member's soil, from its inputs to the kernel's units.

#include <cstddef>
#include <span>
#include <vector>

#include "host/engine/recipe.hpp"
#include "host/models/agroc/inputs.hpp"
#include "kernels/agroc/member.hpp"

namespace manyleaf::agroc {

using Record = RecordOf<Parameters<double>, State<double>>;
static_assert(sizeof(Record) == offsetof(Member<double>, scratch));

/// So many depths down to `bottom`, nine times as close at the surface as there.
std::vector<double> graded_nodes(int count, double bottom);
/// A node on the border between two horizons belongs to the upper.
std::vector<Cell> cells_around(std::span<const double> nodes, std::span<const double> horizon_ends);

/// RothC's share of decomposed carbon that becomes microbes and humus, at so many per cent of clay.
double retained_share(double clay);

/// All but the places in the tables.
Parameters<double> soil_parameters(const Setup& setup, const Inputs& inputs);
/// A bare field. Its temperatures come from its site's forcing.
State<double> first_state(const Setup& setup, const Inputs& inputs, std::span<const Cell> cells,
                          std::span<const double> forcing);

}  // namespace manyleaf::agroc
