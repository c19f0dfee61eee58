#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/analysis/calibration/chain_diagnostics.hpp"
#include "host/study/calibration_plan.hpp"
#include "host/study/cost_function.hpp"

namespace manyleaf {

/// What a search found, and the way there.
struct Searched {
  struct Stage {
    double members, least_cost, median_cost;  ///< so far, so far, and of this batch
  };

  Candidate best;  ///< its point is empty if no member had a cost
  bool converged = false;
  std::size_t members = 0;
  int status = 0;                 ///< without a best, how one of its members ended
  std::vector<Stage> stages;      ///< this and the next are kept only if there is one search for all places
  std::vector<Candidate> trials;  ///< a few thousand from all over the search

  std::vector<Candidate> sample;  ///< behavioural or posterior; empty for an optimiser
  std::vector<double> weights;    ///< with a sum of 1
  std::size_t chains = 0;         ///< the sample is one chain after the other
  double acceptance = 0;
  std::vector<ChainDiagnostics> diagnostics;  ///< [dimension]
};

/// A search for each problem. In each round, all that have not ended propose their members, which run together. The
/// journal is replayed and then added to; only rank 0 has one.
std::vector<Searched> run_searches(Campaign& campaign, const CalibrationPlan& plan, const CostFunction& cost_of,
                                   std::span<const Problem> problems, Journal* journal);

Samples members_at(const Study& study, std::span<const Candidate> candidates);
/// So many of the sample, each as often as its weight says.
std::vector<Candidate> resample(const Searched& searched, std::size_t count);

}  // namespace manyleaf
