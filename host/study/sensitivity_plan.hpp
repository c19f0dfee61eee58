#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "host/study/study.hpp"

namespace manyleaf {

/// The section [sensitivity], checked.
struct SensitivityPlan {
  enum class Method { morris, sobol, regression };

  Method method = Method::morris;
  std::string method_name;
  std::size_t samples = 0;  ///< trajectories, base samples or members
  std::size_t members = 0;
  std::size_t levels = 4;
  std::vector<std::size_t> outputs;
  std::size_t first_year = 0, years = 0;  ///< of the run's, from 0, over which the outputs are averaged
  bool shared_spinup = true;
};

/// Writes the flags and the defaults into the study's settings. Throws InputError.
SensitivityPlan plan_sensitivity(Study& study, const SensitivityOptions& options);

}  // namespace manyleaf
