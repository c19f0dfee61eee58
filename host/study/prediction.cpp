#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/analysis/scores/likelihood.hpp"
#include "host/analysis/scores/scores.hpp"
#include "host/study/calibration.hpp"
#include "host/study/noise.hpp"

namespace manyleaf {
namespace {

constexpr std::size_t most_band_members = 512;

/// Of the values of every window, those that have an observation in a period.
std::vector<double> observed_among(const Compared& series, int period, std::span<const double> values) {
  std::vector<double> picked;
  for (std::size_t window = 0; window < values.size(); ++window) {
    if (series.periods[window] == period && !std::isnan(series.observed.windows.values[window]))
      picked.push_back(values[window]);
  }
  return picked;
}

void append_quantiles(std::vector<double>& values, std::vector<double>& table) {
  std::ranges::sort(values);
  for (const double level : Prediction::levels) table.push_back(quantile_of_sorted(values, level));
}

/// `members` holds each member's value in every window.
void add_bands(const Study& study, const Compared& series, const std::vector<std::span<const double>>& members,
               bool of_sample, Prediction& prediction) {
  const ErrorModel& errors = series.observed.errors;
  const Target target = study.target(series, Compared::calibration);
  const double scale = error_scale(target.compare(observed_among(series, Compared::calibration, prediction.best)));
  double usual_spread = 0;  // for the gaps in a column of spreads
  for (const Measurement& measurement : target.measurements())
    usual_spread += measurement.spread / static_cast<double>(target.size());

  // Evenly spaced quantiles of the errors, dealt to the members at random, leave less noise than draws would.
  std::vector<double> unit_errors;
  for (const std::size_t rank : Random(study.experiment().seed).permutation(most_band_members)) {
    unit_errors.push_back(error_quantile(errors.shape, (static_cast<double>(rank) + 0.5) / most_band_members));
  }
  std::vector<double> plain(members.size());
  std::vector<double> noisy(most_band_members);
  for (std::size_t window = 0; window < prediction.best.size(); ++window) {
    const double own = series.observed.windows.spreads[window];
    for (std::size_t member = 0; member < members.size(); ++member) plain[member] = members[member][window];
    for (std::size_t draw = 0; draw < noisy.size(); ++draw) {
      const double value = plain[draw % plain.size()];
      const double spread = (std::isnan(own) ? usual_spread : own) + errors.spread_per_flux * std::abs(value);
      noisy[draw] = value + scale * spread * unit_errors[draw];
    }
    if (of_sample) append_quantiles(plain, prediction.quantiles);
    append_quantiles(noisy, prediction.predictive);
  }
}

void fill_gaps_of(const Study& study, const Compared& series, Prediction& prediction) {
  const Windows& windows = series.observed.windows;
  const Target::Statistic statistic = series.observed.statistic;
  const bool adds_up = study.output_of(series).kind == Output::Kind::flux &&
                       (statistic == Target::Statistic::mean || statistic == Target::Statistic::sum);
  const double per_day = study.simulation(series.site).time().steps_per_day;
  double total = 0;
  for (std::size_t window = 0; window < windows.steps.size(); ++window) {
    const double value = std::isnan(windows.values[window]) ? prediction.best[window] : windows.values[window];
    prediction.filled.push_back(value);
    total += statistic == Target::Statistic::sum ? value : value * windows.steps[window].count / per_day;
    if (adds_up) prediction.cumulative.push_back(total);
  }
}

}  // namespace

Scores score_windows(const Study& study, const Compared& series, int period, std::span<const double> values) {
  const Target target = study.target(series, period);
  return score(target.compare(observed_among(series, period, values)));
}

std::vector<Prediction> predict(Study& study, const Searched& searched) {
  std::vector<Target> targets;
  targets.reserve(study.compared().size());  // the requests point into it
  std::vector<Request> requests;
  std::size_t windows = 0;
  for (const Compared& series : study.compared()) {
    requests.push_back({series.site,
                        {.output = series.observed.output, .keeps_values = true},
                        &targets.emplace_back(study.every_window(series))});
    windows += targets.back().size();
  }
  constexpr std::size_t most_values = std::size_t{1} << 25;  // 256 MiB
  std::vector<Candidate> drawn =
      resample(searched, std::clamp<std::size_t>(most_values / windows, 32, most_band_members));
  drawn.insert(drawn.begin(), searched.best);
  const Answer before = study.run({}, requests);
  const Answer after = study.run(members_at(study, drawn), requests);
  const Answer alone = study.shares_spinup()
                           ? study.run(members_at(study, {&searched.best, 1}), requests, Study::Spinup::own)
                           : Answer();

  std::vector<Prediction> predictions;
  for (std::size_t which = 0; which < targets.size(); ++which) {
    const auto values = [&](const Answer& answer, std::size_t member) {
      return targets[which].fit(answer.of(member, which)).values;
    };
    const auto first_of = [&](const Answer& answer) {
      return answer.status.empty() ? std::vector<double>()
                                   : std::vector(values(answer, 0).begin(), values(answer, 0).end());
    };
    Prediction& prediction = predictions.emplace_back(Prediction{first_of(before), first_of(after), first_of(alone)});
    std::vector<std::span<const double>> members;
    for (std::size_t member = 1; member < drawn.size(); ++member) {
      if (after.status[member] == 0) members.push_back(values(after, member));
    }
    const bool of_sample = !members.empty();
    if (!of_sample) members.emplace_back(prediction.best);
    add_bands(study, study.compared()[which], members, of_sample, prediction);
    fill_gaps_of(study, study.compared()[which], prediction);
  }
  return predictions;
}

}  // namespace manyleaf
