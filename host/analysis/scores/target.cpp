#include "host/analysis/scores/target.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "kernels/misfit.hpp"

namespace manyleaf {

Target::Target(std::vector<Measurement> measurements, Statistic statistic, ErrorModel errors, bool logarithms,
               int steps_per_day)
    : measurements_(std::move(measurements)), errors_(errors) {
  using Fold = kernels::Probe::Fold;
  comparison_.probe.fold = statistic == Statistic::last  ? Fold::last
                           : statistic == Statistic::max ? Fold::max
                                                         : Fold::sum;
  comparison_.spread_per_flux = errors.spread_per_flux;
  comparison_.takes_logarithms = logarithms;
  if (measurements_.empty()) return;

  const auto count = static_cast<double>(size());
  const auto [least, most] = std::ranges::minmax(measurements_, {}, &Measurement::value);
  const double log_shift = std::abs(least.value) + 1;
  moments_.range = most.value - least.value;
  // Summed above the least, the mean keeps its digits on a large offset, and that of a constant is exact.
  for (const Measurement& measurement : measurements_) moments_.mean += measurement.value - least.value;
  moments_.mean = least.value + moments_.mean / count;

  double cumulative = 0;
  for (const auto& [steps, value, spread, gap] : measurements_) {
    const double memory = observations_.empty() ? 0 : std::pow(errors.autocorrelation, gap + 1);
    const int folded = statistic == Statistic::mean ? steps.count : statistic == Statistic::sum ? steps_per_day : 1;
    observations_.push_back({.value = value,
                             .departure = value - moments_.mean,
                             .logarithm = kernels::continued_log(value + log_shift),
                             .scale = 1.0 / folded,
                             .spread = spread,
                             .memory = memory,
                             .renewal = 1 / std::sqrt(1 - memory * memory),
                             .log_shift = log_shift,
                             .present = 1});
    cumulative += value;
    moments_.variance += kernels::square(observations_.back().departure) / count;
    moments_.mean_cumulative += cumulative / count;
    moments_.mean_logarithm += observations_.back().logarithm / count;
    moments_.log_spreads += std::log(spread / observations_.back().renewal);
  }
}

Fit Target::fit(std::span<const double> series) const {
  Fit result{.target = this, .values = series.subspan(sum_count, std::min(size(), series.size() - sum_count))};
  std::memcpy(&result.sums, series.data(), sizeof result.sums);
  return result;
}

Fit Target::compare(std::span<const double> simulated) const {
  Fit result{.target = this, .values = simulated};
  for (std::size_t index = 0; index < size(); ++index) {
    kernels::add_to_misfit(comparison_, observations_[index], simulated[index], result.sums);
  }
  return result;
}

}  // namespace manyleaf
