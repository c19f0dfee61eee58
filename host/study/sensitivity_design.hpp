#pragma once

#include <optional>
#include <span>
#include <vector>

#include "host/analysis/sensitivity/morris.hpp"
#include "host/analysis/sensitivity/sobol_indices.hpp"
#include "host/study/sensitivity_plan.hpp"

namespace manyleaf {

/// A method's members, and its way from their values to indices.
class SensitivityDesign {
 public:
  SensitivityDesign(const Study& study, const SensitivityPlan& plan);

  const Samples& members() const { return members_; }
  /// Gives a quantity its indices and its remark. Returns the share of the variance that a regression explains, and NaN
  /// for the other methods. Safe to call from any thread.
  double analyse(std::span<const double> values, Sensitivity::Quantity& quantity) const;

 private:
  double regress(std::span<const double> values, Sensitivity::Quantity& quantity) const;

  BootstrapSettings bootstrap_;
  std::optional<MorrisPlan> morris_;
  std::optional<SobolPlan> sobol_;
  Samples members_;
  std::vector<double> inputs_;  ///< of a regression, [member][dimension]
};

}  // namespace manyleaf
