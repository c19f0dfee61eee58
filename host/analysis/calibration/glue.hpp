#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "host/analysis/calibration/search.hpp"
#include "host/design/points.hpp"

namespace manyleaf {

/// A point is behavioural if it meets both conditions.
struct GlueSettings {
  double share = 0.05;                                         ///< it is among this share of the best
  double threshold = std::numeric_limits<double>::infinity();  ///< its cost is below this
};

struct BehaviouralSample {
  std::vector<Candidate> candidates;  ///< the best first
  std::vector<double> weights;        ///< with a sum of 1
};

/// Generalised likelihood uncertainty estimation: Sobol points, of which only the behavioural ones are kept in memory.
class Glue final : public Search {
 public:
  explicit Glue(SearchSettings given, GlueSettings glue = {});

  /// A weight is the prior's density times the margin by which the cost is below the threshold or, without one, below
  /// that of the best point that was left out. For the cost 1 - NSE and the threshold 1, that margin is the NSE.
  BehaviouralSample sample() const;

 private:
  Points propose() override;
  void learn(const Answers& answers) override;
  void keep_best(std::vector<Candidate>& candidates) const;

  GlueSettings glue_;
  UnitPoints points_;
  std::size_t capacity_ = 0;
  std::vector<Candidate> kept_;
};

}  // namespace manyleaf
