#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace manyleaf {

/// Sets of parameter values, told by how they differ from the experiment's own.
struct Samples {
  std::size_t count = 1;
  std::vector<std::size_t> varied;  ///< indices into the parameters
  std::vector<double> values;       ///< [sample][varied]

  std::span<const double> of(std::size_t sample) const {
    return std::span(values).subspan(sample * varied.size(), varied.size());
  }
};

}  // namespace manyleaf
