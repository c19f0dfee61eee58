#pragma once

#include <span>
#include <vector>

#include "host/analysis/scores/target.hpp"
#include "host/design/random.hpp"

namespace manyleaf {

/// The value below which this share of errors with a standard deviation of 1 lies.
double error_quantile(ErrorModel::Shape shape, double share);

/// Consecutive simulated values with errors drawn from the model of them.
std::vector<double> add_noise(std::span<const double> values, std::span<const double> spreads, const ErrorModel& errors,
                              Random& random);

/// The value below which this share of the sorted values lies, interpolated between them.
double quantile_of_sorted(std::span<const double> sorted, double share);

}  // namespace manyleaf
