#include <cmath>

#include "host/experiment/built_in.hpp"
#include "host/formats/netcdf/file.hpp"
#include "host/runner/agreement.hpp"
#include "tests/agroc/column.hpp"
#include "tests/agroc/oracles.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/meadow.hpp"
#include "tests/support/program.hpp"

namespace manyleaf::agroc {
namespace {

using ::testing::Each;
using testing::edited;
using ::testing::ElementsAreArray;
using testing::is_refused_with;

const std::string wheat_field = bare_field + R"(crops.wheat.preset = "winter_wheat_2012"
initial = { crop = "wheat", development_stage = 0.25, lai = 0.2 }
management = { harvest.date = "08-10", ploughing.date = "09-15", planting.date = "10-15" }
)";

const std::string sward = bare_field + R"(crops.grass = { preset = "grass", h3 = -16000 }
initial = { lai = 1 }
management.mowing.date = ["05-25", "07-20"]
)";

Experiment built_in_trial() {
  auto trials = built_in_trials();
  const auto ours = std::ranges::find(trials, "agroc", [](const Setting& trial) { return trial.at("model").text(); });
  return load_experiment(std::move(*ours), {.members = 9}, [](const std::string&) {});
}

TEST(Field, TheOutputsCloseTheBalancesOfCarbonAndWater) {
  for (const std::string& text : {wheat_field, sward}) {
    const Outcomes hours(
        text,
        {"nee", "carbon_removed", "carbon_leached", "carbon_planted", "plant_carbon", "soil_carbon", "co2_carbon",
         "precipitation", "et", "runoff", "drainage", "soil_water", "canopy_water", "carbon_balance_error"},
        Period::hour);
    const auto change = [&](const char* stock) { return hours(stock).back() - hours(stock).front(); };
    const auto since = [&](const char* flux) { return (hours.sum(flux) - hours(flux).front()) / 24; };
    const double gained = 1000 * (change("plant_carbon") + change("soil_carbon") + change("co2_carbon"));
    const double booked = since("carbon_planted") - since("nee") - since("carbon_removed") - since("carbon_leached");
    EXPECT_GT(since("carbon_removed"), 100);
    EXPECT_LT(reported("carbon balance of a year [g m-2]", std::abs(gained - booked)), 1e-6);
    EXPECT_LT(hours("carbon_balance_error").back(), 1e-6);
    EXPECT_NEAR(change("soil_water") + change("canopy_water"),
                since("precipitation") - since("et") - since("runoff") - since("drainage"), 1e-6);
  }
}

TEST(Field, TheSoilGivesOffWhatRootsAndMicrobesProduce) {
  const Outcomes year(wheat_field, {"soil_respiration", "root_respiration", "heterotrophic_respiration"}, Period::year);
  EXPECT_NEAR(year.sum("soil_respiration") / (year.sum("root_respiration") + year.sum("heterotrophic_respiration")), 1,
              0.03);
}

TEST(Field, HarvestLeavesTheRootsAndAQuarterOfTheStems) {
  const Outcomes hours(wheat_field, {"root_mass", "stem_mass", "storage_mass", "yield", "soil_carbon", "lai"},
                       Period::hour);
  const int harvest = 24 * day_of_year(8, 10);
  const double residues = 0.467 * hours("root_mass")[harvest - 1] + 0.25 * 0.494 * hours("stem_mass")[harvest - 1];
  EXPECT_NEAR(1000 * (hours("soil_carbon")[harvest] - hours("soil_carbon")[harvest - 1]) / residues, 1, 0.01);
  EXPECT_NEAR(hours.sum("yield") / 24 / hours("storage_mass")[harvest - 1], 1, 0.01);
  EXPECT_EQ(hours("lai")[harvest], 0);
  EXPECT_EQ(hours("lai")[24 * day_of_year(10, 17)], 0);
  EXPECT_GT(hours("lai").back(), 0.012);
}

TEST(Field, PloughingMixesThePoolsDownToItsDepth) {
  SoilColumn column(loam, even_nodes(5, 40), -100);
  Member<double>& m = *column.member;
  m.state.nodes[0].pools[humified] = 100;
  m.scratch.event.depth = 20;
  till(column.step, true, m);
  const std::array expected{25, 50, 25, 0, 0};
  for (int i = 0; i < 5; ++i) EXPECT_DOUBLE_EQ(m.state.nodes[i].pools[humified], expected.at(i));
}

TEST(Field, MowingSetsASwardBackAndItsStoreSpeedsTheRegrowth) {
  const Outcomes hours(sward + "design.method = 'sweep'\nvary.grass_store_share.values = [0.3, 0]\n",
                       {"lai", "development_stage", "glucose_store", "stem_mass", "storage_mass"}, Period::hour);
  const int cut = 24 * day_of_year(5, 25);
  EXPECT_NEAR(hours("lai")[cut], 0.35, 0.02);
  EXPECT_NEAR(hours("development_stage")[cut], 0.5, 0.002);
  EXPECT_NEAR(hours("stem_mass")[cut] / hours("stem_mass")[cut - 1], 0.35 / hours("lai")[cut - 1], 0.005);
  EXPECT_GT(hours("glucose_store")[cut - 1], 5);
  EXPECT_NEAR(hours("glucose_store")[cut + 47] / hours("glucose_store")[cut - 1], std::pow(100, -2.0 / 15), 0.005);
  EXPECT_GT(hours("lai", 0)[cut + 120], 1.1 * hours("lai", 1)[cut + 120]);
  // The first cut took the flowering stems, so no more ears grow that year.
  EXPECT_GT(hours("storage_mass")[cut - 1], 0);
  EXPECT_LT(hours("storage_mass")[24 * day_of_year(7, 19)], hours("storage_mass")[cut]);
}

TEST(Field, InitialCarbonIsAsMeasuredOrAsTheHorizonsHaveItOnAnyMesh) {
  const auto first = [](const std::string& text, const char* output) {
    return Outcomes(text, {output}, Period::hour)(output)[0];
  };
  const double stock = (1.43 * 12 + 1.14 * 28 + 0.4 * 1.54 * 20 + 0.3 * 1.68 * 50) / 10;
  EXPECT_NEAR(first(bare_field, "soil_carbon"), stock, 1e-4);
  EXPECT_NEAR(first(edited(bare_field, "nodes = 10", "nodes = [0, 30, 50, 110]"), "soil_carbon"), stock, 1e-4);
  EXPECT_NEAR(
      first(bare_field + "initial = { carbon = 'measured', dpm = 0, rpm = 1, bio = 0.2, hum = [9, 8, 7, 6], iom = 1 }",
            "hum_carbon"),
      3, 1e-5);
}

TEST(Field, AnEquilibriumHoldsItsCarbonAndASavedStartRepeatsIt) {
  const std::string text = edited(wheat_field, "lai = 0.2", "lai = 0.2, carbon = 'equilibrium'");
  const Outcomes hours(text, {"soil_carbon", "hum_carbon"}, Period::hour);
  EXPECT_LE(reported("years to the equilibrium", hours.results.spinup_years[0]), 10);
  const double drift = hours("hum_carbon").back() / hours("hum_carbon").front() - 1;
  EXPECT_LT(reported("drift of the humus in a year", std::abs(drift)), 2e-4);

  const Experiment experiment = load(text);
  const auto backend = make_backend({"simd", 1});
  Members started;
  started.starts = experiment.simulation->spin_up({}, *backend);
  const auto series = series_of(find_outputs(*experiment.simulation, {"soil_carbon"}), Period::hour);
  EXPECT_THAT(experiment.simulation->run(started, series, *backend).values, ElementsAreArray(hours("soil_carbon")));
}

TEST(Field, TheBackEndsAgreeAndAMemberIsTheSameAloneAsAmongOthers) {
  const Experiment trial = built_in_trial();
  const auto series = series_of(trial.kept.daily, Period::day);
  const auto simd = make_backend({"simd", 1});
  Agreement agreement;
  Trial(*trial.simulation, trial.design->members(0, 9), series, *make_backend({"reference", 1}))
      .compare(*simd, agreement);
  EXPECT_EQ(agreement.tipped, 0) << "by " << agreement.tipped_departure;

  const Results all = trial.simulation->run(trial.design->members(0, 9), series, *simd);
  EXPECT_THAT(all.status, Each(0));
  for (const std::size_t member : {1, 2, 6}) {
    const Results alone = trial.simulation->run(trial.design->members(member, 1), series, *simd);
    EXPECT_THAT(std::span(all.values).subspan(member * alone.values.size(), alone.values.size()),
                ElementsAreArray(alone.values));
  }
}

TEST(Field, MembersWithBadValuesOrWeatherFailAloneAndOthersTakeTheirOwnWeather) {
  const Experiment experiment = load(wheat_field);
  const Simulation& simulation = *experiment.simulation;
  const auto weather = [](double rain) {
    return std::make_shared<const Place>(Place{std::make_shared<const DailyWeather>(
        DailyWeather{2001, std::vector(days_per_year, WeatherDay{20, 10, 17, rain, 800, 300, 43200})})});
  };
  Members members({4, {simulation.parameters().index_of("wheat_h2")}, {-1000, -1, -1000, -1000}});
  members.places = {weather(1), weather(1), weather(std::nan("")), weather(2)};
  const Results results = simulation.run(members, series_of(find_outputs(simulation, {"precipitation"}), Period::year),
                                         *make_backend({"simd", 1}));
  EXPECT_THAT(results.status,
              ::testing::ElementsAre(0, static_cast<int>(Status::invalid_parameters), ::testing::Gt(1), 0));
  EXPECT_THAT(results.values, ::testing::Pointwise(::testing::NanSensitiveDoubleNear(1e-6),
                                                   {365.0, std::nan(""), std::nan(""), 730.0}));
}

TEST(Field, EveryPresetGrowsOnEverySoil) {
  const std::array soils{"selhausen", "merzenhausen", "rollesbroich"};
  std::size_t turn = 0;
  for (const char* crop : {"winter_wheat", "winter_wheat_2013", "winter_barley", "grass"}) {
    const std::string text =
        edited(edited(wheat_field, "winter_wheat_2012", crop), "merzenhausen", soils.at(turn++ % 3));
    EXPECT_GT(Outcomes(text, {"gpp"}, Period::year).sum("gpp"), 100) << crop;
  }
}

TEST(Field, BadInputIsRefusedWithItsPlaceAndItsCause) {
  const auto with = [](const std::string& old, const std::string& replacement) {
    return [=] { load(edited(wheat_field, old, replacement)); };
  };
  EXPECT_THAT(with("nodes = 10", "n = 1"), is_refused_with("e.toml:5", "soil.n", "from 1.02 to 5"));
  EXPECT_THAT(with("nodes = 10", "clay = [1, 2]"), is_refused_with("one number or a list of 4"));
  EXPECT_THAT(with("nodes = 10", "horizons = [50]"), is_refused_with("'residual_water_content' is missing"));
  EXPECT_THAT(with("nodes = 10", "clay = true"), is_refused_with("must be a number"));
  EXPECT_THAT(with("nodes = 10", "nodes = 3"), is_refused_with("no node lies in horizon 3"));
  EXPECT_THAT(with("nodes = 10", "nodes = [0, 50, 20, 110]"), is_refused_with("20 follows 50"));
  EXPECT_THAT(with("nodes = 10", "bottom_head = -50"), is_refused_with("without bottom = \"head\""));
  EXPECT_THAT(with("nodes = 10", "residual_water_content = 0.45"), is_refused_with("residual_water_content_3 is 0.45"));
  EXPECT_THAT(with("winter_wheat_2012", "winter_weat"), is_refused_with("e.toml:6", "'winter_wheat'"));
  EXPECT_THAT(with("crop = \"wheat\"", "crop = \"rye\""), is_refused_with("e.toml:7", "\"wheat\""));
  EXPECT_THAT(with("08-10", "02-29"), is_refused_with("e.toml:8", "29 February"));
  EXPECT_THAT(with("ploughing.date", "ploughing.depth = 0.25, ploughing.date"),
              is_refused_with("from 1 to 200", "unit is cm"));
  EXPECT_THAT(with("initial =", "crops.wheat.leaf_share = [0, 1]\ninitial ="), is_refused_with("points, as in"));
  EXPECT_THAT([] { load(testing::meadow + "output.hourly = ['gpp']"); }, is_refused_with("has no hours"));
}

std::vector<double> read_variable(const std::filesystem::path& path, const std::string& name) {
  return netcdf::File(path, netcdf::File::Mode::read).find(name).value().read<double>();
}

TEST(Field, ARunKeepsHoursAndProfilesAndAnExportedMemberRepeatsThem) {
  const testing::Scratch folder;
  std::string table = "year,doy,tmax,tmin,rain (mm),pet (mm)\n";
  for (int day = 0; day < 730; ++day)
    table += fmt::format("{},{},18,8,{},{}\n", 2000 + day / 365, day % 365 + 1, day % 5, 1 + day / 365);
  folder.write("site.csv", table);
  std::string text = wheat_field;
  const std::size_t weather = text.find("weather =");
  text.replace(weather, text.find('\n', weather) - weather,
               "weather = { file = 'site.csv', columns.reference_et = 'pet' }");
  folder.write("e.toml", text + "vary = { wheat_max_assimilation = [40, 60], harvest_1_shift = [-9, 9] }");
  for (const char* command : {"run e.toml --members 2 --hourly nee,water_content_* --annual reference_et -o all.nc",
                              "export all.nc --member 1 one", "run one/agroc.toml --hourly nee -o one.nc"}) {
    const auto outcome = run_program(folder, command);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }
  EXPECT_NEAR(read_variable(folder / "all.nc", "reference_et_annual").at(0), 730, 1e-6);
  EXPECT_EQ(read_variable(folder / "all.nc", "water_content_60cm_hourly").size(), 2 * hours_per_year);
  const auto all = read_variable(folder / "all.nc", "nee_hourly"), one = read_variable(folder / "one.nc", "nee_hourly");
  for (int hour = 0; hour < hours_per_year; ++hour) ASSERT_EQ(one.at(hour), all.at(2 * hour + 1));
}

TEST(Field, TheObjectivesWithSoilRespirationFindTheTruthOfATwin) {
  for (const char* objective : {"rmse", "cumulative", "logarithmic", "bias-corrected"}) {
    const testing::Scratch folder;
    folder.write("e.toml", edited(wheat_field, "nodes = 10", "nodes = [0, 20, 50, 110]") + fmt::format(R"(
vary = {{ wheat_max_assimilation = [30, 70], reference_temperature = [4, 14] }}
observations = [{{ output = "nee", error.sd = 1 }}, {{ output = "soil_respiration", error.sd = 0.2 }}]
[calibration]
method = "sce-ua"
objective = "{}"
members = 360
batch = 12
truth = {{ wheat_max_assimilation = 45, reference_temperature = 7 }}
)",
                                                                                                       objective));
    const auto outcome = run_program(folder, "calibrate e.toml -o out.nc --threads 1");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_NEAR(reported(objective, read_variable(folder / "out.nc", "wheat_max_assimilation").at(0)), 45, 1);
    EXPECT_NEAR(reported(objective, read_variable(folder / "out.nc", "reference_temperature").at(0)), 7, 0.25);
  }
}

}  // namespace
}  // namespace manyleaf::agroc
