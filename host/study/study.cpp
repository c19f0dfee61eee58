#include "host/study/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "host/study/noise.hpp"

namespace manyleaf {
namespace {

UnitMap map_of(const Experiment& experiment) {
  const Setting& settings = experiment.resolved;
  const std::string& design = experiment.design->name();
  if (design == "sweep" || design == "table") {
    settings.at("design").at("method").fail(fmt::format(
        "an analysis chooses its own members, and needs ranges in place of a {}. Remove this key.", design));
  }
  UnitMap map(experiment.simulation->parameters(), experiment.priors);
  if (map.dimensions() == 0) {
    settings.fail("no parameter is free to vary. Give ranges under [vary], as leaf_cn = [20, 35], or with --vary.");
  }
  return map;
}

void refuse_keys_of_runs(const Setting& settings) {
  if (const Setting* grid = settings.find("grid"))
    grid->fail("an analysis works at sites. Give it the weather of one place.");
  for (const char* key : {"start_from", "save_state"}) {
    if (const Setting* state = settings.section("run").find(key))
      state->fail("an analysis runs its own spin-ups. Remove this key.");
  }
}

std::vector<int> periods_of(const Windows& windows, const StudySite& site) {
  const int per_day = site.experiment.simulation->time().steps_per_day;
  std::vector<int> periods;
  for (const Steps steps : windows.steps) {
    if (site.validation && site.validation->holds(steps, per_day)) {
      periods.push_back(Compared::validation);
      continue;
    }
    // A month or year that reaches into the validation must not inform the calibration.
    const bool touches = site.validation && site.validation->touches(steps, per_day);
    periods.push_back(!touches && site.calibration.holds(steps, per_day) ? Compared::calibration : 0);
  }
  return periods;
}

}  // namespace

Setting& analysis_section(Experiment& experiment, const std::string& name, const AnalysisOverrides& overrides) {
  Setting& section = experiment.resolved.open(name);
  if (overrides.method) section.set("method", {*overrides.method, {"--method"}});
  if (overrides.members) section.set("members", {*overrides.members, {"--members"}});
  if (overrides.shared_spinup) section.set("shared_spinup", {*overrides.shared_spinup, {"--shared-spinup"}});
  return section;
}

Study::Study(Experiment experiment, Notes notes) : notes_(std::move(notes)), map_(map_of(experiment)) {
  const Setting section = experiment.resolved.section("calibration");
  const std::string first_name = plain_name(experiment.files.front().stem().string());
  add_site(first_name, std::move(experiment));
  const Setting* further = section.find("sites");
  for (const Setting& item : further != nullptr ? further->items() : std::span<const Setting>()) {
    const std::vector files{item.file()};
    if (!is_experiment_file(files.front())) item.fail("a site is an experiment file, whose name ends in .toml.");
    const std::string name = plain_name(files.front().stem().string());
    if (std::ranges::count(sites_, name, &StudySite::name) > 0) {
      item.fail(
          fmt::format("two sites would be called {}. This file is a site already; name each other one once.", name));
    }
    Experiment other = load_experiment(files, {}, notes_);
    if (other.model != this->experiment().model) item.fail("all sites must have the same model.");
    if (other.resolved.find("observations") == nullptr)
      item.fail("the site has no [[observations]]. Add some, or leave it out.");
    item.blame([&] { add_site(name, std::move(other)); });
    std::ranges::copy(sites_.back().experiment.files, std::back_inserter(this->experiment().files));
  }
  name_series();
  read_truth();
  backend_ = make_backend(this->experiment().backend);
  census_.resize(simulation().statuses().size());
}

void Study::add_site(std::string name, Experiment experiment) {
  refuse_keys_of_runs(experiment.resolved);
  StudySite& site = sites_.emplace_back(StudySite{std::move(name), std::move(experiment)});
  const Simulation& own = *site.experiment.simulation;
  for (const std::size_t index : map_.varied()) {
    site.varied.push_back(own.parameters().index_of(simulation().parameters().parameters[index].name));
  }

  const Setting& section = site.experiment.resolved.section("calibration");
  section.allow_only({"method", "objective", "members", "batch", "shared_spinup", "period", "validation", "sites",
                      "tolerance", "behavioural_share", "threshold", "truth"});
  const Setting* period = section.find("period");
  site.calibration = period != nullptr ? read_days(*period, own.time()) : Days{0, own.time().years * days_per_year};
  if (const Setting* validation = section.find("validation")) {
    site.validation = read_days(*validation, own.time());
    const bool both_single = period != nullptr && site.calibration.every == 0 && site.validation->every == 0;
    if (both_single && site.validation->first < site.calibration.end && site.calibration.first < site.validation->end) {
      validation->fail(
          fmt::format("{} overlaps the period of calibration, {}. Part them.", spell(*validation), spell(*period)));
    }
  }

  for (Observed& observed : read_observations(site.experiment.resolved, own.outputs(), own.time(), notes_)) {
    auto& files = site.experiment.files;
    for (const auto& file : observed.files) {
      if (std::ranges::count(files, file) == 0) files.push_back(file);
    }
    std::vector<int> periods = periods_of(observed.windows, site);
    compared_.push_back(
        {own.outputs()[observed.output].name, sites_.size() - 1, std::move(observed), std::move(periods)});
  }
}

void Study::name_series() {
  Words taken;
  for (Compared& series : compared_) {
    const std::string name = sites_.size() > 1 ? sites_[series.site].name + "_" + series.name : series.name;
    const auto earlier = std::ranges::count(taken, name);
    taken.push_back(name);
    series.name = earlier == 0 ? name : fmt::format("{}_series{}", name, earlier + 1);
  }
}

void Study::read_truth() {
  const Setting* truth = experiment().resolved.section("calibration").find("truth");
  const auto made =
      std::ranges::find_if(compared_, [](const Compared& series) { return series.observed.files.empty(); });
  if (made == compared_.end()) {
    if (truth != nullptr)
      truth->fail("all observations come from files, so nothing is made from these values. Remove them.");
    return;
  }
  if (truth == nullptr) {
    made->observed.entry.fail(
        "name a `file`; or, for observations that the model makes, give values under [calibration.truth].");
  }
  Words names;
  for (std::size_t dimension = 0; dimension < map_.dimensions(); ++dimension)
    names.push_back(parameter(dimension).name);
  truth->allow_only(names);
  truth->require(names);
  std::vector<double> values;
  for (const std::size_t index : map_.varied()) {
    const Parameter& varied = simulation().parameters().parameters[index];
    values.push_back(truth->find(varied.name) != nullptr ? truth->at(varied.name).number() : varied.value);
  }
  truth_ = map_.members(map_.locate(values));
  for (std::size_t dimension = 0; dimension < map_.dimensions(); ++dimension) {
    const Setting& given = truth->at(names[dimension]);
    const auto [low, high] = map_.range(dimension);
    if (std::abs(values_of(truth_, dimension).front() - given.number()) <= 1e-6 * (high - low)) continue;
    given.fail(fmt::format("found {}, but it must lie from {:g} to {:g} and meet the model's rules.", spell(given), low,
                           high));
  }
}

const Parameter& Study::parameter(std::size_t dimension) const {
  return simulation().parameters().parameters[map_.free()[dimension]];
}

std::vector<double> Study::values_of(const Samples& members, std::size_t dimension) const {
  const auto slot = std::ranges::find(members.varied, map_.free()[dimension]) - members.varied.begin();
  std::vector<double> values(members.count);
  for (std::size_t member = 0; member < members.count; ++member) values[member] = members.of(member)[slot];
  return values;
}

Target Study::target(const Compared& series, int period, bool logarithms) const {
  const auto& [steps, values, spreads] = series.observed.windows;
  std::vector<Measurement> measurements;
  int gap = 0;
  for (std::size_t window = 0; window < steps.size(); ++window) {
    if (series.periods[window] != period || std::isnan(values[window])) {
      ++gap;
    } else {
      measurements.push_back({steps[window], values[window], spreads[window], std::exchange(gap, 0)});
    }
  }
  return {std::move(measurements), series.observed.statistic, series.observed.errors, logarithms,
          simulation(series.site).time().steps_per_day};
}

Target Study::every_window(const Compared& series) const {
  std::vector<Measurement> measurements;
  measurements.reserve(series.observed.windows.steps.size());
  for (const Steps steps : series.observed.windows.steps) measurements.push_back({steps});
  return {std::move(measurements), series.observed.statistic, {}, false, simulation(series.site).time().steps_per_day};
}

void Study::begin(bool shared_spinup, std::size_t members, std::function<void(const Progress&)> report) {
  report_ = std::move(report);
  progress_ = {.members = members};
  backend_->on_progress = [this](double years) { advance(years); };
  advance(0);
  double years_each = 0;
  for (StudySite& site : sites_) {
    const Simulation& own = *site.experiment.simulation;
    const auto starts = shared_spinup ? own.spin_up({}, *backend_) : Members().starts;
    if (!starts.empty()) site.start = starts.front();
    years_each += site.start ? own.time().years : own.expected_years();
    if (!site.start) continue;
    if (site.start->status != 0) {
      throw std::runtime_error(
          fmt::format("the shared spin-up of {} failed: {}. Mend the inputs, or set shared_spinup = false.", site.name,
                      own.statuses()[site.start->status]));
    }
    notes_(fmt::format("All members{} start from one spin-up of {} years, with the files' own parameters.",
                       sites_.size() > 1 ? " of " + site.name : "", site.start->spinup_years));
  }
  make_twin_observations();
  years_ = 0;
  years_each_ = years_each;
  start_ = std::chrono::steady_clock::now();
}

void Study::make_twin_observations() {
  Random random = Random(experiment().seed).stream(0x7717);
  for (Compared& series : compared_) {
    if (!series.observed.files.empty()) continue;
    const Target all = every_window(series);
    const Answer answer = run(
        truth_, std::vector<Request>{{series.site, {.output = series.observed.output, .keeps_values = true}, &all}});
    if (answer.status.front() != 0) {
      experiment()
          .resolved.at("calibration")
          .at("truth")
          .fail(fmt::format("the model fails with these values: {}. Choose others.",
                            simulation().statuses()[answer.status.front()]));
    }
    Windows& windows = series.observed.windows;
    windows.values = add_noise(all.fit(answer.of(0, 0)).values, windows.spreads, series.observed.errors, random);
  }
}

bool Study::shares_spinup() const {
  return std::ranges::any_of(sites_, [](const StudySite& site) { return site.start != nullptr; });
}

std::size_t Study::full_batch(std::span<const Request> requests) const {
  std::size_t bytes = std::size_t{32} << 10;  // an allowance for a member's inputs and state
  for (const auto& [site, series, target] : requests) {
    const std::size_t kept = series.keeps_values ? target->size() : 0;
    bytes +=
        sizeof(double) * (target != nullptr ? Target::sum_count + kept : simulation(site).time().length(series.period));
  }
  return backend_->batch_size(bytes);
}

Answer Study::run(const Samples& members, std::span<const Request> requests, Spinup spinup) {
  Answer answer{std::vector<int>(members.count), std::vector<Results>(sites_.size())};
  std::vector<std::vector<Series>> wanted(sites_.size());
  std::vector<Place> places(sites_.size());
  for (const auto& [site, series, target] : requests) {
    answer.places.emplace_back(site, wanted[site].size());
    wanted[site].push_back(series);
    if (target == nullptr) continue;
    wanted[site].back().target = places[site].targets.size();
    places[site].targets.push_back(*target);
  }
  for (std::size_t site = 0; site < sites_.size(); ++site) {
    if (wanted[site].empty()) continue;
    Members there = members;
    there.places.assign(members.count, std::make_shared<const Place>(std::move(places[site])));
    if (!members.varied.empty()) there.varied = sites_[site].varied;
    if (sites_[site].start && spinup == Spinup::as_chosen) there.starts.assign(members.count, sites_[site].start);
    answer.by_site[site] = simulation(site).run(there, wanted[site], *backend_);
    for (std::size_t member = 0; member < members.count; ++member) {
      if (answer.status[member] == 0) answer.status[member] = answer.by_site[site].status[member];
    }
  }
  return answer;
}

void Study::count(std::span<const int> statuses) {
  for (const int status : statuses) ++census_.at(status);
  progress_.members_done += statuses.size();
  if (years_ > years_counted_) years_each_ = (years_ - years_counted_) / static_cast<double>(statuses.size());
  years_counted_ = years_;
  advance(0);
}

void Study::advance(double years) {
  years_ += years;
  const double running = years_each_ > 0 ? (years_ - years_counted_) / years_each_ : 0;
  progress_.share = std::min((progress_.members_done + running) / progress_.members, 1.0);
  if (report_) report_(progress_);
}

Effort Study::effort() const {
  Effort effort{.members = progress_.members_done,
                .member_years = years_,
                .seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count()};
  for (std::size_t status = 1; status < census_.size(); ++status) {
    if (census_[status] > 0) effort.failures.push_back({simulation().statuses()[status], census_[status]});
  }
  return effort;
}

std::string describe_failures(std::span<const Summary::Failures> failures) {
  Words words;
  for (const auto& [cause, members] : failures) words.push_back(fmt::format("{} {}", members, cause));
  return listed(words);
}

}  // namespace manyleaf
