#include "host/study/calibration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/study/noise.hpp"

namespace manyleaf {
namespace {

Profiles profile(const Study& study, const CostFunction& cost_of, const Candidate& best) {
  std::vector<Candidate> moved;
  for (std::size_t dimension = 0; dimension < best.point.size(); ++dimension) {
    for (std::size_t at = 0; at < Profiles::points_each; ++at) {
      moved.emplace_back(best).point[dimension] = static_cast<double>(at) / (Profiles::points_each - 1);
    }
  }
  Profiles profiles{members_at(study, moved)};
  profiles.costs = cost_of(profiles.members).values;
  return profiles;
}

Estimate central_range(std::vector<double> values) {
  std::ranges::sort(values);
  return {quantile_of_sorted(values, 0.5), quantile_of_sorted(values, 0.05), quantile_of_sorted(values, 0.95)};
}

/// Whether moving a parameter alone across its whole range leaves the cost much as it is.
bool is_flat(const Calibrated& calibrated, Objective objective, std::size_t dimension) {
  const double best = calibrated.searched.best.cost;
  // A fall of 2 in the log-likelihood bounds the usual 95 % interval.
  const double slight = objective == Objective::likelihood ? 2 : 0.01 * std::abs(best);
  const auto costs =
      std::span(calibrated.profiles.costs).subspan(dimension * Profiles::points_each, Profiles::points_each);
  return std::ranges::all_of(costs, [&](double cost) { return std::abs(cost - best) <= slight; });
}

void summarise_parameters(const Study& study, const CalibrationPlan& plan, Calibrated& calibrated) {
  const Searched& searched = calibrated.searched;
  constexpr std::size_t enough = 10'000;
  const std::vector<Candidate> drawn = resample(searched, enough);
  const Samples sample = members_at(study, drawn);
  const Samples best = members_at(study, {&searched.best, 1});
  Words loose, bounded, unmixed;
  for (std::size_t dimension = 0; dimension < study.map().dimensions(); ++dimension) {
    const Parameter& parameter = study.parameter(dimension);
    auto& row = calibrated.summary.parameters.emplace_back(Calibration::Parameter{
        parameter.name, parameter.unit, parameter.value, study.values_of(best, dimension).front(),
        central_range(study.values_of(sample, dimension))});
    if (searched.chains > 0) {
      row.r_hat = searched.diagnostics[dimension].r_hat;
      row.effective_size = searched.diagnostics[dimension].effective_size;
      if (!(row.r_hat < 1.1)) unmixed.push_back(parameter.name);
    }

    // On the cube every prior is uniform, and its central 90 % are 0.9 wide.
    std::vector<double> coordinates(drawn.size());
    std::ranges::transform(drawn, coordinates.begin(), [&](const Candidate& one) { return one.point[dimension]; });
    const auto [median, low, high] = central_range(coordinates);
    const double place = drawn.empty() ? searched.best.point[dimension] : median;
    if (drawn.empty() ? is_flat(calibrated, plan.objective, dimension) : high - low > 0.8) {
      loose.push_back(parameter.name);
    } else if (std::min(place, 1 - place) < (drawn.empty() ? 0.01 : 0.05)) {
      bounded.push_back(fmt::format("{} ({})", parameter.name, place < 0.5 ? "lower" : "upper"));
    }
  }

  Words& warnings = calibrated.summary.warnings;
  if (!bounded.empty()) {
    warnings.push_back(fmt::format(
        "At a bound: {}. The range is too narrow, or the value makes up for a fault elsewhere.", listed(bounded)));
  }
  if (!loose.empty()) {
    warnings.push_back(
        fmt::format("Not constrained by the data: {}. Fix such a parameter at a published value.", listed(loose)));
  }
  if (!unmixed.empty()) {
    warnings.push_back(fmt::format("The chains have not converged: R-hat is not below 1.1 for {}. Allow more members.",
                                   listed(unmixed)));
  }
}

/// Whether, from March of leap years, daily observations fit the next simulated day clearly better than their own.
bool lags_in_leap_years(const Study& study, const Compared& series, std::span<const double> simulated) {
  const TimeAxis time = study.simulation(series.site).time();
  const Windows& windows = series.observed.windows;
  double own = 0, next = 0, count = 0;
  for (std::size_t at = 0; at + 1 < simulated.size(); ++at) {
    const int day = time.first_day + windows.steps[at].first / time.steps_per_day;
    const bool is_leap = is_valid({time.first_year + day / days_per_year, 2, 29}, Calendar::gregorian);
    if (windows.steps[at].count != time.steps_per_day || std::isnan(windows.values[at])) continue;
    if (!is_leap || month_of(day % days_per_year) < 3) continue;
    own += std::pow(simulated[at] - windows.values[at], 2);
    next += std::pow(simulated[at + 1] - windows.values[at], 2);
    ++count;
  }
  return count >= 100 && next < 0.9 * own;
}

void summarise_scores(const Study& study, Calibrated& calibrated) {
  Calibration& summary = calibrated.summary;
  Words drifting;
  for (std::size_t which = 0; which < calibrated.predictions.size(); ++which) {
    const Compared& series = study.compared()[which];
    const Prediction& prediction = calibrated.predictions[which];
    if (series.observed.entry.find("leap_years") == nullptr && lags_in_leap_years(study, series, prediction.best)) {
      summary.warnings.push_back(
          fmt::format("In leap years {} fits better a day later, as if the weather kept 29 February. If so, set "
                      "leap_years = \"by-day-of-year\".",
                      series.name));
    }
    for (const int period : {Compared::calibration, Compared::validation}) {
      const auto scores = [&](const std::vector<double>& values) {
        return score_windows(study, series, period, values);
      };
      Calibration::Score row{series.name, series.observed.unit, Compared::period_names.at(period),
                             scores(prediction.before), scores(prediction.best)};
      if (row.best.count == 0) continue;
      if (!prediction.own_spinup.empty()) row.own_spinup = scores(prediction.own_spinup);
      summary.scores.push_back(row);
      if (period != Compared::calibration) continue;
      if (row.own_spinup && !(row.own_spinup->rmse <= 1.2 * row.best.rmse)) drifting.push_back(series.name);
      if (row.best.nse < 0) {
        summary.warnings.push_back(
            fmt::format("The best set fits {} worse than the mean of its observations does. Check their unit and sign.",
                        series.name));
      }
    }
  }
  if (!drifting.empty()) {
    summary.warnings.push_back(fmt::format(
        "After a spin-up of its own the best set fits {} clearly worse. Start it from the shared spin-up, or calibrate "
        "with shared_spinup = false.",
        listed(drifting)));
  }
}

}  // namespace

Calibrated run_calibration(Study& study, const CalibrationPlan& plan, Journal& journal) {
  const CostFunction cost_of(study, plan.objective);
  Calibrated calibrated{.searched = run_search(study, plan, cost_of, journal)};
  const Searched& searched = calibrated.searched;
  calibrated.summary = {.method = plan.method_name,
                        .objective = plan.objective_name,
                        .cost = searched.best.cost,
                        .converged = searched.converged,
                        .sample_size = searched.sample.size(),
                        .effort = study.effort()};
  calibrated.summary.cost_before = cost_of(Samples()).values.front();
  calibrated.profiles = profile(study, cost_of, searched.best);
  calibrated.predictions = predict(study, searched);
  if (plan.method == CalibrationPlan::Method::glue && searched.sample.empty()) {
    calibrated.summary.warnings.push_back(
        fmt::format("No member is behavioural: the least cost is {:g}, and the threshold {:g}.", searched.best.cost,
                    plan.glue.threshold));
  }
  summarise_parameters(study, plan, calibrated);
  summarise_scores(study, calibrated);
  return calibrated;
}

}  // namespace manyleaf
