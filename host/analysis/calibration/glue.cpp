#include "host/analysis/calibration/glue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "manyleaf/error.hpp"

namespace manyleaf {

Glue::Glue(SearchSettings given, GlueSettings glue)
    : Search(std::move(given)),
      glue_(glue),
      points_(Sampling::sobol, settings().dimensions, settings().evaluations, settings().seed) {
  if (!(glue.share > 0 && glue.share <= 1) || std::isnan(glue.threshold)) {
    throw InputError(
        fmt::format("the behavioural share is {} and the threshold {}. The share must be above 0 and at most 1, and "
                    "the threshold a number.",
                    glue.share, glue.threshold));
  }
  capacity_ = std::max<std::size_t>(1, std::llround(glue.share * static_cast<double>(settings().evaluations)));
}

Search::Points Glue::propose() {
  Points batch(std::min(settings().batch, settings().evaluations - evaluations()),
               std::vector<double>(settings().dimensions));
  for (std::size_t at = 0; at < batch.size(); ++at) points_.fill(evaluations() + at, batch[at]);
  return batch;
}

void Glue::learn(const Answers& answers) {
  std::ranges::copy_if(answers.candidates, std::back_inserter(kept_),
                       [&](const Candidate& candidate) { return candidate.cost < glue_.threshold; });
  if (kept_.size() > 2 * capacity_) keep_best(kept_);
}

/// Keeps one more than the share, whose cost sets the margins.
void Glue::keep_best(std::vector<Candidate>& candidates) const {
  sort_by_cost(candidates);
  candidates.resize(std::min(candidates.size(), capacity_ + 1));
}

BehaviouralSample Glue::sample() const {
  BehaviouralSample result{.candidates = kept_};
  auto& [candidates, weights] = result;
  keep_best(candidates);
  if (candidates.empty()) return result;
  const double limit = std::isfinite(glue_.threshold) ? glue_.threshold : candidates.back().cost;
  candidates.resize(std::min(candidates.size(), capacity_));

  const bool all_equal = candidates.front().cost == limit;
  for (const Candidate& candidate : candidates) {
    const double density = settings().prior_density ? settings().prior_density(candidate.point) : 1;
    weights.push_back(density * (all_equal ? 1 : limit - candidate.cost));
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return result;
}

}  // namespace manyleaf
