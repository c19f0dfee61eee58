#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "host/study/searches.hpp"

namespace manyleaf {

/// The cost with one coordinate of the best point at a time moved across its range.
struct Profiles {
  static constexpr std::size_t points_each = 9;

  Samples members;            ///< [dimension][point]
  std::vector<double> costs;  ///< likewise
};

/// What the observations make of a parameter.
enum class Verdict { constrained, at_lower_bound, at_upper_bound, not_constrained };
inline constexpr std::array verdict_names{"constrained", "at_lower_bound", "at_upper_bound", "not_constrained"};

/// A problem's search, and what follows from it for the parameters. All but the first two are empty if it has no best.
struct Fitted {
  Searched searched;
  double cost_before = 0;
  Profiles profiles;
  std::vector<Calibration::Parameter> parameters;  ///< [dimension]
  std::vector<Verdict> verdicts;                   ///< [dimension]

  bool has_best() const { return !searched.best.point.empty(); }
  /// Whether a dimension's Markov chains have yet to agree.
  bool is_unmixed(std::size_t dimension) const { return searched.chains > 0 && !(parameters[dimension].r_hat < 1.1); }
};

/// Each problem's status and cost with the files' own parameters.
Journal::Entry try_files(const CostFunction& cost_of, std::span<const Problem> problems);

/// Runs the profiles of all the problems together.
std::vector<Fitted> assess(const Campaign& campaign, Objective objective, const CostFunction& cost_of,
                           std::span<const Problem> problems, std::vector<Searched> searched);

}  // namespace manyleaf
