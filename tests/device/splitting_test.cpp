// A run that stops on any days, and goes on from what it saved, equals the unbroken run bit for bit.

#include <gmock/gmock.h>

#include <bit>
#include <numeric>
#include <random>
#include <set>

#include "host/experiment/built_in.hpp"
#include "host/experiment/experiment.hpp"
#include "tests/device/emulation.hpp"
#include "tests/engine/candidate.hpp"
#include "tests/support/files.hpp"
#include "tests/support/meadow.hpp"

namespace manyleaf::testing {
namespace {

class SplitAtAnyDay : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    try {
      backend_for("fbm");
    } catch (const InputError& absent) {
      GTEST_SKIP() << absent.what();
    }
  }

  static std::unique_ptr<Backend> backend_for(const std::string& model) {
    if (GetParam() != "emulated-cuda") return make_backend({GetParam(), 1});
    return make_emulated_backend(model == "muso"  ? emulated_muso()
                                 : model == "fbm" ? emulated_fbm()
                                                  : emulated_agroc(),
                                 {.free_memory = std::size_t{1} << 30});
  }

  static Setting trial(const std::string& model) {
    std::vector<Setting> trials = built_in_trials();
    return *std::ranges::find(trials, model, [](const Setting& settings) { return settings.at("model").text(); });
  }

  /// Stops before each of these days and before some random ones, and compares every daily output.
  static void expect_unbroken(Setting settings, std::set<int> stops, const Overrides& overrides = {}) {
    const Experiment experiment = load_experiment(std::move(settings), overrides, [](const auto&) {});
    Simulation& simulation = *experiment.simulation;
    const auto backend = backend_for(experiment.model->name);
    std::vector<std::size_t> outputs(simulation.outputs().size());
    std::iota(outputs.begin(), outputs.end(), 0);
    const auto series = series_of(outputs, Period::day);
    Members members = experiment.design->members(0, experiment.design->size());
    members.starts = simulation.spin_up(members, *backend);
    const Results whole = simulation.run(members, series, *backend);
    ASSERT_THAT(whole.status, ::testing::Each(0));

    const int days = simulation.time().end();
    std::mt19937 random(days + members.count);
    for (int more = 0; more < 6; ++more) stops.insert(1 + static_cast<int>(random() % (days - 1)));
    stops.insert(days);
    std::optional<int> begin;
    for (const int end : stops) {
      simulation.set_handover({begin, end, true});
      const Results part = simulation.run(members, series, *backend);
      ASSERT_THAT(part.status, ::testing::Each(0)) << "before day " << end;
      for (std::size_t member = 0; member < members.count; ++member) {
        for (const std::size_t output : outputs) {
          const auto expected = whole.of(member, output).subspan(begin.value_or(0), end - begin.value_or(0));
          const auto same = [](double a, double b) {
            return std::bit_cast<std::int64_t>(a) == std::bit_cast<std::int64_t>(b);
          };
          ASSERT_TRUE(std::ranges::equal(part.of(member, output), expected, same))
              << simulation.outputs()[output].name << " of member " << member << " from day " << begin.value_or(0);
        }
      }
      members.starts = only_what_is_named(part.states, simulation.state_layout(true).value());
      begin = end;
    }
  }

  /// As a file would give them back.
  static Starts only_what_is_named(const Starts& states, const StateLayout& layout) {
    std::vector<Start> named;
    for (const auto& saved : states) {
      std::vector<double>& state = named.emplace_back(*saved).state;
      std::ranges::fill(state, 0);
      for (const StateVariable& variable : layout.variables) {
        for (const auto& value : variable.values) {
          if (value.field < std::ssize(state)) state[value.field] = saved->state[value.field];
        }
      }
    }
    return shared(std::move(named));
  }

  static Setting parsed(const std::string& text) { return parse_toml({"e.toml", text}); }
};

INSTANTIATE_TEST_SUITE_P(Backends, SplitAtAnyDay,
                         ::testing::Values("reference", "simd-baseline", "simd-avx2", "simd-avx512", "emulated-cuda",
                                           "cuda"));

TEST_P(SplitAtAnyDay, MusoWithEveryPlantAndKindOfManagement) {
  std::string landscape = contents(MANYLEAF_SOURCE_DIR "/tests/muso/landscape.toml");
  landscape = edited(landscape, "first_year = 1951, years = 50", "years = 3");
  // Around a planting, a mowing, the first grazing, a harvest and New Year, and within the first week.
  expect_unbroken(parsed(landscape), {1, 3, 109, 110, 151, 152, 160, 161, 277, 278, 282, 283, 364, 365, 366, 560, 561});
}

TEST_P(SplitAtAnyDay, MusoWithItsOtherMethods) {
  for (const char* methods : {"soil_water = 'richards', soil_stress = 'demand', radiation = 'net'",
                              "soil_temperature = 'dssat', phenology = 'original', photosynthesis = 'dssat'"}) {
    expect_unbroken(parsed(meadow + "methods = { " + methods + " }\n"), {2, 365});
  }
  expect_unbroken(parsed(meadow + "canopy.peak_lai = 3\n"), {365});
}

TEST_P(SplitAtAnyDay, MusoInTheSouthWithItsOwnYearsAndWithCalendarYears) {
  const std::string south = edited(meadow, "latitude = 47", "latitude = -35") +
                            "management.mowing = { date = '01-10', lai_after = 0.5, removed = 90 }\n";
  expect_unbroken(parsed(south), {182, 191, 192, 365});
  expect_unbroken(parsed(edited(south, "years = 2", "years = 2, calendar_years = true")), {9, 10, 183, 184, 365});
}

TEST_P(SplitAtAnyDay, TheFrankfurtModelNorthAndSouthUnderAChangingClimate) {
  for (const double latitude : {50, -35}) {
    Setting settings = trial("fbm");
    settings.open("site").set("latitude", {latitude, {}});
    settings.open("climate").set("temperature_trend", {0.3, {}});
    expect_unbroken(settings, {1, 364, 365, 366}, {.members = 3});
  }
}

TEST_P(SplitAtAnyDay, AgrocThroughMowingPloughingPlantingAndHarvestNorthAndSouth) {
  for (const double latitude : {50, -35}) {
    Setting settings = trial("agroc");
    settings.open("site").set("latitude", {latitude, {}});
    settings.open("time").set("years", {std::int64_t{2}, {}});
    if (latitude < 0) settings.open("initial").set("carbon", {"equilibrium", {}});
    expect_unbroken(settings, {1, 151, 152, 181, 287, 288, 365}, {.members = latitude > 0 ? 2 : 1});
  }
}

}  // namespace
}  // namespace manyleaf::testing
