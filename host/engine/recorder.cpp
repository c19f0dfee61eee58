#include "host/engine/recorder.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "host/analysis/scores/target.hpp"
#include "host/base/calendar.hpp"

namespace manyleaf {
namespace {

int row_of(Period period, int step, int steps_per_day) {
  if (period == Period::hour) return step / (steps_per_day / 24);
  const int day = step / steps_per_day;
  if (period == Period::day) return day;
  const int year = day / days_per_year;
  return period == Period::year ? year : 12 * year + month_of(day % days_per_year) - 1;
}

int days_in_row(Period period, std::size_t row) {
  if (is_fine(period)) return 1;
  return period == Period::year ? days_per_year : month_starts.at(row % 12 + 1) - month_starts.at(row % 12);
}

}  // namespace

Recorder::Recorder(std::span<const Output> outputs, std::span<const Formula> formulas, std::span<const Series> wanted,
                   int years, int first_day, int steps_per_day, std::span<const Target> targets)
    : time_{.first_day = first_day, .years = years + (first_day > 0 ? 1 : 0), .steps_per_day = steps_per_day},
      steps_(years * days_per_year * steps_per_day) {
  if (wanted.empty()) return;
  for (const Period period : {Period::day, Period::month, Period::year, Period::hour}) {
    if (period == Period::hour && !time_.has_hours()) continue;
    for (int step = 0; step < steps_; ++step) {
      rows_.push_back(row_of(period, first_day * steps_per_day + step, steps_per_day));
    }
  }
  for (const Series& series : wanted) {
    if (series.target) {
      add_comparison(formulas[series.output], series, targets[*series.target]);
    } else {
      add_series(outputs[series.output].kind, formulas[series.output], series.period);
    }
  }
}

kernels::Probe Recorder::make_probe(const Formula& formula, kernels::Probe::Fold fold, int period) {
  const kernels::Probe probe{.first_term = static_cast<int>(terms_.size()),
                             .numerator_terms = static_cast<int>(formula.numerator.terms.size()),
                             .denominator_terms = static_cast<int>(formula.denominator.terms.size()),
                             .fold = fold,
                             .period = period,
                             .first_column = static_cast<int>(starts_.back())};
  for (const Sum* sum : {&formula.numerator, &formula.denominator}) {
    terms_.insert(terms_.end(), sum->terms.begin(), sum->terms.end());
  }
  return probe;
}

void Recorder::add_series(Output::Kind kind, const Formula& formula, Period period) {
  using Fold = kernels::Probe::Fold;
  if (period == Period::hour && !time_.has_hours()) throw std::logic_error("this model's steps make no hours");
  const bool last = (period == Period::day && time_.steps_per_day == 1) ||
                    (kind == Output::Kind::running && formula.summed == Formula::Summed::no);
  const bool mean = !last && (kind == Output::Kind::state || (kind == Output::Kind::flux && period == Period::month));
  probes_.push_back(make_probe(formula, last ? Fold::last : Fold::sum, static_cast<int>(period)));
  // Rates are per day. An hour has their mean, unless they add up to a running total.
  const double rows_per_day = period == Period::hour && formula.summed == Formula::Summed::no ? 24 : 1;
  finishing_.push_back({period, mean, last ? 1 : rows_per_day / time_.steps_per_day, formula.summed});
  starts_.push_back(starts_.back() + time_.length(period));
}

void Recorder::add_comparison(const Formula& formula, const Series& series, const Target& target) {
  kernels::Comparison comparison = target.comparison();
  comparison.probe = make_probe(formula, comparison.probe.fold, static_cast<int>(rows_.size() / steps_));
  comparison.first_observation = static_cast<int>(observations_.size());
  comparison.keeps_values = series.keeps_values;
  if (formula.summed != Formula::Summed::no) {
    comparison.summed_steps =
        formula.summed == Formula::Summed::since_start ? steps_ : days_per_year * time_.steps_per_day;
  }
  comparisons_.push_back(comparison);

  for (kernels::Observation observation : target.observations()) {
    if (comparison.summed_steps > 0) observation.scale /= time_.steps_per_day;  // it sums rates per day
    observations_.push_back(observation);
  }
  const int lead = (days_per_year - time_.first_day) % days_per_year * time_.steps_per_day;
  const std::size_t first_row = rows_.size();
  rows_.resize(first_row + steps_, -1);
  for (std::size_t index = 0; index < target.size(); ++index) {
    const auto [first, count] = target.measurements()[index].steps;
    if (lead + first + count > steps_) throw std::logic_error("an observation lies past the end of the run");
    std::fill_n(&rows_[first_row + lead + first], count, static_cast<int>(index));
  }
  finishing_.emplace_back();
  starts_.push_back(starts_.back() + Target::sum_count + (series.keeps_values ? target.size() : 0));
}

kernels::Recording Recorder::recording() const {
  return {.probes = probes_.data(),
          .probe_count = static_cast<int>(probes_.size()),
          .terms = terms_.data(),
          .term_count = static_cast<int>(terms_.size()),
          .rows = rows_.data(),
          .period_count = rows_.empty() ? 0 : static_cast<int>(rows_.size() / steps_),
          .column_count = static_cast<int>(starts_.back()),
          .comparisons = comparisons_.data(),
          .comparison_count = static_cast<int>(comparisons_.size()),
          .observations = observations_.data(),
          .observation_count = static_cast<int>(observations_.size())};
}

bool Recorder::reads(int first, int end) const {
  const auto within = [&](int field) { return field >= first && field < end; };
  return std::ranges::any_of(terms_, [&](const kernels::Term& term) {
    return within(term.field) || within(term.factor) || within(term.second_factor);
  });
}

Results Recorder::make_results(std::size_t members) const {
  return {std::vector<int>(members), std::vector<int>(members), starts_, std::vector<double>(members * starts_.back())};
}

void Recorder::finish(std::span<double> row) const {
  for (std::size_t series = 0; series < finishing_.size(); ++series) {
    const auto& [period, mean, scale, summed] = finishing_[series];
    const auto values = row.subspan(starts_[series], starts_[series + 1] - starts_[series]);
    if (scale != 1) {
      for (double& value : values) value *= scale;
    }
    if (mean) {
      for (std::size_t index = 0; index < values.size(); ++index) values[index] /= days_in_row(period, index);
    }
    if (summed == Formula::Summed::no) continue;
    const std::size_t length =
        summed == Formula::Summed::since_start ? values.size() : TimeAxis{.years = 1}.length(period);
    for (std::size_t first = 0; first < values.size(); first += length) {
      const auto stretch = values.subspan(first, length);
      std::partial_sum(stretch.begin(), stretch.end(), stretch.begin());
    }
  }
}

}  // namespace manyleaf
