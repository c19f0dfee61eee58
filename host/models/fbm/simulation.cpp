#include "host/models/fbm/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "host/base/parallel.hpp"
#include "host/engine/recorder.hpp"
#include "host/models/fbm/outputs.hpp"
#include "host/models/fbm/prepare.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::fbm {
namespace {

constexpr std::size_t state_size = field_count<double, State<double>>;

void stop(Member<double>& member, int status) {
  member.header.running = 0;
  member.header.status = status;
}

std::shared_ptr<const Start> start_of(const Member<double>& member, const Settling& settling) {
  Start start{.status = static_cast<int>(member.header.status),
              .spinup_years = settling.years,
              .spinup_outcome = static_cast<int>(settling.outcome)};
  const auto* state = fields_of<const double>(member.state);
  if (start.status == 0) start.state.assign(state, state + state_size);
  return std::make_shared<const Start>(std::move(start));
}

void resume(Member<double>& member, const Start& start) {
  if (start.status != 0) return stop(member, start.status);
  if (start.state.size() != state_size) {
    throw InputError(fmt::format("a member's start has {} values, but this model's state has {}. Spin it up again.",
                                 start.state.size(), state_size));
  }
  std::ranges::copy(start.state, fields_of<double>(member.state));
}

class FrankfurtSimulation final : public Simulation {
 public:
  explicit FrankfurtSimulation(Plan plan)
      : plan_(std::move(plan)),
        space_(with_setup_choice(parameter_space(plan_.setups.at(0)), plan_.setups.size(),
                                 "the [[setup]] that the member takes, from 0")) {}

  const ParameterSpace& parameters() const override { return space_; }
  const std::vector<Output>& outputs() const override { return output_table().outputs; }
  TimeAxis time() const override { return {.first_year = plan_.years.first, .years = plan_.years.count}; }
  bool has_spinup() const override { return plan_.spinup.has_value(); }

  std::span<const std::string> statuses() const override {
    static const std::vector<std::string> names{"success",       "invalid_parameters", "not_finite",    "negative_pool",
                                                "water_balance", "carbon_balance",     "no_equilibrium"};
    return names;
  }

  std::span<const std::string> spinup_outcomes() const override {
    static const std::vector<std::string> names{"none", "equilibrium", "equilibrium_in_the_mean"};
    return names;
  }

  double expected_years() const override {
    constexpr int usual_spinup = 130;
    return plan_.years.count + (has_spinup() ? usual_spinup + plan_.spinup->years.count : 0);
  }

  std::vector<std::shared_ptr<const Start>> spin_up(const Members& members, Backend& backend) const override {
    if (members.count == 0 || !has_spinup()) return {};
    auto [stands, drivers] = assemble(members, plan_.spinup->years, backend.threads());
    const std::vector<Settling> settlings = run_to_equilibrium(stands, *plan_.spinup, drivers, backend);
    std::vector<std::shared_ptr<const Start>> starts(members.count);
    std::ranges::transform(stands, settlings, starts.begin(), start_of);
    return starts;
  }

  Results run(const Members& members, std::span<const Series> wanted, Backend& backend) const override {
    const Recorder recorder(outputs(), output_table().formulas, wanted, plan_.years.count, 0, 1,
                            members.place_of(0).targets);
    Results results = recorder.make_results(members.count);
    results.spinup_outcomes.resize(members.count);
    if (members.count == 0) return results;

    const auto starts = members.starts.empty() ? spin_up(members, backend) : members.starts;
    auto [stands, drivers] = assemble(members, plan_.cycle, backend.threads());
    for (std::size_t member = 0; member < starts.size(); ++member) {
      resume(stands.at(member), *starts[member]);
      results.spinup_years[member] = starts[member]->spinup_years;
      results.spinup_outcomes[member] = starts[member]->spinup_outcome;
    }
    drivers.advance(stands, plan_.years.count, backend, recorder.recording(), results.values.data());

    const std::size_t length = results.starts.back();
    for (std::size_t member = 0; member < members.count; ++member) {
      const auto row = std::span(results.values).subspan(member * length, length);
      results.status[member] = static_cast<int>(stands[member].header.status);
      if (results.status[member] != 0) std::ranges::fill(row, std::numeric_limits<double>::quiet_NaN());
      recorder.finish(row);
    }
    return results;
  }

 private:
  struct Assembly {
    std::vector<Member<double>> stands;
    Drivers drivers;
  };

  /// The members at their initial states, and these years of their weather.
  Assembly assemble(const Members& members, const Years& years, int threads) const {
    std::vector<Member<double>> stands(members.count);
    const SetupChoice choice(plan_.setups, space_.names_at(members.varied));
    parallel_for(members.count, threads, [&](std::size_t member, int /*thread*/) {
      Setup setup;
      if (!choice.give(members.of(member), setup))
        return stop(stands[member], static_cast<int>(Status::invalid_parameters));
      stands[member] = prepare_member(setup);
    });

    std::vector<const DailyWeather*> sites;
    std::map<const DailyWeather*, std::size_t> places;
    for (std::size_t member = 0; member < members.count; ++member) {
      const auto& own = members.place_of(member).weather;
      const DailyWeather* weather = (own ? own : plan_.weather).get();
      const auto [place, is_new] = places.emplace(weather, sites.size());
      if (is_new) sites.push_back(weather);
      stands[member].header.site = static_cast<double>(place->second);
    }
    return {std::move(stands), Drivers(plan_.methods, forcing_days(sites, years), sites.size())};
  }

  Plan plan_;
  ParameterSpace space_;
};

}  // namespace

std::unique_ptr<Simulation> make_simulation(Plan plan) {
  return std::make_unique<FrankfurtSimulation>(std::move(plan));
}

}  // namespace manyleaf::fbm
