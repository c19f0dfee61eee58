// The maps of a sensitivity analysis or a calibration on a grid.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/report/map.hpp"
#include "host/report/parts.hpp"

namespace manyleaf::report {
namespace {

/// A row's cells for the 5, 50 and 95 % quantiles across the cells.
void append_spread(std::vector<std::string>& row, const Values& values) {
  for (const double share : {0.05, 0.5, 0.95}) row.push_back(figure(quantile_of(values, share), 4));
}

Drawing best_against_truth(const std::string& label, const Values& truth, const Values& best) {
  Plot plot(label, {"truth"}, {"best"});
  const auto places = some_places(truth.size(), 5000);
  plot.dots(at_places(truth, places), at_places(best, places), in(colour::blue, "", truth.size() < 100 ? 6 : 3.5, 0.7));
  const Values ends{quantile_of(truth, 0), quantile_of(truth, 1)};
  plot.line(ends, ends, dashed(in(colour::black, "1 : 1", 1)));
  return plot.draw(Page::Across::three, 220);
}

}  // namespace

void add_index_maps(Page& page, const Stored& stored, const std::string& quantity, const std::string& index) {
  constexpr std::size_t most_maps = 7;
  const Map map(stored);
  const std::vector<std::string> parameters = stored.words("parameter");
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    const double median = quantile_of(stored.row(index, at), 0.5);
    ranked.emplace_back(std::isnan(median) ? HUGE_VAL : -median, at);
  }
  std::ranges::sort(ranked);

  const std::string label = with_unit(index.substr(quantity.size() + 1), stored.text(index, "units"));
  Listing table{{label, "5 %", "Median", "95 %"}};
  std::vector drawings{map.draw(with_unit(quantity, stored.text(quantity, "units")), stored.values(quantity))};
  for (const auto& [rank, at] : ranked) {
    const Values sizes = stored.row(index, at);
    append_spread(table.emplace_back(1, parameters[at]), sizes);
    if (drawings.size() <= most_maps) drawings.push_back(map.draw(parameters[at] + ": " + label, sizes));
  }
  page.paragraph("The table has each index's quantiles across the cells.");
  page.table(table);
  page.drawings(drawings, Page::Across::two);
}

void add_parameter_maps(Page& page, const Stored& stored) {
  const Map map(stored);
  const std::vector<std::string> parameters = stored.words("parameter");
  const Values before = stored.values("parameter_before");
  Listing table{{"Parameter", "Before", "5 %", "Median", "95 %", "Cells at a bound", "Not constrained"}};
  std::vector<Drawing> maps, recoveries;
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    const std::string label = with_unit(parameters[at], stored.text(stored.variable_of(parameters[at]), "units"));
    const Values best = stored.row("parameter_best", at);
    const Values verdicts = stored.row("parameter_verdict", at);
    auto& row = table.emplace_back(std::vector{label, figure(before.at(at), 4)});
    append_spread(row, best);
    row.push_back(std::to_string(std::ranges::count(verdicts, 1) + std::ranges::count(verdicts, 2)));
    row.push_back(std::to_string(std::ranges::count(verdicts, 3)));
    maps.push_back(map.draw(label, best));
    if (stored.has("parameter_high")) {
      Values widths = stored.row("parameter_high", at);
      std::ranges::transform(widths, stored.row("parameter_low", at), widths.begin(), std::minus());
      maps.push_back(map.draw(label + ", width of the central 90 %", widths));
    }
    if (stored.has("parameter_truth"))
      recoveries.push_back(best_against_truth(label, stored.row("parameter_truth", at), best));
  }
  page.heading("Parameters");
  page.paragraph("The table has the quantiles of the best values across the cells.");
  page.table(table);
  page.drawings(maps, Page::Across::two);
  if (!recoveries.empty()) {
    page.heading("Best against true values");
    page.drawings(recoveries, Page::Across::three);
  }
  page.heading("The searches");
  page.drawings({map.draw("cost: " + stored.text("cost", "long_name"), stored.values("cost")),
                 map.draw("members run", stored.values("members"))},
                Page::Across::two);
}

void add_score_maps(Page& page, const Stored& stored) {
  const Map map(stored);
  const std::vector<std::string> periods = stored.words("period");
  const std::vector<std::string> scores = stored.words("score");
  std::vector<Drawing> maps;
  for (const std::string& name : stored.stems("_observed")) {
    for (std::size_t period = 0; period < periods.size(); ++period) {
      const Values all = stored.row(name + "_scores", period);
      const auto of_best = [&](const char* score) {
        const std::size_t layer = scores.size() + (std::ranges::find(scores, score) - scores.begin());
        Values values(map.cells());
        for (std::size_t cell = 0; cell < values.size(); ++cell) values[cell] = all.at(layer * values.size() + cell);
        return values;
      };
      if (!(quantile_of(of_best("count"), 1) > 0)) continue;
      maps.push_back(map.draw(fmt::format("NSE of {}, {}", name, periods[period]), of_best("nse")));
      maps.push_back(map.draw(
          with_unit(fmt::format("RMSE of {}, {}", name, periods[period]), stored.text(name + "_observed", "units")),
          of_best("rmse")));
    }
  }
  page.drawings(maps, Page::Across::two);
}

}  // namespace manyleaf::report
