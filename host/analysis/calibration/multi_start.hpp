#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "host/analysis/calibration/search.hpp"

namespace manyleaf {

/// A local search from one start, which has use for only a few points at a time.
class Descent {
 public:
  virtual ~Descent() = default;

  virtual Search::Points propose() = 0;
  virtual void learn(const Search::Answers& answers) = 0;
  /// It has converged, or can go nowhere because its points fail.
  virtual bool has_ended() const = 0;
};

/// Fills batches with descents side by side. One that ends gives its place to one from a random start, until those of
/// the first starts have all ended, and so has the one that holds the best point.
class MultiStart final : public Search {
 public:
  using Starter = std::function<std::unique_ptr<Descent>(std::vector<double> start)>;

  MultiStart(SearchSettings given, std::size_t points_each, bool takes_residuals, Starter starter);

  bool converged() const override;

 private:
  struct Slot {
    std::unique_ptr<Descent> descent;
    std::size_t asked = 0;
    bool awaited = true;
  };

  Points propose() override;
  void learn(const Answers& answers) override;
  bool takes_residuals() const override { return takes_residuals_; }

  bool takes_residuals_;
  Starter starter_;
  std::vector<Slot> slots_;
  double least_cost_ = Candidate().cost;
};

}  // namespace manyleaf
