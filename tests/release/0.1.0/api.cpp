// A user's program against the C++ API of 0.1.0. It runs in a copy of files/, and names each expectation that fails.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <manyleaf/analysis.hpp>
#include <manyleaf/bench.hpp>
#include <manyleaf/catalogue.hpp>
#include <manyleaf/dataset.hpp>
#include <manyleaf/ensemble.hpp>
#include <manyleaf/error.hpp>
#include <manyleaf/report.hpp>
#include <manyleaf/statistics.hpp>
#include <manyleaf/vegetation_type.hpp>
#include <manyleaf/verify.hpp>

namespace {

using namespace manyleaf;
using Words = std::vector<std::string>;
using Paths = std::vector<std::filesystem::path>;

int failures = 0;

void expect(bool holds, int line, const char* text) {
  if (holds) return;
  std::cerr << "api.cpp:" << line << ": " << text << '\n';
  ++failures;
}

#define EXPECT(...) expect((__VA_ARGS__), __LINE__, #__VA_ARGS__)

// Each struct is filled by position and read by name, so fields may be added only at its end.

void options_keep_their_order() {
  const Overrides o{"a",        "b",        "c",        1,   2,   3,   "d",  Words{"e"}, Words{"f"},
                    Words{"g"}, Words{"h"}, Words{"i"}, "j", "k", 4.5, true, false,      true};
  EXPECT(o.backend == "a" && o.design == "b" && o.spinup == "c" && o.threads == 1 && o.seed == 2 && o.members == 3);
  EXPECT(o.vary == "d" && o.daily == Words{"e"} && o.annual == Words{"f"} && o.monthly == Words{"g"});
  EXPECT(o.hourly == Words{"h"} && o.quantiles == Words{"i"} && o.save_state == "j" && o.start_from == "k");
  EXPECT(o.peak_lai == 4.5 && o.resume && !o.equilibrium && o.mpi);
  const AnalysisOverrides a{"a", "b", 1, 2, 3, "c", false};
  EXPECT(a.backend == "a" && a.method == "b" && a.threads == 1 && a.seed == 2 && a.members == 3 && a.vary == "c");
  EXPECT(a.shared_spinup == false);
  const SensitivityOptions sensitivity{a, Words{"d"}};
  EXPECT(sensitivity.overrides.seed == 2 && sensitivity.outputs == Words{"d"});
  const CalibrationOptions calibration{a, true, "d"};
  EXPECT(calibration.overrides.seed == 2 && calibration.resume && calibration.best == "d");
  EXPECT(ReportOptions{"a"}.observations == "a");
  const ParameterSets sets{{"a"}, {1.5}};
  EXPECT(sets.names == Words{"a"} && sets.values.at(0) == 1.5);
  const BenchPlan plan{{"a"}, "b", {"c"}, {1}, {2}, 3, "d", 4};
  EXPECT(plan.files == Paths{"a"} && plan.vary == "b" && plan.backends == Words{"c"} && plan.threads.at(0) == 1);
  EXPECT(plan.members.at(0) == 2 && plan.repeats == 3 && plan.original == "d" && plan.original_members == 4);
}

void results_of_runs_keep_their_order() {
  const Progress progress{1, 2, 0.5};
  EXPECT(progress.members_done == 1 && progress.members == 2 && progress.share == 0.5);
  const Summary s{1, 2, {{"a", 3}}, {{"b", 4}}, {{"c", "d", 5, 6, 7, 8}}, {{"e", "f", 9, 10}}, 11, 12};
  EXPECT(s.members == 1 && s.succeeded == 2 && s.member_years == 11 && s.seconds == 12);
  const Summary::Failures& failed = s.failures.at(0);
  const Summary::Spinups& spinups = s.spinups.at(0);
  EXPECT(failed.cause == "a" && failed.members == 3 && spinups.outcome == "b" && spinups.members == 4);
  const Summary::Spread& spread = s.spreads.at(0);
  EXPECT(spread.output == "c" && spread.unit == "d" && spread.mean == 5 && spread.standard_deviation == 6);
  EXPECT(spread.lowest == 7 && spread.highest == 8);
  const Summary::Total& total = s.totals.at(0);
  EXPECT(total.output == "e" && total.unit == "f" && total.value == 9 && total.area == 10);
  const Forecast f{1, 2, 3, true, 4, 5, 6, 7};
  EXPECT(f.members == 1 && f.cells == 2 && f.years_each == 3 && f.years_are_guessed && f.memory_bytes == 4);
  EXPECT(f.output_bytes == 5 && f.checkpoint_bytes == 6 && f.seconds == 7);
  const ParameterInfo p{"a", "b", "c", 1, 2, 3};
  EXPECT(p.name == "a" && p.unit == "b" && p.meaning == "c" && p.value == 1 && p.lowest == 2 && p.highest == 3);
  const ParameterRange range{"a", 1, 2};
  EXPECT(range.name == "a" && range.low == 1 && range.high == 2);
  const Dataset::Values values = std::vector<std::int32_t>{7};
  const Dataset::Attribute attribute = std::vector<std::int64_t>{8};
  const Dataset dataset{{{"a", {"b"}, {1}, values, {{"c", attribute}}}}, {{"d", attribute}}};
  const Dataset::Variable& v = dataset.variables.at(0);
  EXPECT(v.name == "a" && v.dimensions == Words{"b"} && v.shape.at(0) == 1 && v.values == values);
  EXPECT(v.attributes.at("c") == attribute && dataset.attributes.at("d") == attribute && v.numbers().at(0) == 7);
}

void results_of_analyses_keep_their_order() {
  const Estimate estimate{1, 2, 3};
  EXPECT(estimate.value == 1 && estimate.low == 2 && estimate.high == 3);
  const Scores scores{1, 2, 3, 4, 5, 6, 7};
  EXPECT(scores.count == 1 && scores.r_squared == 2 && scores.rmse == 3 && scores.nrmse == 4 && scores.nse == 5);
  EXPECT(scores.bias == 6 && scores.kge == 7);
  const Effort effort{1, {{"a", 2}}, 3, 4};
  EXPECT(effort.members == 1 && effort.failures.at(0).members == 2 && effort.member_years == 3 && effort.seconds == 4);

  const Sensitivity::Index index{"a", "b", "c", {estimate}};
  EXPECT(index.name == "a" && index.meaning == "b" && index.unit == "c" && index.estimates.at(0).low == 2);
  const Sensitivity::Quantity q{"a", "b", "c", {index}, "d"};
  EXPECT(q.name == "a" && q.meaning == "b" && q.unit == "c" && q.indices.size() == 1 && q.remark == "d");
  const Sensitivity s{"a", {"b"}, {q}, {"c"}, effort};
  EXPECT(s.method == "a" && s.parameters == Words{"b"} && s.quantities.size() == 1 && s.remarks == Words{"c"});
  EXPECT(s.effort.seconds == 4);

  const Calibration::Parameter p{"a", "b", 1, 2, estimate, 4, 5};
  EXPECT(p.name == "a" && p.unit == "b" && p.before == 1 && p.best == 2 && p.sample.high == 3 && p.r_hat == 4);
  EXPECT(p.effective_size == 5);
  const Calibration::Score score{"a", "b", "c", scores, Scores{8}, Scores{9}};
  EXPECT(score.series == "a" && score.unit == "b" && score.period == "c" && score.before.count == 1);
  EXPECT(score.best.count == 8 && score.own_spinup->count == 9);
  const Calibration c{"a", "b", 1, 2, true, 3, {p}, {score}, {"c"}, effort};
  EXPECT(c.method == "a" && c.objective == "b" && c.cost_before == 1 && c.cost == 2 && c.converged);
  EXPECT(c.sample_size == 3 && c.parameters.size() == 1 && c.scores.size() == 1 && c.warnings == Words{"c"});
  EXPECT(c.effort.seconds == 4);
}

void other_results_keep_their_order() {
  const BenchResult::Case timed{"a", "b", 1, 2, 3};
  EXPECT(timed.backend == "a" && timed.hardware == "b" && timed.threads == 1 && timed.members == 2 && timed.speed == 3);
  const BenchResult::Original o{1, 2, 3, 4};
  EXPECT(o.members == 1 && o.speed == 2 && o.speed_without_startup == 3 && o.startup_seconds == 4);
  const BenchResult b{"a", "b", {timed}, 1, 2, o};
  EXPECT(b.title == "a" && b.processor == "b" && b.cases.size() == 1 && b.reference_speed == 1);
  EXPECT(b.processor_speed == 2 && b.original->speed == 2);
  const TypeCalibration::Constant c{"a", "b", 1, 2, "c", 3, 4};
  EXPECT(c.name == "a" && c.unit == "b" && c.before == 1 && c.value == 2 && c.flux == "c" && c.target == 3);
  EXPECT(c.reached == 4);
  const TypeCalibration type{1, 2, {3}, {4}, {5}, {c}};
  EXPECT(type.cells == 1 && type.latitude == 2 && type.temperature[0] == 3 && type.precipitation[0] == 4);
  EXPECT(type.light[0] == 5 && type.constants.size() == 1);
  const Agreement a{"a", "b", 1, 2, 3, 4};
  EXPECT(a.backend == "a" && a.hardware == "b" && a.members == 1 && a.departure == 2 && a.tipped == 3);
  EXPECT(a.tipped_departure == 4 && !a.holds());
}

void an_ensemble_runs() {
  Words notes;
  double share = 0;
  const Monitor monitor{[&](const std::string& note) { notes.push_back(note); },
                        [&](const Progress& progress) { share = progress.share; }};
  Ensemble moved({"muso.toml"}, {.members = 2, .quantiles = Words{"gpp"}}, monitor);
  Ensemble ensemble(std::move(moved));
  EXPECT(ensemble.leads() && ensemble.ranges().at(0).name == "leaf_cn" && ensemble.ranges().at(0).high == 30);
  EXPECT(std::ranges::count(ensemble.parameters(), "leaf_cn", &ParameterInfo::name) == 1);
  const Words faults = ensemble.faults({{"leaf_cn"}, {25, 900}});
  EXPECT(faults.at(0).empty() && !faults.at(1).empty());

  ensemble.set_members({{"leaf_cn"}, {21, 25, 29}});
  EXPECT(ensemble.evaluate().at("leaf_cn").numbers() == std::vector<double>{21, 25, 29});
  ensemble.reset_members();
  EXPECT(ensemble.forecast().members == 2);
  const Summary summary = ensemble.run("api.nc");
  EXPECT(summary.members == 2 && summary.succeeded == 2 && !summary.spreads.empty() && !notes.empty() && share > 0);
  const Dataset result = read_result("api.nc");
  EXPECT(std::get<std::string>(result.attributes.at("model")) == "muso");
  EXPECT(std::get<std::vector<double>>(result.at("gpp_annual").values) ==
         ensemble.evaluate().at("gpp_annual").numbers());
  EXPECT(std::get<std::vector<float>>(result.at("gpp").values).size() == 730);

  ensemble = Ensemble(export_member("api.nc", 1, "api-member", monitor));
  EXPECT(std::abs(ensemble.evaluate().at("gpp_annual").numbers().at(0) / result.at("gpp_annual").numbers().at(1) - 1) <
         Agreement::tolerance);
  EXPECT(export_member("api.nc", 0, "api-first").size() == 2);
  write_report({"api.nc"}, "api.html");
  write_report({"api.nc"}, "api-observed.html", {"calibration.toml"}, monitor);
  EXPECT(std::filesystem::file_size("api-observed.html") > std::filesystem::file_size("api.html"));
}

void the_analyses_run() {
  EXPECT(analyse_sensitivity({"sensitivity.toml"}, "api-morris.nc").method == "morris");
  const Sensitivity sobol =
      analyse_sensitivity({"sensitivity.toml"}, "api-sobol.nc", {{.method = "sobol", .members = 32}, Words{"et"}}, {});
  EXPECT(sobol.parameters.size() == 2 && sobol.quantities.at(0).indices.at(0).estimates.size() == 2);
  const Calibration fit = calibrate("calibration.toml", "api-fit.nc");
  EXPECT(fit.cost < fit.cost_before && fit.parameters.size() == 2 && fit.scores.size() == 2);
  calibrate("calibration.toml", "api-best.nc", {{.members = 16}, false, "api-best"}, {});
  EXPECT(std::filesystem::exists("api-best/n.ini"));
  EXPECT(!calibrate_type("fbm.toml", "api-type.toml", {}).constants.empty());
  EXPECT(bench({{"fbm.toml"}, {}, {"reference"}, {1}, {2}}, {}).cases.at(0).speed > 0);
  const std::vector<Agreement> agreements = verify(1);
  EXPECT(!agreements.empty() && std::ranges::all_of(agreements, &Agreement::holds));
}

void the_catalogue_lists_and_faults_are_thrown() {
  EXPECT(version() >= "0.1.0");
  for (const Listing& listing : {parameter_listing(), parameter_listing({"fbm.toml"}), parameter_listing({}, "agroc"),
                                 output_listing(), output_listing({}, "fbm"), backend_listing()}) {
    EXPECT(listing.size() > 1 && listing[0].at(0) == "name");
  }
  EXPECT(preset_listing().at(0).at(0) == "model");
  write_example(example_names().at(0), "api-example.toml");
  bool refused = false;
  try {
    write_example(example_names().at(0), "api-example.toml");
  } catch (const std::runtime_error& error) {
    refused = dynamic_cast<const InputError*>(&error) != nullptr;
  }
  EXPECT(refused);
}

}  // namespace

int main() {
  options_keep_their_order();
  results_of_runs_keep_their_order();
  results_of_analyses_keep_their_order();
  other_results_keep_their_order();
  an_ensemble_runs();
  the_analyses_run();
  the_catalogue_lists_and_faults_are_thrown();
  return failures == 0 ? 0 : 1;
}
