#include "host/models/muso/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "host/base/years.hpp"
#include "host/models/muso/equilibrium/fast_spinup.hpp"
#include "host/models/muso/inputs/calendar_years.hpp"
#include "host/models/muso/outputs/catalogue.hpp"
#include "host/models/muso/roster.hpp"
#include "host/models/muso/spinup.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::muso {
namespace {

using LegacyValues = std::array<double, sizeof(Legacy) / sizeof(double)>;

std::shared_ptr<const Start> start_from(const Progress& progress) {
  Start start{.status = static_cast<int>(progress.status),
              .spinup_years = progress.spinup_years,
              .spinup_outcome = progress.spinup_outcome};
  if (progress.status == Status::success) {
    const auto values = std::bit_cast<LegacyValues>(progress.legacy.value());
    start.state.assign(values.begin(), values.end());
  }
  return std::make_shared<const Start>(std::move(start));
}

Progress progress_from(const Start& start) {
  Progress progress{.status = static_cast<Status>(start.status),
                    .spinup_years = start.spinup_years,
                    .spinup_outcome = start.spinup_outcome};
  if (progress.status != Status::success) return progress;
  LegacyValues values{};
  if (start.state.size() != values.size()) {
    throw InputError(fmt::format("a member's start has {} values, but MuSo's state has {}. Spin it up again.",
                                 start.state.size(), values.size()));
  }
  std::ranges::copy(start.state, values.begin());
  progress.legacy = std::bit_cast<Legacy>(values);
  return progress;
}

/// The normal runs of some members, all of the same years.
Results run_normal(const std::vector<Setup>& setups, std::span<const Progress> progress,
                   std::span<const std::size_t> chosen, const Recorder& recorder, Backend& backend) {
  std::vector<const Run*> runs;
  std::vector<Progress> reached;
  for (const std::size_t member : chosen) {
    runs.push_back(&setups[member].normal);
    reached.push_back(progress[member]);
  }
  return Batch(Mode::normal, runs, reached, backend).advance(runs.front()->years, recorder);
}

class MusoSimulation final : public Simulation {
 public:
  explicit MusoSimulation(Roster roster) : roster_(std::move(roster)) {}

  const ParameterSpace& parameters() const override { return roster_.parameters(); }
  TimeAxis time() const override { return roster_.time(); }
  const std::vector<Output>& outputs() const override { return output_catalogue().outputs; }
  std::span<const std::string> statuses() const override { return status_names(); }

  std::span<const std::string> spinup_outcomes() const override {
    const auto& spinup = roster_.first().spinup;
    return spinup && spinup->spinup_method == SpinupMethod::fast ? fast_spinup_outcomes()
                                                                 : std::span<const std::string>();
  }

  double expected_years() const override {
    const auto& [spinup, normal] = roster_.first();
    return normal.years + (spinup ? expected_spinup_years(*spinup) : 0);
  }

  Results run(const Members& members, std::span<const Series> wanted, Backend& backend) const override {
    const auto recorder = [&](int years, int first_day) {
      return Recorder(output_catalogue().outputs, output_catalogue().formulas, wanted, years, first_day, 1,
                      members.place_of(0).targets);
    };
    const Recorder plain = recorder(time().years, 0);
    if (members.count == 0) return plain.make_results(0);

    std::vector<Progress> progress(members.count);
    std::ranges::transform(members.starts, progress.begin(), [](const auto& start) { return progress_from(*start); });
    const std::vector<Setup> setups = roster_.set_up(members, progress, backend.threads());
    if (members.starts.empty() && has_spinup()) muso::spin_up(spinups_of(setups), progress, backend);

    std::array<std::vector<std::size_t>, 2> groups;
    for (std::size_t member = 0; member < members.count; ++member) {
      groups.at(setups[member].normal.years - time().years).push_back(member);
    }
    const auto& [as_given, padded] = groups;
    Results results =
        padded.empty() ? run_normal(setups, progress, as_given, plain, backend) : plain.make_results(members.count);
    const auto gather = [&](std::span<const std::size_t> chosen, const Recorder& own, auto copy) {
      const Results part = run_normal(setups, progress, chosen, own, backend);
      const std::size_t length = results.starts.back();
      for (std::size_t index = 0; index < chosen.size(); ++index) {
        results.status[chosen[index]] = part.status[index];
        copy(part, index, std::span(results.values).subspan(chosen[index] * length, length));
      }
    };
    if (!padded.empty()) {
      const Run& run = setups[padded.front()].normal;
      gather(padded, recorder(run.years, first_day_of_year(run)),
             [&](const Results& part, std::size_t index, auto row) { copy_inner_years(part, index, wanted, row); });
    }
    if (!padded.empty() && !as_given.empty()) {
      gather(as_given, plain, [](const Results& part, std::size_t index, auto row) {
        std::copy_n(part.values.begin() + index * row.size(), row.size(), row.begin());
      });
    }
    std::ranges::transform(progress, results.spinup_years.begin(), &Progress::spinup_years);
    results.spinup_outcomes.resize(members.count);
    std::ranges::transform(progress, results.spinup_outcomes.begin(), &Progress::spinup_outcome);
    return results;
  }

  bool has_spinup() const override { return roster_.first().spinup.has_value(); }

  std::vector<std::shared_ptr<const Start>> spin_up(const Members& members, Backend& backend) const override {
    if (members.count == 0 || !has_spinup()) return {};
    std::vector<Progress> progress(members.count);
    muso::spin_up(spinups_of(roster_.set_up(members, progress, backend.threads())), progress, backend);
    std::vector<std::shared_ptr<const Start>> starts(members.count);
    std::ranges::transform(progress, starts.begin(), start_from);
    return starts;
  }

 private:
  Roster roster_;
};

}  // namespace

std::span<const std::string> status_names() {
  static const std::vector<std::string> names{"success",       "invalid_parameters", "not_finite",      "negative_pool",
                                              "water_balance", "carbon_balance",     "nitrogen_balance"};
  return names;
}

void estimate_site_climate(Run& run) {
  const WeatherDay* day = &run.weather->days.at((run.first_year - run.weather->first_year) * days_per_year);
  std::array<double, 12> means{};
  double total = 0;
  for (int month = 0; month < 12 * run.years; ++month) {
    const int days = month_starts.at(month % 12 + 1) - month_starts.at(month % 12);
    for (const WeatherDay* end = day + days; day != end; ++day) {
      total += (day->tmax + day->tmin) / 2;
      means.at(month % 12) += (day->tmax + day->tmin) / 2;
    }
  }
  for (int month = 0; month < 12; ++month)
    means.at(month) /= run.years * (month_starts.at(month + 1) - month_starts.at(month));
  run.site.mean_temperature = total / (run.years * days_per_year);
  run.site.temperature_range = std::ranges::max(means) - std::ranges::min(means);
}

std::unique_ptr<Simulation> make_simulation(std::vector<Setup> setups, Placing placing) {
  return std::make_unique<MusoSimulation>(Roster(std::move(setups), placing));
}

}  // namespace manyleaf::muso
