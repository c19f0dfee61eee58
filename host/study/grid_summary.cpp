#include "host/study/grid_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "host/study/noise.hpp"

namespace manyleaf {
namespace {

/// Of the finite values; NaN if there are none.
template <class Row, class Projection>
double median_of(const std::vector<Row>& rows, Projection projection) {
  std::vector<double> values;
  for (const Row& row : rows) {
    if (const double value = std::invoke(projection, row); std::isfinite(value)) values.push_back(value);
  }
  std::ranges::sort(values);
  return quantile_of_sorted(values, 0.5);
}

template <class Stage>
Scores median_scores(const std::vector<Calibration::Score>& cells, Stage stage) {
  Scores medians;
  for (const Calibration::Score& cell : cells) medians.count += std::invoke(stage, cell).count;
  for (const auto field :
       {&Scores::r_squared, &Scores::rmse, &Scores::nrmse, &Scores::nse, &Scores::bias, &Scores::kge})
    medians.*field = median_of(cells, [&](const Calibration::Score& cell) { return std::invoke(stage, cell).*field; });
  return medians;
}

}  // namespace

GridSummary::GridSummary(const Study& study)
    : study_(study), dimensions_(study.map().dimensions()), scores_(2 * study.compared().size()) {}

void GridSummary::add(const Fitted& fitted) {
  const Searched& searched = fitted.searched;
  cells_.push_back(
      {fitted.cost_before, searched.best.cost, static_cast<double>(searched.sample.size()), searched.converged});
  for (std::size_t at = 0; at < dimensions_.size(); ++at) {
    Dimension& dimension = dimensions_[at];
    dimension.cells.push_back(fitted.parameters[at]);
    const Verdict verdict = fitted.verdicts[at];
    if (verdict != Verdict::constrained) ++(verdict == Verdict::not_constrained ? dimension.loose : dimension.bounded);
    if (fitted.is_unmixed(at)) ++dimension.unmixed;
  }
}

void GridSummary::add(std::span<const Prediction> predictions) {
  ++predicted_;
  auto next = scores_.begin();
  for (std::size_t which = 0; which < predictions.size(); ++which) {
    for (const int period : {Compared::calibration, Compared::validation}) {
      Calibration::Score row = score_period(study_, study_.compared()[which], period, predictions[which]);
      if (row.best.count > 0) next->push_back(std::move(row));
      ++next;
    }
  }
}

void GridSummary::sum_up_searches(Calibration& summary) const {
  using Row = Calibration::Parameter;
  summary.cost_before = median_of(cells_, &Cell::cost_before);
  summary.cost = median_of(cells_, &Cell::cost);
  summary.converged = std::ranges::all_of(cells_, &Cell::converged);
  summary.sample_size = std::lround(median_of(cells_, &Cell::sample_size));
  Words bounded, loose, unmixed;
  for (const Dimension& dimension : dimensions_) {
    Row& row = summary.parameters.emplace_back(dimension.cells.front());
    for (const auto field : {&Row::best, &Row::r_hat, &Row::effective_size})
      row.*field = median_of(dimension.cells, field);
    for (const auto field : {&Estimate::value, &Estimate::low, &Estimate::high})
      row.sample.*field = median_of(dimension.cells, [&](const Row& cell) { return cell.sample.*field; });
    const auto name_in = [&](Words& names, std::size_t cells) {
      if (cells > 0) names.push_back(fmt::format("{} ({} of {} cells)", row.name, cells, cells_.size()));
    };
    name_in(bounded, dimension.bounded);
    name_in(loose, dimension.loose);
    name_in(unmixed, dimension.unmixed);
  }
  warn_of_parameters(bounded, loose, unmixed, summary.warnings);
}

void GridSummary::sum_up_scores(Calibration& summary) const {
  using Score = Calibration::Score;
  summary.cells = predicted_;
  for (const std::vector<Score>& cells : scores_) {
    if (cells.empty()) continue;
    Score& row = summary.scores.emplace_back(cells.front());
    row.before = median_scores(cells, &Score::before);
    row.best = median_scores(cells, &Score::best);
    if (row.own_spinup)
      row.own_spinup = median_scores(cells, [](const Score& cell) { return cell.own_spinup.value_or(Scores()); });
  }
}

void warn_of_parameters(const Words& bounded, const Words& loose, const Words& unmixed, Words& warnings) {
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

}  // namespace manyleaf
