#pragma once

#include <cstddef>
#include <vector>

#include "host/analysis/calibration/chain_diagnostics.hpp"
#include "host/analysis/calibration/search.hpp"

namespace manyleaf {

/// Differential evolution Markov chains that take their jumps from an archive of past states (DE-MCz), with snooker
/// updates. A batch is one step of each chain, and the cost is the negative logarithm of the likelihood.
///
/// The first half of the evaluations is burn-in, in which chains that are left far behind are moved to others.
class DeMcz final : public Search {
 public:
  explicit DeMcz(SearchSettings given);

  /// The draws after burn-in, [chain][draw], thinned to about 100,000 in all.
  const std::vector<std::vector<Candidate>>& chains() const { return draws_; }
  /// For one coordinate of the draws.
  ChainDiagnostics diagnose(std::size_t dimension) const;
  /// The share of the jumps after burn-in that were taken.
  double acceptance() const { return static_cast<double>(accepted_) / static_cast<double>(jumps_); }

 private:
  struct Chain {
    Candidate state;
    double log_posterior = -Candidate().cost;
    double log_jump_ratio = 0;  ///< of the density of the way back to that of the proposed jump
  };

  Points propose() override;
  void learn(const Answers& answers) override;
  const std::vector<double>& past_state();
  std::vector<double> parallel_jump(const std::vector<double>& from);
  std::vector<double> snooker_jump(Chain& chain);
  void rescue_stragglers();

  std::vector<Chain> chains_;
  std::vector<std::vector<double>> archive_;
  std::vector<std::vector<Candidate>> draws_;
  std::size_t burn_in_;  ///< in generations, as are the next two
  std::size_t thinning_;
  std::size_t generation_ = 0;
  std::size_t accepted_ = 0;
  std::size_t jumps_ = 0;
};

}  // namespace manyleaf
