#pragma once

#include "host/analysis/scores/target.hpp"

namespace manyleaf {

/// The factor on the errors' standard deviations: 1, or with ErrorModel::fits_scale the most likely one.
double error_scale(const Fit& fit);

/// The logarithm of the observations' density under the target's errors, constants included; NaN for a failed member.
double log_likelihood(const Fit& fit);

}  // namespace manyleaf
