#include "host/analysis/calibration/multi_start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace manyleaf {

MultiStart::MultiStart(SearchSettings given, std::size_t points_each, bool takes_residuals, Starter starter)
    : Search(std::move(given)), takes_residuals_(takes_residuals), starter_(std::move(starter)) {
  for (auto& start : starting_points(std::max<std::size_t>(1, settings().batch / points_each))) {
    slots_.push_back({starter_(std::move(start))});
  }
}

bool MultiStart::converged() const {
  return std::isfinite(least_cost_) && std::ranges::none_of(slots_, &Slot::awaited);
}

Search::Points MultiStart::propose() {
  Points batch;
  for (Slot& slot : slots_) {
    Points own = slot.descent->propose();
    slot.asked = own.size();
    std::ranges::move(own, std::back_inserter(batch));
  }
  return batch;
}

void MultiStart::learn(const Answers& answers) {
  std::size_t first = 0;
  for (Slot& slot : slots_) {
    const Answers own = answers.part(first, slot.asked);
    first += slot.asked;
    for (const Candidate& candidate : own.candidates) {
      slot.awaited = slot.awaited || candidate.cost < least_cost_;
      least_cost_ = std::min(least_cost_, candidate.cost);
    }
    slot.descent->learn(own);
    if (slot.descent->has_ended()) slot = {.descent = starter_(random_point()), .awaited = false};
  }
}

}  // namespace manyleaf
