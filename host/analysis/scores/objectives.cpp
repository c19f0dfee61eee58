#include "host/analysis/scores/objectives.hpp"

#include <cmath>

#include "host/analysis/scores/likelihood.hpp"
#include "host/analysis/scores/scores.hpp"

namespace manyleaf {
namespace {

/// The paper divides by the mean itself, which for a carbon sink is negative and would reward error.
double flux_error(Objective objective, const WeightedFit& part, bool relative) {
  const kernels::Misfit<double>& sums = part.fit.sums;
  const Target::Moments& observed = part.fit.target->moments();
  const auto count = static_cast<double>(part.fit.target->size());
  const auto error = [&](double squares, double mean) {
    return std::sqrt(squares / count) / (relative ? std::abs(mean) : 1);
  };
  if (objective == Objective::bias_corrected) {
    return std::sqrt(sums.squared_errors / count) + (part.is_soil_respiration ? 0 : std::abs(sums.errors / count));
  }
  if (objective == Objective::logarithmic) return error(sums.squared_log_errors, observed.mean_logarithm);
  if (objective == Objective::cumulative && !part.is_soil_respiration) {
    return error(sums.squared_cumulative_errors, observed.mean_cumulative);
  }
  return error(sums.squared_errors, observed.mean);
}

}  // namespace

double cost(Objective objective, const WeightedFit& part, const Whole& whole) {
  if (objective == Objective::nse || objective == Objective::kge) {
    const Scores scores = score(part.fit);
    return part.weight / whole.weight * (1 - (objective == Objective::nse ? scores.nse : scores.kge));
  }
  if (objective == Objective::likelihood) return -(part.weight * log_likelihood(part.fit));
  return part.weight * flux_error(objective, part, whole.parts > 1);
}

void write_residuals(const WeightedFit& part, const Whole& whole, std::span<double> residuals) {
  const Target& target = *part.fit.target;
  const double squared_departures = static_cast<double>(target.size()) * target.moments().variance;
  const double scale = std::sqrt(part.weight / whole.weight / squared_departures);
  for (std::size_t index = 0; index < target.size(); ++index) {
    residuals[index] = scale * (part.fit.values[index] - target.measurements()[index].value);
  }
}

}  // namespace manyleaf
