#include "host/study/calibration_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace manyleaf {
namespace {

using Method = CalibrationPlan::Method;

double number_within(const Setting& setting, double above, double most) {
  if (setting.number() <= above || setting.number() > most) {
    setting.fail(fmt::format("found {}, but it must be above {:g} and at most {:g}.", spell(setting), above, most));
  }
  return setting.number();
}

void read_objective(Setting& section, CalibrationPlan& plan) {
  const Words names{"nse", "kge", "likelihood", "rmse", "cumulative", "logarithmic", "bias-corrected"};
  const Setting& given = section.or_default("objective", plan.method == Method::de_mcz ? "likelihood" : "nse");
  plan.objective = static_cast<Objective>(given.choice(names));
  plan.objective_name = given.text();
  if (plan.method == Method::de_mcz && plan.objective != Objective::likelihood) {
    given.fail(fmt::format("found {}, but de-mcz samples a posterior, which takes \"likelihood\".", spell(given)));
  }
  if (plan.method == Method::levenberg_marquardt && plan.objective != Objective::nse) {
    given.fail(
        fmt::format("found {}, but levenberg-marquardt needs a sum of squares, which is \"nse\".", spell(given)));
  }
}

bool read_per_place(const Study& study, Setting& section, const CalibrationOptions& options) {
  if (options.per_place) section.set("per_place", {*options.per_place, {"--per-place"}});
  const Setting* given = section.find("per_place");
  if (given == nullptr || !given->flag()) return false;
  if (study.sites().size() > 1) {
    given->fail("only the cells of a grid get a set each. Calibrate each site's file alone, without `sites`.");
  }
  return study.region() != nullptr;
}

/// As many cells as fit in the memory that is kept, with their observations, predictions and searches.
std::size_t group_size(const Study& study, const CalibrationPlan& plan) {
  constexpr std::size_t most_cells = 4096, most_draws = 200'000;
  const std::size_t bytes_a_window = plan.method == Method::levenberg_marquardt ? 4096 : 256;
  std::size_t bytes = sizeof(Place) + study.sites().front().places->bytes_each();
  for (const Compared& series : study.compared()) bytes += bytes_a_window * series.periods.size();
  if (plan.per_place && (plan.method == Method::glue || plan.method == Method::de_mcz)) {
    bytes +=
        std::min(plan.search.evaluations, most_draws) * (sizeof(Candidate) + sizeof(double) * plan.search.dimensions);
  }
  return std::clamp<std::size_t>(CalibrationPlan::kept_bytes / bytes, 1, most_cells);
}

}  // namespace

CalibrationPlan plan_calibration(Study& study, const CalibrationOptions& options) {
  if (study.compared().empty()) {
    study.experiment().resolved.fail(
        "there is nothing to calibrate against. Add [[observations]] with a `file` and an `output`; `manyleaf init "
        "--example calibration` shows how.");
  }
  Setting& section = analysis_section(study.experiment(), "calibration", options.overrides);
  const Words methods{"cma-es", "sce-ua", "nelder-mead", "levenberg-marquardt", "glue", "de-mcz"};
  const std::size_t method = section.or_default("method", methods.front()).choice(methods);
  CalibrationPlan plan{.method = static_cast<Method>(method), .method_name = methods[method]};
  read_objective(section, plan);
  plan.shared_spinup = section.or_default("shared_spinup", true).flag();

  const UnitMap& map = study.map();
  const std::int64_t usual = plan.method == Method::de_mcz ? 50'000 : 10'000;
  plan.search = {
      .dimensions = map.dimensions(),
      .evaluations = static_cast<std::size_t>(section.or_default("members", usual).integer(1, limits::members)),
      .seed = static_cast<std::uint64_t>(study.experiment().seed),
      .start = map.locate_files(),
      .tolerance = number_within(section.or_default("tolerance", 1e-3), 0, 0.5),
      .prior_density = [&map](std::span<const double> point) { return map.weight(point); }};
  if (const Setting* share = section.find("behavioural_share")) plan.glue.share = number_within(*share, 0, 1);
  if (const Setting* threshold = section.find("threshold")) plan.glue.threshold = threshold->number();
  plan.per_place = read_per_place(study, section, options);
  plan.group = group_size(study, plan);
  return plan;
}

void choose_batch(Study& study, CalibrationPlan& plan, std::size_t capacity, std::optional<std::size_t> resumed) {
  // A search that learns from each batch wants many small ones: as few members as keep the hardware busy, and few
  // enough for some dozens of batches.
  constexpr std::size_t least = 32, fewest_batches = 40, vector_width = 16;
  const std::size_t full = capacity / (plan.per_place ? std::min(plan.group, study.places()) : study.places());
  const std::size_t busy = std::min(full / least, plan.search.evaluations / fewest_batches);
  std::size_t usual =
      std::max(plan.method == Method::glue ? full / vector_width * vector_width : busy / least * least, least);
  // Its batches are of whole Jacobians, of which a few would leave the last vectors half empty.
  if (plan.method == Method::levenberg_marquardt)
    usual = std::max({usual, 3 * least, 8 * (plan.search.dimensions + 1)});
  const auto chosen = static_cast<std::int64_t>(resumed.value_or(usual));
  plan.search.batch = study.experiment().resolved.open("calibration").or_default("batch", chosen).integer(1, 1'000'000);
}

std::string describe_cost(const CalibrationPlan& plan) {
  constexpr std::array meanings{"1 - NSE",
                                "1 - KGE",
                                "negative log-likelihood",
                                "RMSE",
                                "RMSE of the running sums",
                                "RMSE of the logarithms",
                                "RMSE plus the size of the bias"};
  return meanings.at(static_cast<std::size_t>(plan.objective));
}

}  // namespace manyleaf
