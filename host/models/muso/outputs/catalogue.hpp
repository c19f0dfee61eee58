#pragma once

#include <vector>

#include "host/base/outputs.hpp"
#include "host/engine/formula.hpp"

namespace manyleaf::muso {

/// Everything that MuSo can report, with one entry in each list for each output.
struct OutputCatalogue {
  std::vector<Output> outputs;
  std::vector<Formula> formulas;
  std::vector<double> to_original;  ///< the factor from an output's unit to that of the original's files
};

const OutputCatalogue& output_catalogue();

}  // namespace manyleaf::muso
