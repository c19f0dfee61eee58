#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/report/parts.hpp"

namespace manyleaf::report {
namespace {

using Names = std::vector<std::string>;

/// [stage][score]; on a grid, the medians across the cells that have observations in the period.
Values scores_in(const Stored& stored, const std::string& name, std::size_t period, std::size_t count) {
  const Values all = stored.row(name + "_scores", period);
  const std::size_t cells = all.size() / count;
  Values medians;
  for (std::size_t score = 0; score < count; ++score) {
    Values across;
    for (std::size_t cell = 0; cell < cells; ++cell) {
      if (all[cell] > 0) across.push_back(all[score * cells + cell]);
    }
    medians.push_back(quantile_of(across, 0.5));
  }
  return medians;
}

/// A grid's true values are maps.
bool has_by_parameter(const Stored& stored, const std::string& name) {
  return stored.has(name) && stored.variable(name).dimensions().size() == 1;
}

void add_score_table(Page& page, const Stored& stored, const Names& series) {
  constexpr std::array stages{"before", "best", "best, own spin-up"};
  constexpr std::size_t scores_each = 7;
  Listing table{{"Series", "Period", "Parameters", "n", "R²", "RMSE", "NRMSE (%)", "NSE", "Bias", "KGE"}};
  const Names periods = stored.words("period");
  for (const std::string& name : series) {
    std::string label = with_unit(name, stored.text(name + "_observed", "units"));
    for (std::size_t period = 0; period < periods.size(); ++period) {
      const Values scores = scores_in(stored, name, period, stages.size() * scores_each);
      for (std::size_t stage = 0; stage < stages.size() && scores.at(0) > 0; ++stage) {
        if (stage == 2 && !stored.has(name + "_own_spinup")) continue;
        auto& row =
            table.emplace_back(Names{std::exchange(label, ""), stage == 0 ? periods[period] : "", stages.at(stage)});
        for (std::size_t score = 0; score < scores_each; ++score)
          row.push_back(figure(scores.at(stage * scores_each + score)));
      }
    }
  }
  page.table(table, 3);
}

Drawing fitted_series(const Stored& stored, const std::string& name) {
  const Values years = stored.years(name + "_time");
  const Smoother smooth(years);
  const Values xs = smooth(years);
  Plot plot(fmt::format("{}, against {}{}", name, stored.text(name + "_observed", "source"), smooth.remark()),
            {.scale = Axis::Scale::years}, {with_unit(name, stored.text(name + "_observed", "units"))});
  const Values periods = stored.values(name + "_period");
  const char* label = "validation";
  for (auto first = periods.begin(); (first = std::find(first, periods.end(), 2)) != periods.end();) {
    const auto end = std::find_if(first, periods.end(), [](double period) { return period != 2; });
    plot.upright(years.at(first - periods.begin()), years.at(end - 1 - periods.begin()),
                 in(colour::orange, std::exchange(label, ""), 1, 0.12));
    first = end;
  }
  const auto band = [&](const std::string& variable, const Style& style) {
    if (stored.has(variable))
      plot.band(xs, smooth(stored.column(variable, 0)), smooth(stored.column(variable, 4)), style);
  };
  band(name + "_predictive", in(colour::sky, "90 % of what would be observed", 1, 0.28));
  band(name + "_quantiles", in(colour::sky, "90 % of the sample", 1, 0.85));
  plot.line(xs, smooth(stored.values(name + "_before")), dashed(in(colour::vermilion, "before", 1, 0.85)));
  plot.line(xs, smooth(stored.values(name + "_best")), in(colour::blue, "best"));
  plot.dots(xs, smooth(stored.values(name + "_observed")),
            in(colour::black, "observed", xs.size() < 100 ? 6 : 2.4, 0.8));
  return plot.draw(Page::Across::one, 210);
}

Drawing running_sum(const Stored& stored, const std::string& name) {
  const Values years = stored.years(name + "_time");
  const Values sums = stored.values(name + "_cumulative");
  const std::string unit = stored.text(name + "_cumulative", "units");
  const Smoother smooth(years);
  Plot plot(fmt::format("{}: {} {}", name, figure(sums.at(sums.size() - 1), 4), pretty_unit(unit)),
            {.scale = Axis::Scale::years}, {with_unit("running sum", unit)});
  plot.line(smooth(years), smooth(sums), in(colour::blue, "", 1.6));
  return plot.draw(Page::Across::three, 160);
}

void add_fit(Page& page, const Stored& stored) {
  const Names series = stored.stems("_observed");
  if (stored.is_of_grid()) {
    page.heading("Scores");
    page.paragraph("The table has the medians across the cells, and the maps are of the best set.");
    add_score_table(page, stored, series);
    add_score_maps(page, stored);
    return;
  }
  std::vector<Drawing> courses, scatters, sums;
  for (const std::string& name : series) {
    courses.push_back(fitted_series(stored, name));
    scatters.push_back(modelled_against_observed(name, stored.text(name + "_observed", "units"),
                                                 stored.values(name + "_observed"), stored.values(name + "_best"),
                                                 stored.values(name + "_period")));
    if (stored.has(name + "_cumulative")) sums.push_back(running_sum(stored, name));
  }
  page.heading("Model and observations");
  page.drawings(courses, Page::Across::one);
  page.heading("Scores");
  add_score_table(page, stored, series);
  page.heading("Modelled against observed");
  page.drawings(scatters, Page::Across::three);
  if (sums.empty()) return;
  page.heading("Gap-filled sums");
  page.paragraph("The observations, with the best set's values in their gaps.");
  page.drawings(sums, Page::Across::three);
}

std::string parameter_label(const Stored& stored, const std::string& parameter) {
  return with_unit(parameter, stored.text(stored.variable_of(parameter), "units"));
}

void add_parameter_table(Page& page, const Stored& stored, const Names& parameters) {
  constexpr auto columns = std::to_array<std::pair<const char*, const char*>>({{"before", "Before"},
                                                                               {"truth", "Truth"},
                                                                               {"best", "Best"},
                                                                               {"low", "5 %"},
                                                                               {"median", "Median"},
                                                                               {"high", "95 %"},
                                                                               {"r_hat", "R‑hat"},
                                                                               {"effective_size", "Effective size"}});
  Listing table{{"Parameter", "90 % of the prior"}};
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    const Values prior = stored.row("prior_value", at);
    table.push_back({parameter_label(stored, parameters[at]),
                     figure(quantile_of(prior, 0.05)) + " to " + figure(quantile_of(prior, 0.95))});
  }
  for (const auto& [name, heading] : columns) {
    if (!has_by_parameter(stored, std::string("parameter_") + name)) continue;
    const Values values = stored.values(std::string("parameter_") + name);
    table.front().emplace_back(heading);
    for (std::size_t at = 0; at < parameters.size(); ++at) table[at + 1].push_back(figure(values.at(at), 4));
  }
  page.table(table);
}

/// A histogram over the plot's range, scaled to a peak of 1. Without weights, all count alike.
void add_histogram(Plot& plot, const Values& values, const Values& weights, std::size_t bins, Style style) {
  const double low = plot.x.low;
  const double width = (plot.x.high - low) / static_cast<double>(bins);
  Values lefts, rights;
  Values heights(bins);
  for (std::size_t at = 0; at < values.size() && width > 0; ++at) {
    if (!std::isfinite(values[at])) continue;
    heights.at(static_cast<std::size_t>(std::clamp((values[at] - low) / width, 0.0, bins - 1.0))) +=
        weights.empty() ? 1 : weights.at(at);
  }
  const double peak = std::ranges::max(heights);
  for (std::size_t bin = 0; bin < bins; ++bin) {
    lefts.push_back(low + width * static_cast<double>(bin));
    rights.push_back(lefts.back() + width);
    heights[bin] /= peak;
  }
  plot.boxes(lefts, Values(bins), rights, heights, std::move(style));
}

void mark_truth(Plot& plot, const Stored& stored, std::size_t parameter, bool labelled) {
  if (!has_by_parameter(stored, "parameter_truth")) return;
  const double truth = stored.values("parameter_truth").at(parameter);
  plot.upright(truth, truth, dashed(in(colour::black, labelled ? "truth" : "")));
}

Drawing prior_and_posterior(const Stored& stored, const std::string& name, std::size_t parameter) {
  const auto label = [&](const char* text) { return parameter == 0 ? text : ""; };
  Plot plot("", {parameter_label(stored, name)}, {"density", Axis::Scale::hidden});
  const Values prior = stored.row("prior_value", parameter);
  const Values sample = stored.values(stored.variable_of(name));
  plot.x.hold(prior);
  plot.x.hold(sample);
  add_histogram(plot, prior, {}, 16, in(colour::grey, label("prior"), 1, 0.3));
  // A sample that would be a mere line across the prior is shown close up.
  const double least = quantile_of(sample, 0);
  const double width = quantile_of(sample, 1) - least;
  if (width > 0 && 5 * width < plot.x.high - plot.x.low) {
    plot.x.low = std::max(plot.x.low, least - width / 2);
    plot.x.high = std::min(plot.x.high, least + 1.5 * width);
    plot.y.label += ", close up";
  }
  add_histogram(plot, sample, stored.values("weight"), sample.size() < 1000 ? 16 : 40,
                in(colour::blue, label("sample"), 1, 0.8));
  plot.upright(sample.at(0), sample.at(0), in(colour::vermilion, label("best"), 1.6));
  mark_truth(plot, stored, parameter, parameter == 0);
  return plot.draw(Page::Across::three, 120);
}

Drawing cost_by_parameter(const Stored& stored, const std::string& name, std::size_t parameter) {
  const auto label = [&](const char* text) { return parameter == 0 ? text : ""; };
  Plot plot("", {parameter_label(stored, name)}, {stored.text("cost", "long_name")});
  const Values costs = stored.values("trial_cost");
  const auto places = some_places(costs.size(), 1200);
  plot.dots(at_places(stored.row("trial_value", parameter), places), at_places(costs, places),
            in(colour::sky, label("tried"), 2.6, 0.8));
  const double best = stored.values("parameter_best").at(parameter);
  const double least = stored.values("cost").at(0);
  Values moved = stored.row("profile_value", parameter);
  Values profile = stored.row("profile_cost", parameter);
  profile.resize(moved.size());
  const auto place = std::ranges::find_if(moved, [&](double value) { return value > best; }) - moved.begin();
  moved.insert(moved.begin() + place, best);
  profile.insert(profile.begin() + place, least);
  plot.line(moved, profile, in(colour::blue, label("this alone moved")));
  plot.dots({best}, {least}, in(colour::vermilion, label("best"), 8));
  mark_truth(plot, stored, parameter, false);
  plot.y_ceiling =
      std::max(least + 1.5 * (quantile_of(costs, 0.6) - least), quantile_of(stored.values("profile_cost"), 0.7));
  return plot.draw(Page::Across::three, 150);
}

void add_parameters(Page& page, const Stored& stored) {
  const Names parameters = stored.words("parameter");
  page.heading("Parameters");
  add_parameter_table(page, stored, parameters);
  std::vector<Drawing> densities, costs;
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    if (stored.has("parameter_median")) densities.push_back(prior_and_posterior(stored, parameters[at], at));
    costs.push_back(cost_by_parameter(stored, parameters[at], at));
  }
  if (!densities.empty()) {
    page.heading("Prior and posterior");
    page.drawings(densities, Page::Across::three);
  }
  page.heading("Parameter against cost");
  page.paragraph(
      "Lower is better, and the worst members are cut off. A flat line means that the data say little of the "
      "parameter.");
  page.drawings(costs, Page::Across::three);
}

Drawing chain_traces(const Stored& stored) {
  constexpr std::array colours{colour::blue, colour::orange, colour::black, colour::sky};
  Plot plot("The first chains after burn-in", {"draw"}, {stored.text("cost", "long_name")});
  const Values chains = stored.values("chain");
  const Values costs = stored.values("cost");
  for (std::size_t chain = 0; chain < colours.size(); ++chain) {
    Values own;
    for (std::size_t at = 0; at < chains.size(); ++at) {
      if (chains[at] == static_cast<double>(chain)) own.push_back(costs.at(at));
    }
    const auto places = some_places(own.size(), 500);
    plot.line({places.begin(), places.end()}, at_places(own, places), in(colours.at(chain), "", 1));
  }
  return plot.draw(Page::Across::two, 200);
}

void add_convergence(Page& page, const Stored& stored) {
  page.heading("Convergence");
  const Values members = stored.values("batch_members");
  const Values least = stored.values("batch_least_cost");
  Plot plot(
      "The course of the search", {"members run"},
      {stored.text("cost", "long_name"), quantile_of(least, 0) > 0 ? Axis::Scale::logarithmic : Axis::Scale::linear});
  auto places = some_places(members.size(), 1000);
  plot.line(at_places(members, places), at_places(stored.values("batch_median_cost"), places),
            in(colour::sky, "median of a batch"));
  plot.line(at_places(members, places), at_places(least, places),
            in(colour::blue, "least so far", members.size() == 1 ? 7 : 2));
  std::vector drawings{plot.draw(Page::Across::two, 200)};
  if (stored.has("chain")) {
    page.paragraph(fmt::format("After burn-in the chains took {} % of their jumps.",
                               figure(100 * stored.number("acceptance"), 2)));
    drawings.push_back(chain_traces(stored));
  } else if (stored.text("method") != "glue") {
    page.paragraph(stored.number("converged") == 1
                       ? "The search converged."
                       : "The search used all its members. If the least cost still falls, allow more.");
  }
  page.drawings(drawings, Page::Across::two);
}

}  // namespace

void add_calibration(Page& page, const Stored& stored) {
  add_title(page, stored,
            fmt::format("Calibration of {} parameters by {}", stored.words("parameter").size(), stored.text("method")));
  const bool per_place = stored.number("per_place") == 1;
  const double cost = per_place ? quantile_of(stored.values("cost"), 0.5) : stored.values("cost").at(0);
  const char* shared =
      stored.is_of_grid() ? " The members of a cell shared one spin-up." : " All members shared one spin-up.";
  page.paragraph(fmt::format("{} cost, {}, went from {} to {}.{}",
                             per_place ? "Each cell has its own set. The median" : "The",
                             stored.text("cost", "long_name"), figure(stored.number("cost_before"), 4), figure(cost, 4),
                             stored.number("shared_spinup") == 1 ? shared : ""));
  for (const std::string& warning : stored.lines("warnings")) page.warning(warning);
  add_fit(page, stored);
  if (per_place) {
    add_parameter_maps(page, stored);
  } else {
    add_parameters(page, stored);
    add_convergence(page, stored);
  }
  add_ending(page, stored, stored.words("cause"), stored.values("members_by_cause"));
}

}  // namespace manyleaf::report
