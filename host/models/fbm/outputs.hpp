#pragma once

#include <vector>

#include "host/base/outputs.hpp"
#include "host/engine/formula.hpp"

namespace manyleaf::fbm {

struct OutputTable {
  std::vector<Output> outputs;
  std::vector<Formula> formulas;  ///< [output]
};

const OutputTable& output_table();

}  // namespace manyleaf::fbm
