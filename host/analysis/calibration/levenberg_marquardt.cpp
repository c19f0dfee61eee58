#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "host/analysis/calibration/multi_start.hpp"
#include "host/analysis/calibration/optimisers.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

/// Batches alternate between the points of a Jacobian and steps with a ladder of dampings, of which the best is taken.
class DampedDescent final : public Descent {
 public:
  static std::size_t points_each(std::size_t dimensions) { return std::max<std::size_t>(dimensions + 1, 6); }

  DampedDescent(std::vector<double> start, double difference_step, double tolerance)
      : here_{std::move(start)}, difference_step_(difference_step), tolerance_(tolerance) {}

  Search::Points propose() override {
    Search::Points batch;
    const std::size_t dimensions = here_.point.size();
    if (needs_jacobian_) {
      batch.assign(dimensions + 1, here_.point);
      for (std::size_t at = 0; at < dimensions; ++at) {
        const double moved = here_.point[at] + difference_step_;
        batch[at + 1][at] = moved >= 0 && moved <= 1 ? moved : here_.point[at] - difference_step_;
      }
    } else {
      for (std::size_t rung = 0; rung < points_each(dimensions); ++rung) batch.push_back(step(damping_at(rung)));
    }
    return batch;
  }

  void learn(const Search::Answers& answers) override {
    if (needs_jacobian_) {
      linearise(answers);
    } else {
      move(answers.candidates);
    }
  }

  bool has_ended() const override { return ended_; }

 private:
  static constexpr double ladder_span = 1e6;

  double damping_at(std::size_t rung) const {
    const auto rungs = static_cast<double>(points_each(here_.point.size()));
    return damping_ * std::pow(ladder_span, static_cast<double>(rung) / (rungs - 1) - 0.5);
  }

  void linearise(const Search::Answers& answers) {
    const auto residuals = [&](std::size_t point) {
      const auto values = answers.residuals_of(point);
      return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
    };
    here_ = answers.candidates.front();
    ended_ = std::isinf(here_.cost);
    if (ended_) return;

    // A coordinate rests for this step if its neighbour failed, or if it is on a face and would go out.
    Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(residuals(0).size(), std::ssize(here_.point));
    gradient_.setZero(jacobian.cols());
    for (Eigen::Index at = 0; at < jacobian.cols(); ++at) {
      const Candidate& neighbour = answers.candidates[at + 1];
      if (std::isinf(neighbour.cost)) continue;
      const Eigen::VectorXd slopes = (residuals(at + 1) - residuals(0)) / (neighbour.point[at] - here_.point[at]);
      const double slope = slopes.dot(residuals(0));
      if (here_.point[at] == (slope > 0 ? 0 : 1)) continue;
      jacobian.col(at) = slopes;
      gradient_[at] = slope;
    }
    curvature_ = jacobian.transpose().lazyProduct(jacobian);
    needs_jacobian_ = false;
    difference_step_ = -difference_step_;  // the other side next time, in case this one fails
  }

  /// The damping is the same for all coordinates, since the cube has already made them comparable.
  std::vector<double> step(double damping) const {
    Eigen::MatrixXd damped = curvature_;
    damped.diagonal().array() += damping * curvature_.diagonal().mean();
    const Eigen::VectorXd change = damped.ldlt().solve(gradient_);
    std::vector<double> point = here_.point;
    for (Eigen::Index at = 0; change.allFinite() && at < change.size(); ++at) point[at] -= change[at];
    return point;
  }

  void move(std::span<const Candidate> tried) {
    const auto best = std::ranges::min_element(tried, {}, &Candidate::cost);
    if (best->cost < here_.cost) {
      ended_ = have_converged(std::vector{*best, here_}, tolerance_);
      damping_ = std::max(damping_at(best - tried.begin()), 1e-12);
      here_ = *best;
      needs_jacobian_ = true;
    } else {
      damping_ *= ladder_span;
      ended_ = damping_ > ladder_span;
    }
  }

  Candidate here_;
  double difference_step_;
  double tolerance_;
  double damping_ = 1e-2;  ///< in the middle of the ladder, as a share of the mean curvature
  Eigen::MatrixXd curvature_;
  Eigen::VectorXd gradient_;
  bool needs_jacobian_ = true;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Search> make_levenberg_marquardt(SearchSettings settings, double difference_step) {
  if (!(difference_step >= 1e-12 && difference_step <= 0.5)) {
    throw InputError("the step for derivatives must be from 1e-12 to 0.5 of a parameter's range.");
  }
  const auto starter = [=, tolerance = settings.tolerance](std::vector<double> start) {
    return std::make_unique<DampedDescent>(std::move(start), difference_step, tolerance);
  };
  const std::size_t points_each = DampedDescent::points_each(settings.dimensions);
  return std::make_unique<MultiStart>(std::move(settings), points_each, true, starter);
}

}  // namespace manyleaf
