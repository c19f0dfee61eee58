// What an experiment can say of MuSo's water table, yearly values, spin-up and air, at sites and on grids.

#include "host/base/calendar.hpp"
#include "tests/cli/grid_fixture.hpp"

namespace manyleaf::testing {
namespace {

/// The folder `ini` holds the meadow as MuSo's files.
class MusoInputs : public GridCommands {
 protected:
  MusoInputs() { export_to("ini", meadow); }

  void export_to(const std::string& name, const std::string& text, int member = 0) const {
    run_for(text);
    finish(fmt::format("export x.nc --member {} {}", member, name));
  }

  static std::string beside(const std::string& name, const std::string& more = "") {
    return fmt::format("model = 'muso'\nfiles = ['{0}/s.ini', '{0}/n.ini']\n{1}\n", name, more);
  }

  /// A MuSo file of one depth on the first 28 days of some months of 2001 and 2002.
  static std::string depths(int first_month, int last_month) {
    std::string text;
    for (const int year : {2001, 2002}) {
      for (int month = first_month; month <= last_month; ++month) {
        for (int day = 1; day <= 28; ++day) text += fmt::format("{}.{:02}.{:02} 0.4\n", year, month, day);
      }
    }
    return text;
  }

  /// Expects the keys to change the result just as these files do when they lie beside the ini files.
  void expect_same_as_files(const std::string& keys, const std::map<std::string, std::string>& files,
                            const std::string& both = "") const {
    const auto plain = run_for(beside("ini", both), "nee_annual");
    const auto by_keys = run_for(beside("ini", both + "\n" + keys), "nee_annual");
    for (const auto& [name, text] : files) folder.write("ini/" + name, text);
    EXPECT_EQ(by_keys, run_for(beside("ini", both), "nee_annual")) << keys;
    EXPECT_NE(by_keys, plain) << keys;
    for (const auto& file : files) std::filesystem::remove(folder / ("ini/" + file.first));
  }

  /// Expects the last member's exported files to give its results. Their precipitation is in cm, which moves its last
  /// bit.
  void expect_to_survive_export(const std::string& text, int member = 0) const {
    std::filesystem::remove_all(folder / "out");
    export_to("out", text, member);
    const auto own = series("x.nc", "nee_annual", member);
    EXPECT_THAT(run_for(beside("out"), "nee_annual"), ::testing::Pointwise(::testing::DoubleNear(1e-9), own)) << text;
  }

  /// Leaf area or depth on the cells of both.nc, in four steps that cross a New Year. The first cell has none.
  void write_series() const {
    WeatherSketch{.latitudes = {-40, 44}, .longitudes = {10, 11}, .days = 730}.write(folder / "both.nc");
    make_netcdf("s.nc", R"(dimensions: time = 4; lat = 2; lon = 2;
        variables: double time(time), lat(lat), lon(lon); time:units = "days since 2001-01-01"; short v(time, lat, lon);
        data: time = 0, 160, 360, 533; lat = -40, 44; lon = 10, 11;
        v = _, 30, 1, 2,  _, 4, 1, 27,  _, 28, 1, _,  _, 3, 1, 31;)");
    folder.write("south.csv", "date,v\n2001-01-01,30\n2001-06-10,4\n2001-12-27,28\n2002-06-18,3\n");
    folder.write("north.csv", "date,v\n2001-01-01,2\n2001-06-10,27\n2002-06-18,31\n");
  }

  /// `keys` have FILE for the series. Expects the eastern cells to equal their sites, and returns the map.
  std::vector<double> expect_cells_to_equal_sites(const std::string& keys) const {
    const auto with = [&](const std::string& file) {
      return keys.find("FILE") == std::string::npos ? keys : edited(keys, "FILE", file);
    };
    const auto map = run_for(on_grid("'both.nc'", "tile_cells = 1\n" + with("'s.nc'")), "et_annual");
    for (const auto& [place, latitude, file] :
         {std::tuple(1, -40.0, "'south.csv'"), std::tuple(3, 44.0, "'north.csv'")}) {
      WeatherSketch{.latitudes = {latitude}, .longitudes = {11}, .days = 730}.write(folder / "one.nc");
      const auto site =
          run_for(vegetation + "weather.file = 'one.nc'\ntime.calendar_years = true\n" + with(file), "et_annual");
      EXPECT_EQ(site, (std::vector{map.at(place), map.at(4 + place)})) << keys << latitude;
    }
    return map;
  }

  /// The days of the first year on which the aquifer gives water.
  std::vector<int> days_fed(const std::string& text) const {
    const auto inflow = run_for(text, "groundwater_inflow", "--daily groundwater_inflow");
    std::vector<int> days;
    for (int day = 0; day < days_per_year; ++day) {
      if (inflow.at(day) > 0) days.push_back(day);
    }
    return days;
  }

  const std::string southern = edited(meadow, "latitude = 47", "latitude = -47");
};

TEST_F(MusoInputs, AWaterTableEqualsMusosFiles) {
  folder.write("depths.txt", depths(5, 8));
  expect_same_as_files("water_table.depth = 'depths.txt'",
                       {{"groundwater_normal.txt", depths(5, 8)}, {"groundwater_spinup.txt", depths(5, 8)}});
  expect_same_as_files(
      "water_table = { depth = { 2001-07-01 = 0.2 }, interpolate = false }\nspinup.water_table = false",
      {{"groundwater_normal.txt", "2001.07.01 0.2\n"}});
  expect_same_as_files("spinup.water_table.depth = 'depths.txt'", {{"groundwater_spinup.txt", depths(5, 8)}});
}

TEST_F(MusoInputs, AllFormsOfOneWaterTableAgree) {
  const auto with = [&](const std::string& keys) { return run_for(meadow + "[water_table]\n" + keys, "et_annual"); };
  folder.write("well.csv", "date,depth (cm)\n2001-03-01,50\n2002-03-01,50\n");
  const auto constant = with("depth = 0.5");
  EXPECT_NE(constant, run_for(meadow, "et_annual"));
  EXPECT_EQ(with("depth = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]"), constant);
  EXPECT_EQ(with("depth = { 2001-01-01 = 0.5, 2002-12-31 = 0.5 }"), constant);
  EXPECT_EQ(with("depth = 'well.csv'"), constant);
  EXPECT_NE(with("depth = 0.5\nmethod = 'saturated_fringe'"), constant);
}

TEST_F(MusoInputs, MembersCannotDifferInTheMethodOfAWaterTable) {
  folder.write("x.toml",
               meadow + "water_table.depth = 1\ndesign.method = 'sweep'\nvary.groundwater_method.values = [0, 1]");
  EXPECT_THAT(finish("run x.toml -o x.nc").err, HasSubstr("leaves out 1 of its 2"));
}

TEST_F(MusoInputs, ASouthernWaterTableHasItsTrueDates) {
  const std::string one_day = "water_table = { depth = { 2001-09-01 = 0.1 }, interpolate = false }\n";
  EXPECT_EQ(days_fed(southern + one_day), std::vector{day_of_year(9, 1) - 183});
  const std::string calendar = edited(southern, "years = 2", "years = 2, calendar_years = true");
  EXPECT_EQ(days_fed(calendar + one_day), std::vector{day_of_year(9, 1)});
  folder.write("day.txt", "2001.03.01 0.1\n");
  EXPECT_EQ(days_fed(calendar + "water_table.depth = 'day.txt'"), std::vector{day_of_year(3, 1)});
  EXPECT_EQ(days_fed(southern + "water_table.depth = 'day.txt'"), std::vector{day_of_year(3, 1)});  // from 3 July
}

TEST_F(MusoInputs, YearlyValuesEqualMusosFiles) {
  folder.write("m.txt", "1990 0.9\n2002 0.3\n");
  expect_same_as_files("yearly.mortality = 'm.txt'", {{"mortality_normal.txt", "2002 0.3\n"}});
  expect_same_as_files("spinup.yearly.stomatal_conductance = { 2001 = 0.001 }",
                       {{"conductance_spinup.txt", "2001 0.001\n"}});
  expect_same_as_files("yearly = { season_start = { 2001 = 90, 2002 = 120 }, season_end = { 2001 = 250, 2002 = 280 } }",
                       {{"onday_normal.txt", "2001 90\n2002 120\n"}, {"offday_normal.txt", "2001 250\n2002 280\n"}},
                       "methods.phenology = 'user'\nplant = { season_start = 100, season_end = 300 }");
}

TEST_F(MusoInputs, TheFirstYearsValuesHoldFromJanuaryInTheSouth) {
  const std::string calendar =
      edited(edited(southern, "years = 2", "years = 2, calendar_years = true"), "cycles = 2", "enabled = false");
  EXPECT_EQ(run_for(calendar + "yearly.stomatal_conductance = { 2001 = 0.001, 2002 = 0.001 }"),
            run_for(edited(calendar, "\"c3_grass\"", "'c3_grass', stomatal_conductance = 0.001")));
}

TEST_F(MusoInputs, AnotherPlantSoilOrWeatherEqualsIniFilesThatNameIt) {
  export_to("other", edited(edited(edited(meadow, "c3_grass", "c4_grass"), "\"loam\"", "'loam', sand = 10"), "[40, 40,",
                            "[4, 4,"));
  const std::string spinup = contents(folder / "ini/s.ini");
  const std::string normal = contents(folder / "ini/n.ini");
  for (const auto& [section, own, other] :
       {std::tuple("plant", "c3_grass.epc", "c4_grass.epc"), std::tuple("soil", "loam.soi", "loam.soi"),
        std::tuple("weather", "weather.mtc43", "weather.mtc43")}) {
    const std::string keys = fmt::format("{}.file = 'other/{}'", section, other);
    const auto plain = run_for(beside("ini"), "nee_annual");
    const auto in_spinup = run_for(beside("ini", "spinup." + keys), "nee_annual");
    const auto in_both = run_for(beside("ini", keys), "nee_annual");
    expect_to_survive_export(beside("ini", keys));
    folder.write("ini/s.ini", edited(spinup, own, std::string("../other/") + other));
    EXPECT_EQ(run_for(beside("ini"), "nee_annual"), in_spinup) << section;
    folder.write("ini/n.ini", edited(normal, own, std::string("../other/") + other));
    EXPECT_EQ(run_for(beside("ini"), "nee_annual"), in_both) << section;
    EXPECT_NE(in_spinup, plain);
    EXPECT_NE(in_spinup, in_both);
    folder.write("ini/s.ini", spinup);
    folder.write("ini/n.ini", normal);
  }
}

TEST_F(MusoInputs, ATransientRunSowsTheRunsCropThoughItsSpinupHasAnotherPlant) {
  const std::string field =
      edited(edited(edited(meadow, "c3_grass", "maize"), "co2 = 400", "co2 = { 2001 = 380, 2002 = 400 }"), "cycles = 2",
             "cycles = 2, transient = true, plant.mortality = 0.1, yearly_after_planting.mortality = { 2002 = 0.5 }") +
      "management.planting = { date = '04-20', depth = 0.05, seedlings = 7, thousand_seed_weight = 300, seed_carbon = "
      "40 }\n"
      "management.harvest = { date = '10-05', stem_cut = 95, removed = 60 }\n";
  expect_to_survive_export(field);
  EXPECT_THAT(contents(folder / "out/s.ini"), HasSubstr("spinup.epc"));
  EXPECT_THAT(contents(folder / "out/spinup.plt"), HasSubstr("maize.epc"));
  EXPECT_EQ(contents(folder / "out/mortality_transient.txt"), "2002 0.5\n");
}

TEST_F(MusoInputs, ASpinupCyclesThroughItsOwnWeather) {
  WeatherSketch{.latitudes = {47}, .longitudes = {11}, .first_day = 3652, .days = 365}.write(folder / "old.nc");
  const std::string own = edited(meadow, "cycles = 2", "cycles = 3, weather.file = 'old.nc'");
  EXPECT_EQ(run_for(own, "spinup_years"), std::vector{3.0});
  expect_to_survive_export(own);
  refuse_text(edited(on_grid("'w.nc'"), "spinup.cycles = 2", "spinup.weather.file = 'old.nc'"),
              "a grid has one weather");
}

TEST_F(MusoInputs, ARunStartsFromMusosEndpoint) {
  ASSERT_EQ(Process(folder / "ini", command_line("muso s.ini")).wait().status, 0);
  const std::string alone = edited(meadow, "cycles = 2", "enabled = false");
  const std::string started = alone + "initial.endpoint = 'ini/spinup.endpoint'\n";
  EXPECT_THAT(run_for(started), ::testing::Pointwise(::testing::DoubleNear(1e-6), run_for(meadow)));
  EXPECT_NE(run_for(started + "initial.reset_soil_water = true\ninitial.soil_moisture = 0.4"), run_for(started));
  refuse_text(started + "initial.snow = 3", "the endpoint gives it");
}

TEST_F(MusoInputs, FactorsScaleCo2AndDepositionByYear) {
  const std::string air = "co2 = 400, nitrogen_deposition = 0.001";
  const std::string bare = edited(meadow, "cycles = 2", "cycles = 2, " + air);
  const std::string paths = "co2 = { 2001 = 300, 2002 = 400 }, nitrogen_deposition = { 2001 = 0.001, 2002 = 0.002 }";
  const auto doubled = run_for(
      edited(bare, air, "co2 = { 2001 = 600, 2002 = 800 }, nitrogen_deposition = { 2001 = 0.004, 2002 = 0.008 }"));
  EXPECT_EQ(run_for(edited(bare, air, paths + ", co2_factor = 2, nitrogen_deposition_factor = 4")), doubled);
  const std::string swept = edited(bare, air, paths + ", co2_factor = 3, nitrogen_deposition_factor = 4") +
                            "design.method = 'sweep'\nvary.co2_factor.values = [1, 2]\n";
  run_for(swept);
  EXPECT_EQ(series("x.nc", "gpp_annual", 1), doubled);
  expect_to_survive_export(swept, 1);
  EXPECT_EQ(run_for(beside("out", "atmosphere.co2_factor = 0.5"), "atmospheric_co2_annual", "--annual atmospheric_co2"),
            (std::vector{300.0, 400.0}));
}

TEST_F(MusoInputs, AllOfThemSurviveAnExport) {
  const std::string keys =
      "water_table = { depth = [1, 1, 1, 2, 3, 3, 2, 1, 0.5, 0.3, 0.5, 1], method = 'saturated_fringe' }\n"
      "yearly.mortality = { 2002 = 0.3 }\ndesign.method = 'sweep'\nvary.spinup_stomatal_conductance.values = [0.002, "
      "0.004]\n";
  const std::string own = "cycles = 2, co2_factor = 0.7, plant.preset = 'c4_grass', soil.sand = 20";
  for (const std::string& site : {meadow, southern})
    expect_to_survive_export(edited(site, "cycles = 2", own) + keys, 1);
  EXPECT_TRUE(std::filesystem::exists(folder / "out/spinup.epc"));
}

TEST_F(MusoInputs, ACellWithAGriddedCanopyEqualsTheSiteWithItsSeries) {
  write_series();
  const std::string keys = "[canopy]\nlai = { file = FILE, name = 'v', scale = 0.1, covers = 8 }\n";
  const auto map = expect_cells_to_equal_sites(keys);
  EXPECT_TRUE(std::isnan(map[0]));
  EXPECT_NE(expect_cells_to_equal_sites(keys + "peak_lai = 5\n")[3], map[3]);
}

TEST_F(MusoInputs, ACellWithAGriddedWaterTableEqualsTheSiteWithItsSeries) {
  write_series();
  expect_cells_to_equal_sites("[water_table]\ndepth = { file = FILE, name = 'v', unit = 'dm' }\n");
  expect_cells_to_equal_sites("[water_table]\ndepth = 0.7\n[yearly]\nmortality = { 2001 = 0.5 }\n");
}

TEST_F(MusoInputs, AMapWithoutTimesIsAConstantOrTwelveMonths) {
  make_netcdf("d.nc", R"(dimensions: lat = 1; lon = 2; month = 12;
      variables: double lat(lat), lon(lon), still(lat, lon), months(lat, lon, month); still:units = "cm";
      data: lat = 44; lon = 10, 11; still = 50, 2e6;
      months = 1, 1, 1, 2, 3, 4, 4, 4, 3, 2, 1, 1,  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0;)");
  for (const auto& [gridded, plain] :
       {std::pair("water_table]\ndepth = { file = 'd.nc', name = 'still' }", "water_table]\ndepth = 0.5"),
        std::pair("canopy]\nlai = 'd.nc'\ncolumn = 'months'", "canopy]\nlai = [1, 1, 1, 2, 3, 4, 4, 4, 3, 2, 1, 1]")}) {
    const auto map = run_for(on_grid("'w.nc'", std::string("[") + gridded), "et_annual");
    EXPECT_EQ(map[0], run_for(on_grid("'w.nc'", std::string("[") + plain), "et_annual")[0]);
    EXPECT_TRUE(std::isnan(map[1]));
  }
}

TEST_F(MusoInputs, WhatCannotActIsRefusedByName) {
  write_series();
  refuse_text(meadow + "water_table.depth = 1\nmethods.soil_water = 'richards'", "x.toml:9: water_table: MuSo 6.2 has");
  refuse_text(meadow + "water_table = { depth = 1, interpolate = false }", "have no dates");
  refuse_text(meadow + "water_table = { depth = { 1990-01-01 = 1 }, interpolate = false }", "none of its days");
  refuse_text(meadow + "water_table.depth = { 2001-02-30 = 1 }", "2001-02-30");
  refuse_text(meadow + "water_table.depth = -500", "is -500");
  refuse_text(meadow + "canopy.lai = 's.nc'\ncanopy.column = 'v'", "[grid]");
  refuse_text(meadow + "yearly.season_start = { 2001 = 100 }", "`phenology`");
  refuse_text(meadow + "yearly.mortality = { 1990 = 0.1 }", "none of its years");
  refuse_text(meadow + "yearly.mortality = 0.1", "under [plant]");
  refuse_text(beside("ini", "atmosphere.co2 = 500"), "co2_factor");
  refuse_text(on_grid("'both.nc'", "[canopy]\nlai = { file = 's.nc', scale = 10 }"), "2 of 3 cells have such values");
  for (const std::string model : {"fbm", "agroc"}) {
    for (const std::string key : {"water_table", "yearly"}) {
      refuse_text(fmt::format("model = '{}'\n[{}]\n", model, key), key + ": unknown key");
    }
  }
}

}  // namespace
}  // namespace manyleaf::testing
