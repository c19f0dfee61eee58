#pragma once

#include <memory>
#include <vector>

#include "host/engine/population.hpp"
#include "host/models/agroc/recipe.hpp"

namespace manyleaf::agroc {

/// Repeats the run's first `years` until the soil's carbon returns to where it began. After each pass the pools jump to
/// where that pass's inputs and rates would take them in the end, so a few passes stand for centuries.
Starts find_equilibria(PopulationOf<FieldRecipe>& fields, int years);

}  // namespace manyleaf::agroc
