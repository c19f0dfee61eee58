#include "host/results/tally.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace manyleaf {

void Tally::Moments::add(double value) {
  const double step = value - mean;
  mean += step / ++count;
  squares += step * (value - mean);
  lowest = std::min(lowest, value);
  highest = std::max(highest, value);
}

Tally::Tally(const Simulation& simulation, std::vector<std::size_t> outputs)
    : simulation_(simulation),
      outputs_(std::move(outputs)),
      moments_(outputs_.size()),
      by_status_(simulation.statuses().size()),
      by_outcome_(simulation.spinup_outcomes().size()) {}

std::vector<Series> Tally::wants(std::size_t /*first*/, std::size_t /*count*/) const {
  return series_of(outputs_, Period::year);
}

void Tally::take(const Batch& batch) {
  for (std::size_t member = 0; member < batch.members.count; ++member) {
    const int status = batch.results.status[member];
    ++by_status_.at(status);
    if (status != 0) continue;
    if (!by_outcome_.empty()) ++by_outcome_.at(batch.results.spinup_outcomes.at(member));
    for (std::size_t which = 0; which < outputs_.size(); ++which) {
      const auto years = batch.of(member, {outputs_[which], Period::year});
      moments_[which].add(std::reduce(years.begin(), years.end()) / years.size());
    }
  }
}

Summary Tally::summary() const {
  Summary summary{.members = std::reduce(by_status_.begin(), by_status_.end()), .succeeded = by_status_.front()};
  for (std::size_t status = 1; status < by_status_.size(); ++status) {
    if (by_status_[status] > 0) summary.failures.push_back({simulation_.statuses()[status], by_status_[status]});
  }
  for (std::size_t outcome = 1; outcome < by_outcome_.size(); ++outcome) {
    if (by_outcome_[outcome] > 0)
      summary.spinups.push_back({simulation_.spinup_outcomes()[outcome], by_outcome_[outcome]});
  }
  for (std::size_t which = 0; summary.succeeded > 0 && which < outputs_.size(); ++which) {
    const Output& output = simulation_.outputs()[outputs_[which]];
    const Moments& moments = moments_[which];
    const double deviation = std::sqrt(moments.squares / std::max(moments.count - 1, 1.0));
    summary.spreads.push_back(
        {output.name, yearly_unit(output), moments.mean, deviation, moments.lowest, moments.highest});
  }
  return summary;
}

}  // namespace manyleaf
