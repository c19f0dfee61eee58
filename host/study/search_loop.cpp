#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/analysis/calibration/de_mcz.hpp"
#include "host/analysis/calibration/optimisers.hpp"
#include "host/study/calibration.hpp"
#include "host/study/noise.hpp"

namespace manyleaf {
namespace {

std::unique_ptr<Search> make_search(const CalibrationPlan& plan) {
  using enum CalibrationPlan::Method;
  if (plan.method == sce_ua) return make_sce_ua(plan.search);
  if (plan.method == nelder_mead) return make_nelder_mead(plan.search);
  // A model's days switch on thresholds, which a finer step would see in place of the slope.
  if (plan.method == levenberg_marquardt) return make_levenberg_marquardt(plan.search, 0.01);
  if (plan.method == glue) return std::make_unique<Glue>(plan.search, plan.glue);
  if (plan.method == de_mcz) return std::make_unique<DeMcz>(plan.search);
  return make_cma_es(plan.search);
}

/// Follows a search: its course by batch, and some of its members.
class Trace {
 public:
  /// Takes a batch that the search is about to be told.
  void add(const Search& search, std::span<const double> points, const Journal::Entry& entry, CostFunction::Form form) {
    const std::size_t dimensions = search.settings().dimensions;
    const std::size_t members = entry.statuses.size();
    const std::size_t width = entry.values.size() / members;
    std::vector<double> costs;
    for (std::size_t member = 0; member < members; ++member) {
      const auto own = std::span(entry.values).subspan(member * width, width);
      const double cost =
          form == CostFunction::Form::costs ? own[0] : std::inner_product(own.begin(), own.end(), own.begin(), 0.0);
      if (std::isfinite(cost)) costs.push_back(cost);
      offer(points.subspan(member * dimensions, dimensions), cost, search.evaluations() + member);
    }
    std::ranges::sort(costs);
    const double least = std::fmin(search.best().cost, quantile_of_sorted(costs, 0));
    stages.push_back({static_cast<double>(search.evaluations() + members), least, quantile_of_sorted(costs, 0.5)});
  }

  std::vector<Searched::Stage> stages;
  std::vector<Candidate> trials;

 private:
  /// Reservoir sampling, which gives each member the same chance however long the search goes on.
  void offer(std::span<const double> point, double cost, std::size_t earlier) {
    constexpr std::size_t most_trials = 4000;
    const std::size_t place = earlier < most_trials ? earlier : random_.below(earlier + 1);
    if (place >= most_trials) return;
    if (place == trials.size()) trials.emplace_back();
    trials[place] = {{point.begin(), point.end()}, cost};
  }

  Random random_{0};
};

void take_sample(const Search& search, Searched& searched) {
  if (const auto* glue = dynamic_cast<const Glue*>(&search)) {
    auto [candidates, weights] = glue->sample();
    searched.sample = std::move(candidates);
    searched.weights = std::move(weights);
  } else if (const auto* sampler = dynamic_cast<const DeMcz*>(&search)) {
    for (const auto& chain : sampler->chains())
      searched.sample.insert(searched.sample.end(), chain.begin(), chain.end());
    // A chain that has yet to find a member that succeeds is no part of the posterior.
    const auto has_cost = [](const Candidate& draw) { return std::isfinite(draw.cost); };
    const auto sound = static_cast<double>(std::ranges::count_if(searched.sample, has_cost));
    for (const Candidate& draw : searched.sample) searched.weights.push_back(has_cost(draw) ? 1 / sound : 0);
    searched.chains = sampler->chains().size();
    searched.acceptance = sampler->acceptance();
    for (std::size_t dimension = 0; dimension < search.settings().dimensions; ++dimension) {
      searched.diagnostics.push_back(sampler->diagnose(dimension));
    }
  }
}

}  // namespace

CostFunction::CostFunction(Study& study, Objective objective) : study_(study), objective_(objective) {
  for (const Compared& series : study.compared()) {
    const Target& target =
        targets_.emplace_back(study.target(series, Compared::calibration, objective == Objective::logarithmic));
    const auto refuse = [&](std::string_view problem) {
      series.observed.entry.fail(fmt::format("the observations of {} {}.", series.name, problem));
    };
    if (target.size() == 0) refuse("all lie outside the period of calibration. Change `period` or `validation`");
    if ((objective == Objective::nse || objective == Objective::kge) && target.moments().variance == 0) {
      refuse("never vary in the period of calibration, so they have no efficiency. Set objective = \"rmse\"");
    }
    const bool divides_by_mean =
        objective == Objective::kge ||
        (study.compared().size() > 1 && (objective == Objective::instantaneous || objective == Objective::cumulative));
    if (divides_by_mean && target.moments().mean == 0)
      refuse("have a mean of 0, by which this objective divides. Choose another");
  }
}

Journal::Entry CostFunction::operator()(const Samples& members, Form form) const {
  std::vector<Request> requests;
  std::vector<WeightedFit> parts;
  for (const Compared& series : study_.compared()) {
    requests.push_back({series.site,
                        {.output = series.observed.output, .keeps_values = form == Form::residuals},
                        &targets_[requests.size()]});
    parts.push_back({{}, series.observed.weight, study_.output_of(series).is_soil_respiration});
  }
  const Answer answer = study_.run(members, requests);
  Journal::Entry entry{answer.status};
  for (std::size_t member = 0; member < members.count; ++member) {
    for (std::size_t which = 0; which < parts.size(); ++which)
      parts[which].fit = targets_[which].fit(answer.of(member, which));
    if (form == Form::residuals) {
      append_residuals(parts, entry.values);
    } else {
      entry.values.push_back(cost(objective_, parts));
    }
  }
  return entry;
}

Searched run_search(Study& study, const CalibrationPlan& plan, const CostFunction& cost_of, Journal& journal) {
  const auto form = plan.method == CalibrationPlan::Method::levenberg_marquardt ? CostFunction::Form::residuals
                                                                                : CostFunction::Form::costs;
  const std::unique_ptr<Search> search = make_search(plan);
  Trace trace;
  while (!search->finished()) {
    const std::span<const double> points = search->ask();
    std::optional<Journal::Entry> entry = journal.replay(points);
    if (!entry) {
      entry = cost_of(study.map().members(points), form);
      journal.append(plan.search.batch, points, *entry);
    }
    trace.add(*search, points, *entry, form);
    search->tell(entry->values);
    study.count(entry->statuses);
  }
  if (search->best().point.empty()) {
    journal.remove();
    const auto failures = study.effort().failures;
    throw std::runtime_error(
        study.census().front() == 0
            ? fmt::format("every member failed: {}.", describe_failures(failures))
            : "no member has a cost, as when a constant output has no KGE. Choose another objective.");
  }
  Searched searched{search->best(), search->converged(), std::move(trace.stages), std::move(trace.trials)};
  take_sample(*search, searched);
  return searched;
}

Samples members_at(const Study& study, std::span<const Candidate> candidates) {
  std::vector<double> points;
  for (const Candidate& candidate : candidates)
    points.insert(points.end(), candidate.point.begin(), candidate.point.end());
  return study.map().members(points);
}

std::vector<Candidate> resample(const Searched& searched, std::size_t count) {
  std::vector<Candidate> drawn;
  double reached = 0;
  for (std::size_t at = 0; at < searched.sample.size(); ++at) {
    reached += searched.weights[at] * static_cast<double>(count);
    while (drawn.size() < count && static_cast<double>(drawn.size()) + 0.5 < reached)
      drawn.push_back(searched.sample[at]);
  }
  return drawn;
}

}  // namespace manyleaf
