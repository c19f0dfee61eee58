// The file that `manyleaf calibrate` writes; docs/calibration.md describes it.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/study/calibration.hpp"
#include "host/study/study_file.hpp"

namespace manyleaf {
namespace {

template <class Range, class Projection>
std::vector<double> column_of(const Range& rows, Projection projection) {
  std::vector<double> column;
  column.reserve(std::size(rows));
  for (const auto& row : rows) {
    const double value = std::invoke(projection, row);
    column.push_back(std::isfinite(value) ? value : std::nan(""));
  }
  return column;
}

/// The best set is member 0, and the sample follows it.
void write_sample(const StudyFile& file, const Study& study, const Searched& searched,
                  const std::string& cost_meaning) {
  std::vector<Candidate> candidates{searched.best};
  candidates.insert(candidates.end(), searched.sample.begin(), searched.sample.end());
  file.add_members(study, members_at(study, candidates), std::vector<int>(candidates.size()));
  file.add("cost", {"member"}, column_of(candidates, &Candidate::cost), cost_meaning, "");
  std::vector<double> weights{0};
  weights.insert(weights.end(), searched.weights.begin(), searched.weights.end());
  file.add("weight", {"member"}, weights, "weight in the sample; the best set, member 0, is no part of it", "1");
  if (searched.chains == 0) return;
  std::vector<double> chains{std::nan("")};
  for (std::size_t chain = 0; chain < searched.chains; ++chain)
    chains.insert(chains.end(), searched.sample.size() / searched.chains, chain);
  file.add("chain", {"member"}, chains, "the Markov chain of the draw, from 0", "1");
  file.attributes().set("acceptance", searched.acceptance);
}

void write_parameters(const StudyFile& file, const Study& study, const Calibrated& calibrated) {
  using Row = Calibration::Parameter;
  const auto& rows = calibrated.summary.parameters;
  const auto add = [&](const std::string& name, const std::vector<double>& values, std::string_view meaning) {
    file.add("parameter_" + name, {"parameter"}, values, meaning, "");
  };
  add("before", column_of(rows, &Row::before), "value in the experiment's files");
  add("best", column_of(rows, &Row::best), "value in the best set");
  if (!calibrated.searched.sample.empty()) {
    add("low", column_of(rows, [](const Row& row) { return row.sample.low; }), "5 % quantile of the sample");
    add("median", column_of(rows, [](const Row& row) { return row.sample.value; }), "median of the sample");
    add("high", column_of(rows, [](const Row& row) { return row.sample.high; }), "95 % quantile of the sample");
  }
  if (calibrated.searched.chains > 0) {
    add("r_hat", column_of(rows, &Row::r_hat), "split R-hat of the chains");
    add("effective_size", column_of(rows, &Row::effective_size), "effective sample size of the chains");
  }

  const auto by_parameter = [&](const Samples& members) {
    std::vector<double> table;
    for (std::size_t dimension = 0; dimension < rows.size(); ++dimension) {
      std::ranges::copy(study.values_of(members, dimension), std::back_inserter(table));
    }
    return table;
  };
  if (study.truth().count > 0) add("truth", by_parameter(study.truth()), "value that made the observations");

  constexpr std::size_t draws = 2048;
  const auto prior =
      sampled_design(study.simulation().parameters(), study.experiment().priors, Sampling::sobol, draws, 0);
  file.add_dimension("draw", draws);
  file.add("prior_value", {"parameter", "draw"}, by_parameter(prior->members(0, draws)), "draws from the prior", "");

  const auto& trials = calibrated.searched.trials;
  file.add_dimension("trial", trials.size());
  file.add("trial_value", {"parameter", "trial"}, by_parameter(members_at(study, trials)),
           "members from all over the search", "");
  file.add("trial_cost", {"trial"}, column_of(trials, &Candidate::cost), "their costs", "");

  std::vector<double> moved;
  for (std::size_t dimension = 0; dimension < rows.size(); ++dimension) {
    const std::vector<double> values = study.values_of(calibrated.profiles.members, dimension);
    std::copy_n(&values[dimension * Profiles::points_each], Profiles::points_each, std::back_inserter(moved));
  }
  file.add_dimension("profile", Profiles::points_each);
  file.add("profile_value", {"parameter", "profile"}, moved, "one parameter of the best set, moved across its range",
           "");
  file.add("profile_cost", {"parameter", "profile"}, calibrated.profiles.costs, "the cost there", "");
}

void write_stages(const StudyFile& file, const std::vector<Searched::Stage>& stages) {
  using Stage = Searched::Stage;
  file.add_dimension("batch", stages.size());
  file.add("batch_members", {"batch"}, column_of(stages, &Stage::members), "members run up to the end of the batch",
           "1");
  file.add("batch_least_cost", {"batch"}, column_of(stages, &Stage::least_cost), "least cost so far", "");
  file.add("batch_median_cost", {"batch"}, column_of(stages, &Stage::median_cost), "median cost of the batch", "");
}

/// [period][stage][score]
std::vector<double> score_table(const Study& study, const Compared& series, const Prediction& prediction) {
  std::vector<double> table;
  for (const int period : {Compared::calibration, Compared::validation}) {
    for (const auto* values : {&prediction.before, &prediction.best, &prediction.own_spinup}) {
      const std::vector absent(prediction.best.size(), std::nan(""));
      const Scores scores = score_windows(study, series, period, values->empty() ? absent : *values);
      table.insert(table.end(), {static_cast<double>(scores.count), scores.r_squared, scores.rmse, scores.nrmse,
                                 scores.nse, scores.bias, scores.kge});
    }
  }
  return table;
}

void write_prediction(const StudyFile& file, const Study& study, const Compared& series, const Prediction& prediction) {
  const Observed& observed = series.observed;
  const TimeAxis time = study.simulation(series.site).time();
  const std::string axis = series.name + "_time";
  file.add_dimension(axis, observed.windows.steps.size());
  const auto start_of = [&](Steps steps) {
    return time.first_day + static_cast<double>(steps.first) / time.steps_per_day;
  };
  file.add(axis, {axis}, column_of(observed.windows.steps, start_of), "start of the time that a value stands for",
           fmt::format("days since {:04}-01-01 00:00:00", time.first_year))
      .set("calendar", "noleap");

  const auto add = [&](const std::string& suffix, const std::vector<double>& values, std::string_view meaning,
                       StudyFile::Dimensions dimensions = {}) {
    dimensions.insert(dimensions.begin(), axis);
    if (!values.empty()) file.add(series.name + suffix, dimensions, values, meaning, observed.unit);
  };
  const auto variable = file.add(series.name + "_observed", {axis}, observed.windows.values,
                                 study.output_of(series).meaning, observed.unit);
  variable.set("series", series.name);
  variable.set("source", observed.source);
  file.add_flags(series.name + "_period", axis, series.periods, "what the observation is used for",
                 Words(Compared::period_names.begin(), Compared::period_names.end()));
  add("_before", prediction.before, "with the parameters of the experiment's files");
  add("_best", prediction.best, "with the best set");
  add("_own_spinup", prediction.own_spinup, "with the best set, after a spin-up of its own");
  add("_quantiles", prediction.quantiles, "quantiles across the sample", {"quantile"});
  add("_predictive", prediction.predictive, "quantiles of what would be observed", {"quantile"});
  add("_filled", prediction.filled, "observed, with the best set's values in the gaps");
  if (!prediction.cumulative.empty()) {
    const std::string& rate = study.output_of(series).unit;
    file.add(series.name + "_cumulative", {axis}, prediction.cumulative, "running sum of the gap-filled series",
             rate.substr(0, rate.rfind(" d-1")));
  }
  file.add(series.name + "_scores", {"period", "stage", "score"}, score_table(study, series, prediction),
           "scores against the observations", "");
}

}  // namespace

void write_calibration(StudyFile& file, const Study& study, const CalibrationPlan& plan, const Calibrated& calibrated) {
  const Calibration& summary = calibrated.summary;
  const netcdf::Attributes attributes = file.attributes();
  attributes.set("method", summary.method);
  attributes.set("objective", summary.objective);
  attributes.set("cost_before", summary.cost_before);
  attributes.set("converged", summary.converged ? 1 : 0);
  attributes.set("warnings", as_lines(summary.warnings));

  write_sample(file, study, calibrated.searched, describe_cost(plan));
  write_parameters(file, study, calibrated);
  write_stages(file, calibrated.searched.stages);
  file.add_dimension("quantile", Prediction::levels.size());
  file.add("quantile", {"quantile"}, {Prediction::levels.begin(), Prediction::levels.end()}, "share that lies below",
           "1");
  file.add_labels("period", "which observations are scored", Words{"calibration", "validation"});
  file.add_labels("stage", "which parameters are scored", Words{"before", "best", "own_spinup"});
  file.add_labels("score", "the measure of fit", Words{"count", "r_squared", "rmse", "nrmse", "nse", "bias", "kge"});
  for (std::size_t which = 0; which < calibrated.predictions.size(); ++which) {
    write_prediction(file, study, study.compared()[which], calibrated.predictions[which]);
  }
  file.finish();
}

}  // namespace manyleaf
