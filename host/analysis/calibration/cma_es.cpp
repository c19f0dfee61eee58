#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "host/analysis/calibration/optimisers.hpp"

namespace manyleaf {
namespace {

/// The weights of the parents and the rates of learning that follow from them, by the usual defaults.
struct LearningRates {
  LearningRates(double dimensions, std::size_t parents) : weights(parents) {
    for (Eigen::Index rank = 0; rank < weights.size(); ++rank) {
      weights[rank] = std::log((static_cast<double>(parents) + 0.5) / static_cast<double>(rank + 1));
    }
    weights /= weights.sum();
    mass = 1 / weights.squaredNorm();
    size_path = (mass + 2) / (dimensions + mass + 5);
    size_damping = 1 + size_path + 2 * std::max(0.0, std::sqrt((mass - 1) / (dimensions + 1)) - 1);
    shape_path = (4 + mass / dimensions) / (dimensions + 4 + 2 * mass / dimensions);
    rank_one = 2 / ((dimensions + 1.3) * (dimensions + 1.3) + mass);
    rank_many = std::min(1 - rank_one, 2 * (mass - 2 + 1 / mass) / ((dimensions + 2) * (dimensions + 2) + mass));
  }

  Eigen::VectorXd weights;
  double mass;  ///< the effective number of parents
  double size_path, size_damping, shape_path, rank_one, rank_many;
};

/// The normal distribution is unbounded, and its draws are mirrored at the faces of the cube.
class EvolutionStrategy final : public Search {
 public:
  explicit EvolutionStrategy(SearchSettings given)
      : Search(std::move(given)),
        dimensions_(static_cast<Eigen::Index>(settings().dimensions)),
        mean_(Eigen::VectorXd::Constant(dimensions_, 0.5)),
        size_path_(Eigen::VectorXd::Zero(dimensions_)),
        shape_path_(size_path_),
        covariance_(Eigen::MatrixXd::Identity(dimensions_, dimensions_)),
        root_(covariance_),
        draws_(std::max(settings().batch, 4 + static_cast<std::size_t>(3 * std::log(dimensions_)))) {
    std::ranges::copy(settings().start, mean_.begin());
  }

  bool converged() const override { return converged_; }

 private:
  Points propose() override {
    Points batch;
    for (Eigen::VectorXd& draw : draws_) {
      draw.setZero(dimensions_);
      if (evaluations() > 0 || !batch.empty()) std::ranges::generate(draw, [&] { return random().normal(); });
      const Eigen::VectorXd point = mean_ + step_size_ * root_.lazyProduct(draw);
      for (double& coordinate : batch.emplace_back(point.begin(), point.end()))
        coordinate = std::abs(std::remainder(coordinate, 2));
    }
    return batch;
  }

  void learn(const Answers& answers) override {
    const auto& offspring = answers.candidates;
    std::vector<std::size_t> order(offspring.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t at) { return std::isinf(offspring[at].cost); });
    std::ranges::stable_sort(order, {}, [&](std::size_t at) { return offspring[at].cost; });
    if (order.empty()) {
      // Nothing here works: go back to what did and look closer, or else look further.
      std::ranges::copy(best().point, mean_.begin());
      step_size_ = best().point.empty() ? std::min(2 * step_size_, 1.0) : step_size_ / 2;
      return;
    }
    order.resize(std::min(order.size(), offspring.size() / 2));
    adapt(order);

    std::vector<Candidate> sorted(offspring.begin(), offspring.end());
    sort_by_cost(sorted);
    converged_ = have_converged(sorted, settings().tolerance);
  }

  void adapt(std::span<const std::size_t> parents) {
    const auto n = static_cast<double>(dimensions_);
    const LearningRates rates(n, parents.size());
    Eigen::VectorXd mean_draw = Eigen::VectorXd::Zero(dimensions_);
    Eigen::MatrixXd scatter = Eigen::MatrixXd::Zero(dimensions_, dimensions_);
    for (Eigen::Index rank = 0; rank < rates.weights.size(); ++rank) {
      const Eigen::VectorXd step = root_.lazyProduct(draws_[parents[rank]]);
      mean_draw += rates.weights[rank] * draws_[parents[rank]];
      scatter.noalias() += rates.weights[rank] * step * step.transpose();
    }
    const Eigen::VectorXd mean_step = root_.lazyProduct(mean_draw);
    mean_ += step_size_ * mean_step;

    const auto follow = [&](Eigen::VectorXd& path, double rate, const Eigen::VectorXd& step) {
      path = (1 - rate) * path + std::sqrt(rate * (2 - rate) * rates.mass) * step;
    };
    follow(size_path_, rates.size_path, mean_draw);
    const double length =
        size_path_.norm() / (std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)));  // 1 for a random walk
    // While the step size is still catching up, the shape's path pauses, lest the covariance grow for the same reason.
    const bool paused = length / std::sqrt(1 - std::pow(1 - rates.size_path, 2 * ++generations_)) > 1.4 + 2 / (n + 1);
    follow(shape_path_, rates.shape_path, (paused ? 0.0 : 1.0) * mean_step);
    const double made_up = paused ? rates.rank_one * rates.shape_path * (2 - rates.shape_path) : 0;
    covariance_ = (1 - rates.rank_one - rates.rank_many + made_up) * covariance_ + rates.rank_many * scatter;
    covariance_.noalias() += rates.rank_one * shape_path_ * shape_path_.transpose();
    step_size_ *= std::exp(rates.size_path / rates.size_damping * (length - 1));
    find_root();
  }

  /// Keeps the longest axis of the covariance at 1, so that the step size alone says how far draws reach.
  void find_root() {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> axes(covariance_);
    const double largest = axes.eigenvalues().maxCoeff();
    const Eigen::VectorXd lengths = (axes.eigenvalues() / largest).cwiseMax(1e-20).cwiseSqrt();
    const Eigen::MatrixXd stretched = axes.eigenvectors() * lengths.asDiagonal();
    root_ = stretched.lazyProduct(axes.eigenvectors().transpose());
    covariance_ /= largest;
    shape_path_ /= std::sqrt(largest);
    step_size_ *= std::sqrt(largest);
  }

  Eigen::Index dimensions_;
  double step_size_ = 0.25;
  Eigen::VectorXd mean_, size_path_, shape_path_;
  Eigen::MatrixXd covariance_;
  Eigen::MatrixXd root_;                ///< the covariance's symmetric square root
  std::vector<Eigen::VectorXd> draws_;  ///< standard normal, one for each point of the batch
  double generations_ = 0;
  bool converged_ = false;
};

}  // namespace

std::unique_ptr<Search> make_cma_es(SearchSettings settings) {
  return std::make_unique<EvolutionStrategy>(std::move(settings));
}

}  // namespace manyleaf
