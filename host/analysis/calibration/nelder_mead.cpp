#include <algorithm>
#include <cmath>
#include <utility>

#include "host/analysis/calibration/multi_start.hpp"
#include "host/analysis/calibration/optimisers.hpp"

namespace manyleaf {
namespace {

/// A step tries reflection, expansion and both contractions at once, and then chooses as the serial method would.
class Simplex final : public Descent {
 public:
  static constexpr std::size_t trials = 4;

  Simplex(std::vector<double> start, double tolerance)
      : tolerance_(tolerance), share_(1 / std::max(2.0, static_cast<double>(start.size()))) {
    surround({std::move(start)});
  }

  Search::Points propose() override {
    Search::Points batch;
    if (renewed_) {
      for (const Candidate& vertex : vertices_) batch.push_back(vertex.point);
      return batch;
    }
    // The steps grow more cautious with the dimensions; in two they are the classic 2 and 1/2.
    const double expansion = 1 + 2 * share_;
    const double contraction = 0.75 - share_ / 2;
    const auto centre = centroid(std::span(vertices_).first(vertices_.size() - 1));
    for (const double reach : {1.0, expansion, contraction, -contraction})
      batch.push_back(along(centre, vertices_.back().point, -reach));
    return batch;
  }

  void learn(const Search::Answers& answers) override {
    if (std::exchange(renewed_, false)) {
      vertices_.assign(answers.candidates.begin(), answers.candidates.end());
    } else if (const Candidate* next = choose(answers.candidates)) {
      vertices_.back() = *next;
    } else {
      for (Candidate& vertex : vertices_) vertex.point = along(vertices_.front().point, vertex.point, 1 - share_);
      renewed_ = true;
      return;
    }
    sort_by_cost(vertices_);
    ended_ = std::isinf(vertices_.front().cost);
    if (have_converged(vertices_, tolerance_)) restart_or_end();
  }

  bool has_ended() const override { return ended_; }

 private:
  void surround(const Candidate& centre) {
    constexpr double side = 0.15;
    vertices_.assign(centre.point.size() + 1, centre);
    for (std::size_t at = 0; at < centre.point.size(); ++at)
      vertices_[at + 1].point[at] += centre.point[at] < 0.5 ? side : -side;
    renewed_ = true;
  }

  /// The trial that replaces the worst vertex; null if the simplex must shrink.
  const Candidate* choose(std::span<const Candidate> tried) const {
    const Candidate& reflected = tried[0];
    const Candidate& expanded = tried[1];
    const Candidate& outside = tried[2];
    const Candidate& inside = tried[3];
    if (reflected.cost < vertices_.front().cost) return expanded.cost < reflected.cost ? &expanded : &reflected;
    if (reflected.cost < vertices_[vertices_.size() - 2].cost) return &reflected;
    if (reflected.cost < vertices_.back().cost) return outside.cost <= reflected.cost ? &outside : nullptr;
    return inside.cost < vertices_.back().cost ? &inside : nullptr;
  }

  /// A simplex can collapse short of a minimum, above all against a face, so a new one must confirm what it found.
  void restart_or_end() {
    const Candidate found = vertices_.front();
    ended_ = !last_found_.point.empty() && have_converged(std::vector{found, last_found_}, 10 * tolerance_);
    last_found_ = found;
    surround(found);
  }

  double tolerance_;
  double share_;
  std::vector<Candidate> vertices_;
  Candidate last_found_;
  bool renewed_ = false;  ///< the vertices have moved, and their costs are unknown
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Search> make_nelder_mead(SearchSettings settings) {
  const auto starter = [tolerance = settings.tolerance](std::vector<double> start) {
    return std::make_unique<Simplex>(std::move(start), tolerance);
  };
  return std::make_unique<MultiStart>(std::move(settings), Simplex::trials, false, starter);
}

}  // namespace manyleaf
