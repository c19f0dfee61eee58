#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "host/analysis/calibration/candidates.hpp"
#include "host/design/random.hpp"

namespace manyleaf {

struct SearchSettings {
  std::size_t dimensions = 0;
  /// How many points to propose at once, which is how many members fill the back end. A method goes above it only if
  /// it cannot work with so few.
  std::size_t batch = 64;
  /// The search ends with the batch that reaches this many points, if it has not converged before.
  std::size_t evaluations = 10'000;
  std::uint64_t seed = 0;
  /// A first guess, which all methods but GLUE try; may be empty.
  std::vector<double> start;
  /// An optimiser has converged when its points differ by less than this in each coordinate, or its costs by less than
  /// the square of it, relatively.
  double tolerance = 1e-5;
  /// For GLUE and DE-MCz, the prior's density on the cube (UnitMap::weight); empty for a uniform one.
  std::function<double(std::span<const double>)> prior_density;
};

/// A search of the closed unit cube for low cost, which proposes whole batches and leaves their evaluation to its
/// caller:
///
///     while (!search.finished()) search.tell(costs_of(search.ask()));
///
/// What it proposes depends only on its settings and the values that it was told. So a run is resumed by telling a new
/// search the recorded values.
class Search {
 public:
  virtual ~Search() = default;

  /// The batch to evaluate, [point][dimension]. It stays the same until `tell`.
  std::span<const double> ask();
  /// The cost of each point, or for Levenberg-Marquardt its residuals, [point][residual]. NaN marks a failure.
  void tell(std::span<const double> values);

  bool finished() const { return evaluations_ >= settings_.evaluations || converged(); }
  virtual bool converged() const { return false; }
  /// Its point is empty as long as all have failed.
  const Candidate& best() const { return best_; }
  std::size_t evaluations() const { return evaluations_; }
  std::size_t failures() const { return failures_; }
  const SearchSettings& settings() const { return settings_; }

  /// Points that were evaluated.
  struct Answers {
    std::span<const Candidate> candidates;  ///< a failure's cost is infinite
    std::span<const double> residuals;      ///< [point][residual]; empty unless the method takes them

    Answers part(std::size_t first, std::size_t count) const;
    std::span<const double> residuals_of(std::size_t point) const { return part(point, 1).residuals; }
  };
  using Points = std::vector<std::vector<double>>;

 protected:
  /// Throws InputError if a setting is out of its range.
  explicit Search(SearchSettings settings);

  Random& random() { return random_; }
  std::vector<double> random_point();
  /// The first guess if there is one, then points that cover the cube evenly.
  Points starting_points(std::size_t count) const;

 private:
  /// Coordinates outside the cube are moved onto its faces.
  virtual Points propose() = 0;
  virtual void learn(const Answers& answers) = 0;
  virtual bool takes_residuals() const { return false; }

  SearchSettings settings_;
  Random random_;
  std::vector<double> asked_;
  Candidate best_;
  std::size_t evaluations_ = 0;
  std::size_t failures_ = 0;
};

}  // namespace manyleaf
