#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/report/parts.hpp"

namespace manyleaf::report {
namespace {

/// Bars of a quantity's first index with their intervals, the longest at the top, and thin ones of a second index.
Drawing index_bars(const Stored& stored, const std::string& quantity, const std::string& first,
                   const std::string& second) {
  const std::vector<std::string> parameters = stored.words("parameter");
  const Values sizes = stored.column(first, 0);
  std::vector<std::size_t> order(parameters.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t at) { return std::isnan(sizes.at(at)) ? -HUGE_VAL : sizes[at]; });

  const auto count = static_cast<double>(order.size());
  const auto short_name = [&](const std::string& index) { return index.substr(quantity.size() + 1); };
  Plot plot(stored.text(quantity, "long_name"), {with_unit(short_name(first), stored.text(first, "units"))},
            {.low = -0.6, .high = count - 0.4});
  for (std::size_t row = 0; row < order.size(); ++row)
    plot.y.named.push_back({static_cast<double>(row), parameters[order[row]]});
  const auto rows = [&](double offset) {
    Values ys(order.size());
    std::iota(ys.begin(), ys.end(), offset);
    return ys;
  };
  const auto estimates = [&](const std::string& index, std::size_t which) {
    return at_places(stored.column(index, which), order);
  };
  const Values zeros(order.size());
  plot.boxes(zeros, rows(-0.38), estimates(first, 0), rows(0.38), in(colour::sky, stored.text(first, "long_name")));
  if (!second.empty())
    plot.boxes(zeros, rows(-0.38), estimates(second, 0), rows(-0.12),
               in(colour::vermilion, stored.text(second, "long_name")));
  if (!std::isnan(quantile_of(estimates(first, 1), 0))) {
    plot.strokes(estimates(first, 1), rows(0.12), estimates(first, 2), rows(0.12), in(colour::black, "95 % interval"));
  }
  return plot.draw(Page::Across::two, 21 * count + 6);
}

}  // namespace

void add_sensitivity(Page& page, const Stored& stored) {
  const std::string method = stored.text("method");
  const bool morris = method == "morris";
  const bool sobol = method == "sobol";
  const std::vector<std::string> parameters = stored.words("parameter");
  add_title(page, stored, fmt::format("Sensitivity to {} parameters by {}", parameters.size(), method));
  page.heading("Sensitivity");
  page.paragraph(
      morris ? "An elementary effect is the change in the output over a parameter's whole range, along one step. Their "
               "mean size ranks the parameters; a deviation as large shows curvature or interaction."
      : sobol ? "The total index is the share of the variance that would go if the parameter were known. What it has "
                "beyond the first-order index comes from interactions."
              : "A parameter's share is its part of the variance that a linear fit explains.");
  for (const std::string& remark : stored.lines("remarks")) page.paragraph(remark);

  const std::string ranking = morris ? "_mu_star" : sobol ? "_total" : "_share";
  std::vector<Drawing> drawings;
  Listing table{{"Parameter"}};
  for (const std::string& parameter : parameters) table.push_back({parameter});
  for (const auto& variable : stored.file().variables()) {
    const auto remark = variable.text("remark");
    if (!remark) continue;
    const std::string name = variable.name();
    if (stored.is_of_grid()) page.heading(name);
    if (!remark->empty()) page.paragraph(stored.is_of_grid() ? *remark : fmt::format("{}: {}", name, *remark));
    if (!stored.has(name + ranking)) continue;
    if (stored.is_of_grid()) {
      add_index_maps(page, stored, name, name + ranking);
      continue;
    }
    drawings.push_back(index_bars(stored, name, name + ranking,
                                  morris  ? name + "_sigma"
                                  : sobol ? name + "_first_order"
                                          : ""));
    table.front().push_back(name + ranking);
    const Values sizes = stored.column(name + ranking, 0);
    for (std::size_t at = 0; at < parameters.size(); ++at) table[at + 1].push_back(figure(sizes.at(at)));
  }
  page.drawings(drawings, Page::Across::two);
  if (!drawings.empty()) page.table(table);
  add_ending(page, stored, stored.words("cause"), stored.values("members_by_cause"));
}

}  // namespace manyleaf::report
