#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include <set>

#include "host/base/units.hpp"
#include "host/experiment/built_in.hpp"
#include "host/experiment/experiment.hpp"
#include "tests/support/meadow.hpp"

namespace manyleaf::testing {
namespace {

using ::testing::ElementsAreArray;

Experiment experiment_of(const std::string& text) {
  return load_experiment(parse_toml({"e.toml", text}), {}, [](const std::string&) {});
}

/// Observations of every `step`th stretch of eight days, from the `first` on.
Target eight_day_means(int first, int step, int years) {
  std::vector<Measurement> measured;
  for (int window = first; 8 * window + 8 <= 365 * years; window += step) {
    measured.push_back({{8 * window, 8}, 2 + std::sin(window), 0.5, step - 1});
  }
  return {measured, Target::Statistic::mean, {.spread_per_flux = 0.1, .autocorrelation = 0.5}, true};
}

TEST(Population, PlacesWithOtherGapsAreScoredTogetherAsEachIsAlone) {
  const Experiment experiment = experiment_of(meadow);
  const Simulation& simulation = *experiment.simulation;
  const std::vector<Series> fit{
      {.output = find_output(simulation.outputs(), "gpp"), .target = 0, .keeps_values = true}};
  Members all({.count = 4});
  for (const Target& target :
       {eight_day_means(0, 2, 2), eight_day_means(1, 3, 2), eight_day_means(0, 1, 0), eight_day_means(5, 7, 2)}) {
    all.places.push_back(std::make_shared<Place>(Place{.targets = {target}}));
  }
  for (const BackendInfo& info : list_backends()) {
    if (!info.present) continue;
    const auto backend = make_backend({info.name, 1});
    const Results together = simulation.run(all, fit, *backend);
    for (std::size_t member = 0; member < all.count; ++member) {
      const Target& target = all.place_of(member).targets[0];
      const Results alone = simulation.run(all.some({&member, 1}), fit, *backend);
      const Fit expected = target.fit(alone.of(0, 0)), found = target.fit(together.of(member, 0));
      EXPECT_THAT(found.values, ElementsAreArray(expected.values)) << info.name;
      EXPECT_TRUE(std::equal(&found.sums.errors, &found.sums.folded, &expected.sums.errors)) << info.name << member;
      EXPECT_EQ(found.sums.squared_errors > 0, target.size() > 0);
    }
  }
}

// Such a run takes two jobs, and in the south the cut between them lies within a year, a month and an observation.
TEST(Population, TheSeriesOfALongRunAgreeWithItsDays) {
  constexpr int years = 102;
  const Experiment experiment =
      experiment_of(edited(edited(edited(meadow, "years = 2", "years = 102, calendar_years = true"), "= 47", "= -35"),
                           "cycles = 2", "enabled = false"));
  const Simulation& simulation = *experiment.simulation;
  const std::size_t et = find_output(simulation.outputs(), "et");
  Members lone;
  lone.places = {std::make_shared<Place>(Place{.targets = {eight_day_means(0, 1, years)}})};
  const std::vector<Series> wanted{
      {et, Period::day}, {et, Period::year}, {.output = et, .target = 0, .keeps_values = true}};
  const Results results = simulation.run(lone, wanted, *make_backend({"simd", 1}));

  const auto sum_of_days = [&](int first, int count) {
    const auto days = results.of(0, 0).subspan(first, count);
    return std::accumulate(days.begin(), days.end(), 0.0);
  };
  ASSERT_EQ(results.status[0], 0);
  for (int year = 0; year < years; ++year) ASSERT_EQ(results.of(0, 1)[year], sum_of_days(365 * year, 365)) << year;
  const auto means = lone.place_of(0).targets[0].fit(results.of(0, 2)).values;
  for (int window = 0; window < std::ssize(means); ++window)
    ASSERT_EQ(means[window], sum_of_days(8 * window, 8) / 8) << window;
}

TEST(StateLayout, EveryModelGivesEachNameAndEachFieldOnce) {
  for (Setting& settings : built_in_trials()) {
    const Experiment trial = load_experiment(std::move(settings), {.members = 1}, [](const auto&) {});
    for (const bool dated : {false, true}) {
      const StateLayout layout = trial.simulation->state_layout(dated).value();
      std::set<std::string> names;
      std::set<std::size_t> fields;
      for (const StateVariable& variable : layout.variables) {
        EXPECT_TRUE(names.insert(variable.name).second) << variable.name;
        EXPECT_TRUE(unit_conversion(variable.unit, "(" + variable.unit + ")")) << variable.name;
        for (const auto& value : variable.values) EXPECT_TRUE(fields.insert(value.field).second) << variable.name;
      }
      EXPECT_LT(*fields.rbegin(), layout.size);
    }
  }
}

}  // namespace
}  // namespace manyleaf::testing
