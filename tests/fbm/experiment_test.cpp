#include "tests/fbm/stand.hpp"
#include "tests/support/files.hpp"

namespace manyleaf::fbm {
namespace {

auto loading(const std::string& text) {
  return [text] { load(text); };
}

TEST(Presets, GoByNameOrByThePapersNumber) {
  EXPECT_EQ(setup_in(edited(forest, "\"deciduous_forest\"", "8")).specific_leaf_area, 12);
  EXPECT_EQ(setup_in(edited(forest, "\"sandy_loam\"", "6")).wilting_point, 198);
  EXPECT_THAT(loading(edited(forest, "deciduous_forest", "decidous_forest")),
              is_refused_with("e.toml:6", "'deciduous_forest'"));
  EXPECT_THAT(loading(edited(forest, "\"deciduous_forest\"", "17")), is_refused_with("17 is not among"));
}

TEST(Presets, WithoutValuesSayWhichToGive) {
  EXPECT_THAT(loading(edited(forest, "deciduous_forest", "tundra")),
              is_refused_with("deciduous, ", "climax_green_carbon"));
  EXPECT_THAT(loading(edited(forest, "soil.preset = \"sandy_loam\"", "")),
              is_refused_with("field_capacity and wilting_point"));
}

TEST(Allometry, FollowsANewClimaxAndGivesTableFoursStore) {
  const fbm::Setup moved = setup_in(forest + "plant.climax_green_carbon = 0.25");
  EXPECT_NEAR(moved.allometric_factor, 113.5, 0.05);
  EXPECT_NEAR(moved.storage_factor / moved.allometric_factor, 769.1 / 112.04, 1e-3);
  EXPECT_EQ(setup_in(forest + "plant.specific_leaf_area = 30").allometric_factor, 112.04);
}

TEST(Sections, RefuseBadValuesWithTheirPlace) {
  EXPECT_THAT(loading(forest + "plant.specific_leaf_areas = 3"), is_refused_with("e.toml:10", "'specific_leaf_area'"));
  EXPECT_THAT(loading(forest + "plant.climax_npp = 540"), is_refused_with("e.toml:10", "540", "kg m-2 yr-1"));
  EXPECT_THAT(loading(forest + "plant.min_temperature = 273.2"), is_refused_with("273.2", "degC"));
  EXPECT_THAT(loading(forest + "plant.min_temperature = [0, 5]"), is_refused_with("[vary]"));
  EXPECT_THAT(loading(forest + "plant.shooting_delay = 1.5"), is_refused_with("whole number"));
  EXPECT_THAT(loading(forest + "soil.wilting_point = 200"),
              is_refused_with("field_capacity is 175", "wilting_point < field_capacity"));
  EXPECT_THAT(loading(forest + "spinup.tolerance = 0"), is_refused_with("above 0"));
  EXPECT_THAT(loading(forest + "weather.seed = 2"), is_refused_with("days = \"random\""));
  EXPECT_THAT(loading(forest + "atmosphere.co2 = 400"), is_refused_with("unknown key"));
  EXPECT_THAT(loading(forest + "setup = [{}, {}]"), is_refused_with("only the first would run"));
}

TEST(Sections, OfASetupLieOverTheExperiments) {
  const Experiment experiment = load(forest + R"(plant.light_extinction = 0.6
vary.setup = [0, 1]
setup = [{ plant.min_temperature = 5 }, { plant.preset = 8 }])");
  const auto& setups = dynamic_cast<const Inputs&>(*experiment.inputs).plan().setups;
  EXPECT_EQ(setups[0].light_extinction, 0.6);
  EXPECT_EQ(setups[0].min_temperature, 5);
  EXPECT_EQ(setups[1].light_extinction, 0.5) << "a preset replaces its section";
  EXPECT_EQ(setups[1].initial_soil_carbon, 14);
  EXPECT_EQ(setups[1].field_capacity, 175);
}

TEST(Keys, AreAllOnTheModelsPageWithTheOutputs) {
  const std::string page = testing::contents(std::filesystem::path(MANYLEAF_SOURCE_DIR) / "docs/fbm.md");
  fbm::Setup setup;
  for (const std::string_view section : section_names) {
    for (const Key& key : keys_in(setup, section)) {
      const std::string name(key.name.substr(section == "initial" ? section.size() + 1 : 0));
      EXPECT_NE(page.find('`' + name + '`'), std::string::npos) << name;
    }
  }
  const Experiment experiment = load(forest);
  for (const Output& output : experiment.simulation->outputs()) {
    EXPECT_NE(page.find('`' + output.name + '`'), std::string::npos) << output.name;
  }
}

TEST(DailyWeather, OfHainichGivesOneSummerOfLeavesEachYear) {
  MANYLEAF_NEEDS_SHARED();
  const auto file = testing::shared_folder() / "data/towers/daily/FLX_DE-Hai_FLUXNET2015_SUBSET_DD_2000-2012_1-4.csv";
  const Outcomes run("model = 'fbm'\nsite.latitude = 51.08\nplant.preset = 11\nsoil.preset = 'loam'\nweather.file = '" +
                     file.string() + "'");
  ASSERT_EQ(run.yearly("gpp").size(), 13);
  EXPECT_THAT(run.yearly("leaf_shooting_day"), Each(AllOf(Gt(day_of_year(3, 15)), Lt(day_of_year(5, 15)))));
  EXPECT_THAT(run.yearly("leaf_fall_day"), Each(AllOf(Gt(day_of_year(10, 1)), Lt(day_of_year(12, 15)))));
  EXPECT_NEAR(run.mean("npp"), run.mean("litterfall"), 5);
}

}  // namespace
}  // namespace manyleaf::fbm
