#include "host/analysis/calibration/search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "host/design/points.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {

Search::Answers Search::Answers::part(std::size_t first, std::size_t count) const {
  const std::size_t width = residuals.size() / candidates.size();
  return {candidates.subspan(first, count), residuals.subspan(first * width, count * width)};
}

Search::Search(SearchSettings settings) : settings_(std::move(settings)), random_(~settings_.seed) {
  constexpr std::size_t largest_batch = 10'000'000;
  if (settings_.dimensions == 0) throw InputError("a calibration needs at least one parameter that is free to vary.");
  if (settings_.batch == 0 || settings_.batch > largest_batch)
    throw InputError("a calibration's batch must have from 1 to 10000000 members.");
  if (settings_.evaluations == 0 || settings_.evaluations > limits::members)
    throw InputError("a calibration must be allowed from 1 to 1000000000 members.");
  if (!(settings_.tolerance >= 0 && settings_.tolerance < 1))
    throw InputError("a calibration's tolerance must be at least 0 and below 1.");
  if (!settings_.start.empty() && (settings_.start.size() != settings_.dimensions || !is_in_cube(settings_.start))) {
    throw std::invalid_argument("the start of a search is not a point of its cube");
  }
}

std::span<const double> Search::ask() {
  if (asked_.empty()) {
    for (const auto& point : propose()) {
      for (const double coordinate : point) asked_.push_back(std::clamp(coordinate, 0.0, 1.0));
    }
  }
  return asked_;
}

void Search::tell(std::span<const double> values) {
  const std::size_t dimensions = settings_.dimensions;
  std::vector<Candidate> candidates(ask().size() / dimensions);
  const std::size_t width = takes_residuals() && !values.empty() ? values.size() / candidates.size() : 1;
  if (values.size() != width * candidates.size()) throw std::invalid_argument("the values told do not match the batch");

  for (std::size_t at = 0; at < candidates.size(); ++at) {
    const auto own = values.subspan(at * width, width);
    const double cost = takes_residuals() ? std::inner_product(own.begin(), own.end(), own.begin(), 0.0) : own[0];
    const auto point = std::span(asked_).subspan(at * dimensions, dimensions);
    candidates[at].point.assign(point.begin(), point.end());
    if (std::isfinite(cost)) {
      candidates[at].cost = cost;
    } else {
      ++failures_;
    }
    if (candidates[at].cost < best_.cost) best_ = candidates[at];
  }
  evaluations_ += candidates.size();
  asked_.clear();
  learn({candidates, takes_residuals() ? values : std::span<const double>()});
}

std::vector<double> Search::random_point() {
  std::vector<double> point(settings_.dimensions);
  for (double& coordinate : point) coordinate = random_.uniform();
  return point;
}

Search::Points Search::starting_points(std::size_t count) const {
  const UnitPoints sobol(Sampling::sobol, settings_.dimensions, count, settings_.seed);
  Points points(count, std::vector<double>(settings_.dimensions));
  for (std::size_t index = 0; index < count; ++index) sobol.fill(index, points[index]);
  if (!settings_.start.empty()) points.front() = settings_.start;
  return points;
}

}  // namespace manyleaf
