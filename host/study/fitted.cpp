#include "host/study/fitted.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/base/parallel.hpp"
#include "host/study/noise.hpp"

namespace manyleaf {
namespace {

Samples moved_across(const Study& study, const Candidate& best) {
  std::vector<Candidate> moved;
  for (std::size_t dimension = 0; dimension < best.point.size(); ++dimension) {
    for (std::size_t at = 0; at < Profiles::points_each; ++at) {
      moved.emplace_back(best).point[dimension] = static_cast<double>(at) / (Profiles::points_each - 1);
    }
  }
  return members_at(study, moved);
}

Estimate central_range(std::vector<double> values) {
  std::ranges::sort(values);
  return {quantile_of_sorted(values, 0.5), quantile_of_sorted(values, 0.05), quantile_of_sorted(values, 0.95)};
}

/// Whether moving a parameter alone across its whole range leaves the cost much as it is.
bool is_flat(const Fitted& fitted, Objective objective, std::size_t dimension) {
  const double best = fitted.searched.best.cost;
  // A fall of 2 in the log-likelihood bounds the usual 95 % interval.
  const double slight = objective == Objective::likelihood ? 2 : 0.01 * std::abs(best);
  const auto costs = std::span(fitted.profiles.costs).subspan(dimension * Profiles::points_each, Profiles::points_each);
  return std::ranges::all_of(costs, [&](double cost) { return std::abs(cost - best) <= slight; });
}

Verdict verdict_on(const Fitted& fitted, Objective objective, std::span<const Candidate> drawn, std::size_t dimension) {
  // On the cube every prior is uniform, and its central 90 % are 0.9 wide.
  std::vector<double> coordinates(drawn.size());
  std::ranges::transform(drawn, coordinates.begin(), [&](const Candidate& one) { return one.point[dimension]; });
  const auto [median, low, high] = central_range(coordinates);
  if (drawn.empty() ? is_flat(fitted, objective, dimension) : high - low > 0.8) return Verdict::not_constrained;
  const double place = drawn.empty() ? fitted.searched.best.point[dimension] : median;
  if (std::min(place, 1 - place) >= (drawn.empty() ? 0.01 : 0.05)) return Verdict::constrained;
  return place < 0.5 ? Verdict::at_lower_bound : Verdict::at_upper_bound;
}

void summarise_parameters(const Study& study, Objective objective, Fitted& fitted) {
  const Searched& searched = fitted.searched;
  constexpr std::size_t enough = 10'000;
  const std::vector<Candidate> drawn = resample(searched, enough);
  const Samples sample = members_at(study, drawn);
  const Samples best = members_at(study, {&searched.best, 1});
  for (std::size_t dimension = 0; dimension < study.map().dimensions(); ++dimension) {
    const Parameter& parameter = study.parameter(dimension);
    auto& row = fitted.parameters.emplace_back(Calibration::Parameter{
        parameter.name, parameter.unit, parameter.value, study.values_of(best, dimension).front(),
        central_range(study.values_of(sample, dimension))});
    if (searched.chains > 0) {
      row.r_hat = searched.diagnostics[dimension].r_hat;
      row.effective_size = searched.diagnostics[dimension].effective_size;
    }
    fitted.verdicts.push_back(verdict_on(fitted, objective, drawn, dimension));
  }
}

}  // namespace

Journal::Entry try_files(const CostFunction& cost_of, std::span<const Problem> problems) {
  std::vector<Query> queries;
  queries.reserve(problems.size());
  for (const Problem& problem : problems) queries.push_back({&problem, Samples()});
  return cost_of(queries);
}

std::vector<Fitted> assess(const Campaign& campaign, Objective objective, const CostFunction& cost_of,
                           std::span<const Problem> problems, std::vector<Searched> searched) {
  const Study& study = campaign.study();
  const std::vector<double> before = try_files(cost_of, problems).values;
  std::vector<Query> queries;
  queries.reserve(problems.size());
  for (std::size_t at = 0; at < problems.size(); ++at)
    queries.push_back({&problems[at], moved_across(study, searched[at].best)});
  const std::vector<double> costs = cost_of(queries).values;

  std::vector<Fitted> all;
  const double* next = costs.data();
  for (std::size_t at = 0; at < problems.size(); ++at) {
    const double* first = std::exchange(next, next + queries[at].samples.count);
    all.push_back({std::move(searched[at]), before[at], {std::move(queries[at].samples), {first, next}}});
  }
  parallel_for(all.size(), campaign.runner().backend().threads(), [&](std::size_t at, int) {
    if (all[at].has_best()) summarise_parameters(study, objective, all[at]);
  });
  return all;
}

}  // namespace manyleaf
