#include "host/runner/agreement.hpp"
#include "tests/fbm/stand.hpp"

namespace manyleaf::fbm {
namespace {

/// Both kinds of forest from pole to pole, in climates from icy to hot and from desert to swamp.
const std::string all_over = forest + R"(weather.days = "random"
setup = [{ plant.preset = 8 }, { plant.preset = 11 }]
design.members = 64
vary.setup = [0, 1]
vary.latitude = [-90, 90]
vary.sheds_in_drought = [0, 1]
vary.temperature_offset = [-25, 20]
vary.precipitation_factor = { prior = "log-uniform", min = 0.01, max = 5 }
vary.field_capacity = [41, 400]
vary.initial_green_carbon = { prior = "log-uniform", min = 0.001, max = 3 }
vary.initial_structural_carbon = { prior = "log-uniform", min = 0.01, max = 30 }
)";

TEST(Forest, DeciduousGoesRoundItsPhasesAndIsBareInWinter) {
  const Outcomes run(forest);
  EXPECT_THAT(run.phases(), ElementsAre(5, 1, 2, 3, 4, 5));
  const auto shooting = static_cast<std::size_t>(run.yearly("leaf_shooting_day")[0]);
  const auto fall = static_cast<std::size_t>(run.yearly("leaf_fall_day")[0]);
  EXPECT_THAT(shooting, AllOf(Gt(day_of_year(4, 1)), Lt(day_of_year(5, 15))));
  EXPECT_THAT(fall, AllOf(Gt(day_of_year(10, 1)), Lt(day_of_year(11, 30))));
  EXPECT_EQ(run.daily("lai")[shooting - 2], 0);
  EXPECT_GT(run.daily("gpp")[shooting - 1], 0);
  EXPECT_GT(run.daily("gpp")[fall - 2], 0);
  EXPECT_EQ(run.daily("gpp")[fall - 1], 0);
  EXPECT_EQ(std::ranges::max(run.yearly("peak_lai")), std::ranges::max(run.daily("lai")));
}

TEST(Forest, EvergreenStandsByInWinterAndKeepsToItsCurveInSummer) {
  const Outcomes run(evergreen_forest);
  EXPECT_THAT(run.phases(), ElementsAre(3, 1, 2, 3));
  EXPECT_THAT(run.yearly("leaf_shooting_day"), Each(0));
  const auto green = run.daily("green_carbon");
  const auto structural = run.daily("structural_carbon");
  const auto phases = run.daily("phenophase");
  for (std::size_t day = 1; day < green.size(); ++day) {
    const double carried = 5.49 * std::pow(green[day], 1.6) / structural[day];
    EXPECT_LT(carried, 1 + 1e-5) << day;
    if (phases[day] == phase::secondary_growth) {
      EXPECT_NEAR(carried, 1, 1e-5) << day;
    }
  }
}

TEST(Forest, InTheSouthShootsHalfAYearLater) {
  std::string south = edited(forest, "latitude = 50", "latitude = -50");
  south = edited(south, "[-2, -1, 3, 8, 13, 16, 18, 17, 13, 8, 3, -1]", "[18, 17, 13, 8, 3, -1, -2, -1, 3, 8, 13, 16]");
  south = edited(south, "[50, 45, 50, 50, 65, 75, 75, 70, 55, 55, 60, 60]",
                 "[75, 70, 55, 55, 60, 60, 50, 45, 50, 50, 65, 75]");
  EXPECT_NEAR(Outcomes(south).mean("leaf_shooting_day") - Outcomes(forest).mean("leaf_shooting_day"), 182.5, 3);
}

TEST(Forest, OnAWetlandNeverLacksWater) {
  const Outcomes run(edited(forest, "sandy_loam", "wetland") + no_spinup + "climate.precipitation_factor = 0");
  EXPECT_THAT(run.daily("water_factor"), Each(DoubleNear(1, 1e-14)));
  EXPECT_NEAR(run.mean("runoff"), -run.mean("pet"), 1e-9);
}

TEST(Members, KeepTheirBalancesAndBoundsInAnyClimate) {
  const Outcomes run(all_over + no_spinup);
  for (std::size_t member = 0; member < run.size(); ++member) {
    ASSERT_EQ(run.status(member), "success") << member;
    const auto second_years_change = [&](const char* name) {
      return run.daily(name, member).back() - run.daily(name, member)[days_per_year - 1];
    };
    const auto second_year = [&](const char* name) { return run.yearly(name, member)[1]; };
    EXPECT_NEAR(1000 * second_years_change("plant_carbon"), second_year("npp") - second_year("litterfall"), 1e-8);
    EXPECT_NEAR(1000 * (second_years_change("plant_carbon") + second_years_change("soil_carbon")), -second_year("nee"),
                1e-8);
    EXPECT_NEAR(second_years_change("soil_water"),
                second_year("precipitation") - second_year("et") - second_year("runoff"), 1e-9);
    EXPECT_THAT(run.daily("soil_water", member), Each(AllOf(Ge(40 - 1e-12), Le(400))));
    for (const char* name : {"gpp", "et", "runoff", "green_litterfall", "green_carbon", "structural_carbon"}) {
      EXPECT_GE(std::ranges::min(run.daily(name, member)), 0) << name << " of " << member;
    }
  }
}

TEST(Members, AgreeWithTheReferenceOnEveryInstructionSet) {
  const Experiment experiment = load(all_over + "spinup.tolerance = 200");
  const auto daily = find_outputs(*experiment.simulation, {"gpp", "nee", "et", "lai", "soil_carbon", "phenophase"});
  const Trial trial(*experiment.simulation, experiment.design->members(0, 64), series_of(daily, Period::day),
                    *make_backend({"reference", 1}));
  for (const BackendInfo& info : list_backends()) {
    if (!info.present) continue;
    Agreement agreement;
    trial.compare(*make_backend({info.name, 1}), agreement);
    EXPECT_EQ(agreement.tipped, 0) << info.name << ", by " << agreement.tipped_departure;
  }
}

TEST(Members, AreTheSameAloneAmongOthersAndFromTheirStarts) {
  const Experiment experiment = load(all_over + "spinup.tolerance = 200");
  const Simulation& simulation = *experiment.simulation;
  const auto backend = make_backend({"simd", 2});
  const auto daily = series_of(find_outputs(simulation, {"nee", "et", "lai"}), Period::day);
  const Results all = simulation.run(experiment.design->members(0, 16), daily, *backend);
  for (std::size_t member = 0; member < 16; ++member) {
    Members one = experiment.design->members(member, 1);
    one.starts = simulation.spin_up(one, *backend);
    const Results alone = simulation.run(one, daily, *backend);
    EXPECT_TRUE(std::equal(alone.values.begin(), alone.values.end(), all.of(member, 0).data())) << member;
    EXPECT_EQ(alone.spinup_years[0], all.spinup_years[member]);
  }
}

TEST(Members, ThatBreakARuleFailAlone) {
  const Outcomes run(forest + no_spinup + "design.method = 'sweep'\nvary.green_respiration_rate.values = [3e-8, 9e-7]");
  EXPECT_EQ(run.status(0), "success");
  EXPECT_EQ(run.status(1), "invalid_parameters");
  EXPECT_THAT(run.daily("gpp", 1), Each(::testing::IsNan()));
}

TEST(Equilibrium, HasNppLitterfallAndSoilRespirationWithinFiveGrams) {
  for (const std::string& text : {forest, evergreen_forest}) {
    const Outcomes run(text);
    EXPECT_EQ(run.spinup_outcome(), "equilibrium");
    EXPECT_NEAR(run.mean("npp"), run.mean("litterfall"), 5);
    EXPECT_NEAR(run.mean("heterotrophic_respiration"), run.mean("litterfall"), 0.5);
  }
}

TEST(Equilibrium, IsWhereASeedlingOnBareSoilEndsUp) {
  const Outcomes settled(evergreen_forest + "spinup.tolerance = 0.01");
  const Outcomes grown(edited(evergreen_forest, "years = 2", "years = 700") + no_spinup +
                       "initial = { green_carbon = 0.01, structural_carbon = 0.01, soil_carbon = 0 }");
  for (const char* pool : {"plant_carbon", "soil_carbon"})
    EXPECT_NEAR(grown.yearly(pool).back(), settled.mean(pool), 2e-3);
}

TEST(Equilibrium, IsALivingForestWhereAClimaxWouldStarve) {
  const std::string cold_and_dry = edited(evergreen_forest, "latitude = 50", "latitude = 65") +
                                   "climate = { temperature_offset = -6, precipitation_factor = 0.4 }\n"
                                   "spinup.changed_climate = true\n";
  EXPECT_GT(Outcomes(cold_and_dry).mean("lai"), 3);
  EXPECT_LT(Outcomes(cold_and_dry + "initial.structural_carbon = 11.8").mean("lai"), 0.01);
}

TEST(Equilibrium, OfAStandThatSwingsHoldsInTheMean) {
  // In a mild winter the leaves stay, until the stand has outgrown what they can feed.
  const std::string mild = edited(edited(forest, "latitude = 50", "latitude = 35"), "years = 2", "years = 200");
  const Outcomes run(mild + "climate.temperature_offset = 8\nspinup.changed_climate = true");
  ASSERT_EQ(run.spinup_outcome(), "equilibrium_in_the_mean");
  const auto npp = run.yearly("npp");
  EXPECT_GT(std::ranges::max(npp) - std::ranges::min(npp), 300);
  EXPECT_NEAR(run.mean("npp"), run.mean("litterfall"), 25);
  EXPECT_NEAR(run.mean("heterotrophic_respiration"), run.mean("litterfall"), 25);
}

TEST(Equilibrium, ThatIsNotReachedInTimeIsAFailure) {
  const Outcomes run(forest + "spinup.max_cycles = 3");
  EXPECT_EQ(run.status(), "no_equilibrium");
  EXPECT_EQ(run.spinup_years(), 3);
}

TEST(ClimateChange, BeginsAfterTheSpinupAndGrowsEachYear) {
  const std::string three_years = edited(forest, "years = 2", "years = 3");
  const Outcomes same(three_years);
  const Outcomes run(three_years + R"(climate.temperature_offset = 1
climate.temperature_trend = 0.5
climate.precipitation_factor = 0.9
climate.precipitation_trend = -0.5)");
  EXPECT_EQ(run.spinup_years(), same.spinup_years());
  const double usual = same.mean("temperature");
  EXPECT_THAT(run.yearly("temperature"),
              ElementsAre(DoubleNear(usual + 1, 1e-9), DoubleNear(usual + 1.5, 1e-9), DoubleNear(usual + 2, 1e-9)));
  EXPECT_THAT(run.yearly("precipitation"), ElementsAre(DoubleNear(0.9 * 710, 1e-9), DoubleNear(0.4 * 710, 1e-9), 0));
  EXPECT_LT(run.yearly("leaf_shooting_day")[0], same.yearly("leaf_shooting_day")[0]);
}

TEST(ClimateChange, IsTheSameAsOtherNormals) {
  const Outcomes offset(forest + no_spinup + "climate.temperature_offset = 2");
  const Outcomes warm(
      edited(forest, "[-2, -1, 3, 8, 13, 16, 18, 17, 13, 8, 3, -1]", "[0, 1, 5, 10, 15, 18, 20, 19, 15, 10, 5, 1]") +
      no_spinup);
  EXPECT_NEAR(offset.mean("pet") / warm.mean("pet"), 1, 1e-4);
}

}  // namespace
}  // namespace manyleaf::fbm
