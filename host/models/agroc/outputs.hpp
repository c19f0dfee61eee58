#pragma once

#include <vector>

#include "host/base/outputs.hpp"
#include "host/engine/formula.hpp"
#include "host/models/agroc/inputs.hpp"

namespace manyleaf::agroc {

struct OutputTable {
  std::vector<Output> outputs;
  std::vector<Formula> formulas;  ///< [output]
};

/// The sums over the soil and the profiles depend on the set-up's mesh.
OutputTable output_table(const Setup& setup);

}  // namespace manyleaf::agroc
