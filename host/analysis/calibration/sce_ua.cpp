#include <algorithm>
#include <cmath>
#include <utility>

#include "host/analysis/calibration/optimisers.hpp"

namespace manyleaf {
namespace {

/// In d dimensions a complex has 2d + 1 points and takes as many steps between shuffles, each on d + 1 of its points.
/// A step tries the reflection, the contraction and a random point at once, and then chooses as the serial method
/// would.
class ShuffledComplexes final : public Search {
 public:
  explicit ShuffledComplexes(SearchSettings given)
      : Search(std::move(given)),
        complex_size_(2 * settings().dimensions + 1),
        complexes_(std::max<std::size_t>(2, settings().batch / trials)) {}

  bool converged() const override { return converged_; }

 private:
  static constexpr std::size_t trials = 3;

  struct Complex {
    std::vector<Candidate> members;  ///< sorted
    std::size_t challenged = 0;      ///< the member that the trials may replace
  };

  Points propose() override {
    if (evaluations() == 0) return starting_points(complexes_.size() * complex_size_);
    Points batch;
    for (Complex& complex : complexes_) {
      const std::vector<std::size_t> ranks = draw_ranks();
      complex.challenged = ranks.back();
      std::vector<Candidate> others;
      for (const std::size_t rank : std::span(ranks).first(ranks.size() - 1)) others.push_back(complex.members[rank]);
      const auto centre = centroid(others);
      const auto& worst = complex.members[complex.challenged].point;
      const auto reflected = along(centre, worst, -1);
      batch.push_back(is_in_cube(reflected) ? reflected : point_among(complex.members));
      batch.push_back(along(centre, worst, 0.5));
      batch.push_back(point_among(complex.members));
    }
    return batch;
  }

  void learn(const Answers& answers) override {
    if (complexes_.front().members.empty()) {
      deal({answers.candidates.begin(), answers.candidates.end()});
      return;
    }
    for (std::size_t at = 0; at < complexes_.size(); ++at) {
      const auto tried = answers.candidates.subspan(at * trials, trials);
      Candidate& worst = complexes_[at].members[complexes_[at].challenged];
      worst = tried[0].cost < worst.cost ? tried[0] : tried[1].cost < worst.cost ? tried[1] : tried[2];
      sort_by_cost(complexes_[at].members);
    }
    if (++steps_ % complex_size_ != 0) return;
    std::vector<Candidate> population;
    for (Complex& complex : complexes_)
      std::ranges::move(std::exchange(complex.members, {}), std::back_inserter(population));
    deal(std::move(population));
  }

  void deal(std::vector<Candidate> population) {
    sort_by_cost(population);
    converged_ = have_converged(population, settings().tolerance);
    for (std::size_t rank = 0; rank < population.size(); ++rank) {
      complexes_[rank % complexes_.size()].members.push_back(std::move(population[rank]));
    }
  }

  /// Distinct ranks in rising order, with a probability that falls linearly from the best to the worst.
  std::vector<std::size_t> draw_ranks() {
    std::vector<std::size_t> ranks;
    while (ranks.size() <= settings().dimensions) {
      const std::size_t first = random().below(complex_size_);
      const std::size_t rank = std::min(first, random().below(complex_size_ + 1));
      if (std::ranges::count(ranks, rank) == 0) ranks.push_back(rank);
    }
    std::ranges::sort(ranks);
    return ranks;
  }

  /// A random point of the smallest box around a complex, or of the cube if all its members have failed.
  std::vector<double> point_among(std::span<const Candidate> members) {
    std::vector<double> point = random_point();
    for (std::size_t at = 0; std::isfinite(members.front().cost) && at < point.size(); ++at) {
      const auto [low, high] =
          std::ranges::minmax_element(members, {}, [&](const Candidate& member) { return member.point[at]; });
      point[at] = std::lerp(low->point[at], high->point[at], point[at]);
    }
    return point;
  }

  std::size_t complex_size_;
  std::vector<Complex> complexes_;
  std::size_t steps_ = 0;
  bool converged_ = false;
};

}  // namespace

std::unique_ptr<Search> make_sce_ua(SearchSettings settings) {
  return std::make_unique<ShuffledComplexes>(std::move(settings));
}

}  // namespace manyleaf
