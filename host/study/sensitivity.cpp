#include "host/study/sensitivity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "host/analysis/scores/scores.hpp"
#include "host/analysis/sensitivity/morris.hpp"
#include "host/analysis/sensitivity/regression.hpp"
#include "host/analysis/sensitivity/sobol_indices.hpp"
#include "host/runner/sink.hpp"

namespace manyleaf {
namespace {

using Quantity = Sensitivity::Quantity;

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

/// A method's points on the cube, and its way from the members' values to indices.
class SensitivityDesign {
 public:
  SensitivityDesign(const Study& study, const SensitivityPlan& plan) : bootstrap_{.seed = seed_of(study)} {
    const UnitMap& map = study.map();
    std::vector<double> points;
    if (plan.method == SensitivityPlan::Method::morris) {
      bool centred = std::ranges::count(study.experiment().priors, Prior::Shape::normal, &Prior::shape) > 0;
      for (std::size_t dimension = 0; dimension < map.dimensions(); ++dimension) centred |= map.is_tied(dimension);
      points = morris_.emplace(map.dimensions(), plan.samples, seed_of(study), MorrisGrid{plan.levels, centred})
                   .points(0, plan.members);
    } else if (plan.method == SensitivityPlan::Method::sobol) {
      points = sobol_.emplace(map.dimensions(), plan.samples, seed_of(study)).points(0, plan.members);
    }
    if (!points.empty()) {
      members_ = map.members(points);
      return;
    }
    members_ = sampled_design(study.simulation().parameters(), study.experiment().priors, Sampling::sobol, plan.members,
                              seed_of(study))
                   ->members(0, plan.members);
    inputs_.resize(plan.members * map.dimensions());
    for (std::size_t dimension = 0; dimension < map.dimensions(); ++dimension) {
      const std::vector<double> values = study.values_of(members_, dimension);
      for (std::size_t member = 0; member < plan.members; ++member)
        inputs_[member * map.dimensions() + dimension] = values[member];
    }
  }

  const Samples& members() const { return members_; }

  void analyse(std::span<const double> values, Quantity& quantity) const {
    const OutputCensus census = take_census(values);
    if (census.failed == values.size()) {
      quantity.remark = "No member gave a value.";
    } else if (!census.varies) {
      quantity.remark = fmt::format("It never varies: it is {:g} in every member.", census.mean);
    } else if (morris_) {
      const MorrisEffects effects = morris_->analyse(values, bootstrap_);
      quantity.indices = {{"mu_star", "mean size of the elementary effects", quantity.unit, effects.mean_size},
                          {"mu", "mean of the elementary effects", quantity.unit, effects.mean},
                          {"sigma", "standard deviation of the elementary effects", quantity.unit, effects.deviation}};
      quantity.remark = account_for(census, effects.steps, "steps");
    } else if (sobol_) {
      const SobolIndices indices = sobol_->analyse(values, bootstrap_);
      quantity.indices = {
          {"total", "share of the variance, with all interactions", "1", indices.total},
          {"first_order", "share of the variance due to the parameter alone", "1", indices.first_order}};
      quantity.remark = account_for(census, indices.samples, "samples");
    } else {
      regress(values, quantity);
    }
  }

 private:
  static std::uint64_t seed_of(const Study& study) { return study.experiment().seed; }

  static std::string account_for(const OutputCensus& census, std::span<const std::size_t> left,
                                 std::string_view units) {
    if (census.failed == 0) return "";
    return fmt::format("Without the {} members that failed, each index rests on at least {} {}.", census.failed,
                       std::ranges::min(left), units);
  }

  void regress(std::span<const double> values, Quantity& quantity) const {
    const RegressionShares fit = regression_shares(inputs_, values);
    quantity.indices = {{"share", "share of the variance of a linear fit", "1"},
                        {"coefficient", "standardised regression coefficient", "1"}};
    for (const double share : fit.shares) quantity.indices[0].estimates.push_back({share});
    for (const double coefficient : fit.coefficients) quantity.indices[1].estimates.push_back({coefficient});
    constexpr double fair_fit = 0.7;
    quantity.remark = std::isnan(fit.r_squared)
                          ? "Too few members succeeded for a fit."
                          : fmt::format("The linear fit explains {:.0f} % of the variance{}.", 100 * fit.r_squared,
                                        fit.r_squared < fair_fit ? ", too little to trust the shares; use sobol" : "");
    if (fit.census.failed > 0)
      quantity.remark += fmt::format(" It leaves out {} members that failed.", fit.census.failed);
  }

  BootstrapSettings bootstrap_;
  std::optional<MorrisPlan> morris_;
  std::optional<SobolPlan> sobol_;
  Samples members_;
  std::vector<double> inputs_;  ///< of a regression, [member][dimension]
};

Samples slice_of(const Samples& all, std::size_t first, std::size_t count) {
  const auto values = std::span(all.values).subspan(first * all.varied.size(), count * all.varied.size());
  return {.count = count, .varied = all.varied, .values = {values.begin(), values.end()}};
}

Words remarks_on(const Study& study, const SensitivityPlan& plan) {
  Words remarks;
  Words tied;
  for (std::size_t dimension = 0; dimension < study.map().dimensions(); ++dimension) {
    if (study.map().is_tied(dimension)) tied.push_back(study.parameter(dimension).name);
  }
  if (!tied.empty() && plan.method != SensitivityPlan::Method::regression) {
    remarks.push_back(fmt::format(
        "The model's rules tie {} to other parameters. The index of each is that of its place within the room that the "
        "others leave, and includes what it does by moving them.",
        listed(tied)));
  }
  if (study.shares_spinup()) {
    remarks.emplace_back(
        "All members share one spin-up, so the indices leave out what a parameter does to the equilibrium.");
  }
  return remarks;
}

void write_sensitivity(StudyFile& file, const Sensitivity& result, const std::vector<std::vector<double>>& values) {
  file.attributes().set("method", result.method);
  file.attributes().set("remarks", as_lines(result.remarks));
  file.add_labels("estimate", "an index and its 95 % bootstrap interval", Words{"value", "low", "high"});
  for (std::size_t which = 0; which < values.size(); ++which) {
    const auto& [name, meaning, unit, indices, remark] = result.quantities[which];
    const auto variable = file.add(name, {"member"}, values[which], meaning, unit);
    variable.set("remark", remark);
    for (const auto& index : indices) {
      std::vector<double> table;
      for (const auto& [value, low, high] : index.estimates) table.insert(table.end(), {value, low, high});
      file.add(name + "_" + index.name, {"parameter", "estimate"}, table, index.meaning, index.unit)
          .set("index_of", name);
    }
  }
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

Sensitivity run_sensitivity(Study& study, const SensitivityPlan& plan, StudyFile& file) {
  Sensitivity result{.method = plan.method_name, .remarks = remarks_on(study, plan)};
  std::vector<Request> requests;
  const int first_year = study.simulation().time().first_year + static_cast<int>(plan.first_year);
  for (const std::size_t index : plan.outputs) {
    const Output& kept = study.simulation().outputs()[index];
    requests.push_back({0, {index, Period::year}});
    result.quantities.push_back(
        {kept.name + "_mean",
         fmt::format("mean yearly {} from {} to {}", kept.name, first_year, first_year + plan.years - 1),
         yearly_unit(kept)});
  }
  std::vector<Target> targets;
  targets.reserve(study.compared().size());  // the requests point into it
  for (const Compared& series : study.compared()) {
    requests.push_back(
        {series.site, {series.observed.output}, &targets.emplace_back(study.target(series, Compared::calibration))});
    result.quantities.push_back(
        {series.name + "_nse", fmt::format("Nash-Sutcliffe efficiency of {}", series.name), "1"});
  }

  const SensitivityDesign design(study, plan);
  std::vector<std::vector<double>> values(requests.size());
  std::vector<int> statuses;
  const std::size_t batch = study.full_batch(requests);
  for (std::size_t first = 0; first < plan.members; first += batch) {
    const Answer answer = study.run(slice_of(design.members(), first, std::min(batch, plan.members - first)), requests);
    study.count(answer.status);
    statuses.insert(statuses.end(), answer.status.begin(), answer.status.end());
    for (std::size_t which = 0; which < requests.size(); ++which) {
      const Target* target = requests[which].target;
      for (std::size_t member = 0; member < answer.status.size(); ++member) {
        const auto series = answer.of(member, which);
        const auto years = target != nullptr ? std::span<const double>() : series.subspan(plan.first_year, plan.years);
        values[which].push_back(target != nullptr ? score(target->fit(series)).nse
                                                  : std::accumulate(years.begin(), years.end(), 0.0) / plan.years);
      }
    }
  }
  result.effort = study.effort();
  if (study.census().front() == 0) {
    throw std::runtime_error(fmt::format("every member failed: {}.", describe_failures(result.effort.failures)));
  }

  for (std::size_t dimension = 0; dimension < study.map().dimensions(); ++dimension) {
    result.parameters.push_back(study.parameter(dimension).name);
  }
  for (std::size_t which = 0; which < values.size(); ++which) design.analyse(values[which], result.quantities[which]);
  file.add_members(study, design.members(), statuses);
  write_sensitivity(file, result, values);
  file.finish();
  return result;
}

}  // namespace manyleaf
