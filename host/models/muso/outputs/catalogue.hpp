#pragma once

#include <vector>

#include "host/engine/formula.hpp"

namespace manyleaf::muso {

struct OutputCatalogue : OutputTable {
  std::vector<double> to_original;  ///< [output]: the factor from its unit to that of the original's files
};

const OutputCatalogue& output_catalogue();

}  // namespace manyleaf::muso
