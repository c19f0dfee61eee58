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

  /// So many of these: first the sample `choose(0)`, then `choose(1)`, and so on.
  template <class Choose>
  Samples pick(std::size_t picks, Choose choose) const {
    Samples picked{.count = picks, .varied = varied};
    picked.values.reserve(picks * varied.size());
    for (std::size_t at = 0; at < picks; ++at) {
      const auto own = of(choose(at));
      picked.values.insert(picked.values.end(), own.begin(), own.end());
    }
    return picked;
  }
};

}  // namespace manyleaf
