#include "host/study/sensitivity_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace manyleaf {
namespace {

std::vector<std::size_t> read_analysed_outputs(Setting& section, const Study& study,
                                               const SensitivityOptions& options) {
  if (options.outputs || section.find("outputs") == nullptr) {
    const Setting::Origin origin{options.outputs ? "--outputs" : ""};
    Setting& list = section.set("outputs", {Setting::List{}, origin});
    for (const auto& name : options.outputs.value_or(study.experiment().model->headline)) list.append({name, origin});
  }
  Words names;
  const Setting& given = section.at("outputs");
  for (const Setting& item : given.items()) names.push_back(item.is<std::int64_t>() ? spell(item) : item.text());
  if (names.empty() && study.compared().empty())
    given.fail("the list is empty. Name an output, or add [[observations]].");
  return given.blame([&] { return find_outputs(study.simulation(), names); });
}

void read_analysed_years(const Setting& section, const TimeAxis& time, SensitivityPlan& plan) {
  plan.years = time.years;
  const Setting* given = section.find("years");
  if (given == nullptr) return;
  const auto ends = given->items();
  if (ends.empty() || ends.size() > 2) given->fail("it must be the first and the last year, as [2004, 2009].");
  const auto first = ends.front().integer(time.first_year, time.first_year + time.years - 1);
  plan.first_year = first - time.first_year;
  plan.years = ends.back().integer(first, time.first_year + time.years - 1) - first + 1;
}

}  // namespace

SensitivityPlan plan_sensitivity(Study& study, const SensitivityOptions& options) {
  Setting& section = analysis_section(study.experiment(), "sensitivity", options.overrides);
  section.allow_only({"method", "members", "outputs", "years", "levels", "shared_spinup"});
  const Words methods{"morris", "sobol", "regression"};
  const std::size_t method = section.or_default("method", methods.front()).choice(methods);
  SensitivityPlan plan{.method = static_cast<SensitivityPlan::Method>(method),
                       .method_name = methods[method],
                       .outputs = read_analysed_outputs(section, study, options),
                       .shared_spinup = section.or_default("shared_spinup", true).flag()};
  read_analysed_years(section, study.simulation().time(), plan);
  if (const Setting* levels = section.find("levels")) {
    plan.levels = levels->integer(2, 1000);
    if (plan.levels % 2 != 0) levels->fail(fmt::format("found {}, but it must be even.", plan.levels));
  }

  constexpr std::int64_t most_members = 10'000'000;  // their parameters and values are held in memory
  const auto dimensions = static_cast<std::int64_t>(study.map().dimensions());
  const std::int64_t each = std::array<std::int64_t, 3>{dimensions + 1, dimensions + 2, 1}.at(method);
  const std::int64_t usual = each * std::array<std::int64_t, 3>{32, 512, 1000}.at(method);
  plan.samples = section.or_default("members", usual).integer(std::max(2 * each, dimensions + 2), most_members) / each;
  plan.members = plan.samples * each;
  return plan;
}

}  // namespace manyleaf
