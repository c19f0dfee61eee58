#include "host/places/observations/observations.hpp"

#include <cmath>
#include <numeric>

#include "host/places/observations/flux_units.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"

namespace manyleaf {
namespace {

using testing::is_refused_with;

/// Outputs and a time axis, which is all that observations ask of a simulation.
struct Tower {
  TimeAxis axis{.first_year = 2003, .years = 3};
  std::vector<Output> outputs{{"gpp", "g m-2 d-1", "carbon", "", Output::Kind::flux},
                              {"nee", "g m-2 d-1", "carbon", "", Output::Kind::flux},
                              {"ter", "g m-2 d-1", "carbon", "", Output::Kind::flux},
                              {"et", "mm d-1", "water", "", Output::Kind::flux},
                              {"fruit", "kg m-2", "dry matter"}};
};

class Observations : public ::testing::Test {
 protected:
  /// The first series of an entry with these keys.
  Observed read(const std::filesystem::path& file, const std::string& keys) const {
    const auto toml = folder.write("e.toml", "[[observations]]\nfile = '" + file.string() + "'\n" + keys);
    return read_observations(parse_toml(TextFile(toml)), tower.outputs, tower.axis, [](const std::string&) {}).at(0);
  }

  Observed read_table(const std::string& text, const std::string& keys = "output = 'gpp'\nunit = 'g m-2 d-1'") const {
    return read(folder.write("o.csv", text), keys);
  }

  Observed read_published(const std::string& file, int year, int years, const std::string& keys) {
    tower.axis.first_year = year;
    tower.axis.years = years;
    return read(testing::shared_folder() / "data/towers" / file, keys);
  }

  /// Each observation under the first of its steps.
  static std::map<int, double> by_step(const Observed& observed) {
    std::map<int, double> all;
    for (std::size_t at = 0; at < observed.windows.steps.size(); ++at) {
      if (!std::isnan(observed.windows.values[at])) all[observed.windows.steps[at].first] = observed.windows.values[at];
    }
    return all;
  }

  /// A day of half-hours whose values are 0 to 47, of which the first `gaps` are missing.
  static std::string half_hours(int gaps) {
    std::string text = "date,gpp\n";
    for (int step = 0; step < 48; ++step) {
      text += "2003-01-02 " + std::to_string(step / 2) + (step % 2 == 0 ? ":00," : ":30,") +
              (step < gaps ? "NA" : std::to_string(step)) + "\n";
    }
    return text;
  }

  using ByStep = std::map<int, double>;
  static constexpr double carbon_per_micromole_day = 12.011e-6 * 86400;
  Tower tower;
  testing::Scratch folder;
};

TEST_F(Observations, AreMatchedByDateAcrossALeapYear) {
  const std::string table =
      "date,gpp\n2004-12-31,4\n2004-02-28,1\n2004-02-29,2\n2004-03-01,3\n2002-12-31,8\n2006-01-01,9\n";
  EXPECT_EQ(by_step(read_table(table)), (ByStep{{365 + 58, 1}, {365 + 59, 3}, {365 + 364, 4}}));
  EXPECT_EQ(by_step(read_table(table, "output = 'gpp'\nunit = 'g m-2 d-1'\nleap_years = 'by-day-of-year'")),
            (ByStep{{365 + 58, 1}, {365 + 59, 2}, {365 + 60, 3}}));
}

TEST_F(Observations, FollowARunThatBeginsInJuly) {
  tower.axis.first_day = 183;
  EXPECT_EQ(by_step(read_table("date,gpp\n2003-07-02,1\n2003-07-03,2\n2004-01-01,3\n")), (ByStep{{0, 2}, {182, 3}}));
}

TEST_F(Observations, LeaveOutGapsAndRowsOfPoorQuality) {
  const std::string table =
      "TIMESTAMP,GPP_NT_VUT_REF,NEE_VUT_REF_QC\n20030101,1,1\n20030102,-9999,1\n20030103,3,0.5\n20030104,-1,"
      "1\n20030105,5,-9999\n20030106,6,0.8\n";
  EXPECT_EQ(by_step(read_table(table, "output = 'gpp'\nmissing_value = -1\nquality = { min = 0.8 }")),
            (ByStep{{0, 1}, {5, 6}}));
}

TEST_F(Observations, HalfHoursGiveADayOnlyIfTheyCoverEnoughOfIt) {
  EXPECT_DOUBLE_EQ(by_step(read_table(half_hours(9))).at(1), 28);
  EXPECT_THAT([&] { read_table(half_hours(10)); }, is_refused_with("nothing to compare", "38 rows have a value"));
}

TEST_F(Observations, HalfHoursMeetAnHourlyModelHourByHour) {
  tower.axis.steps_per_day = 24;
  const ByStep hours = by_step(read_table(half_hours(0)));
  EXPECT_EQ(hours.size(), 24);
  EXPECT_DOUBLE_EQ(hours.at(24 + 3), 6.5);
}

TEST_F(Observations, YearsOfAFluxAreSumsAndMonthsAreMeans) {
  const Observed years = read_table("year,gpp (gC m-2 y-1)\n2003,1000\n2005,1200\n", "output = 'gpp'");
  EXPECT_EQ(years.unit, "g m-2 yr-1");
  EXPECT_NEAR(by_step(years).at(730), 1200, 1e-6);
  EXPECT_EQ(years.windows.steps[2].count, 365);
  const Observed months = read_table("date,et (mm)\n2003-02,56\n2003-03,31\n", "output = 'et'");
  EXPECT_NEAR(by_step(months).at(31), 2, 1e-9);
  EXPECT_NEAR(by_step(months).at(59), 1, 1e-9);
}

TEST_F(Observations, CompositesOfEightDaysBeginAnewEachYearAndCountTheLeapDay) {
  const Observed observed = read_table("date,et (mm)\n2003-12-27,10\n2004-01-01,8\n2004-03-05,16\n2004-12-26,18\n",
                                       "output = 'et'\ncovers = 8");
  EXPECT_EQ(by_step(observed), (ByStep{{360, 2}, {365, 1}, {365 + 64, 2}, {365 + 360, 3}}));
  EXPECT_EQ(observed.windows.steps.size(), 2 * 46);
  EXPECT_EQ(observed.windows.steps[45].count, 5);
}

TEST_F(Observations, ThirtyDaysAreNoMonthAndTenNoDekad) {
  const auto steps = [&](const std::string& length) {
    return read_table("date,gpp (g m-2 d-1)\n2003-01-01,1\n", "output = 'gpp'\ncoverage = 0\ncompare_by = " + length)
        .windows.steps;
  };
  EXPECT_EQ(steps("30").size(), 13);
  EXPECT_EQ(steps("30")[1].first, 30);
  EXPECT_EQ(steps("10").size(), 37);
  EXPECT_EQ(steps("'dekad'").size(), 36);
  EXPECT_EQ(steps("'dekad'")[2].count, 11);
  EXPECT_EQ(steps("'dekad'")[5].count, 8);
}

TEST_F(Observations, RowsAreAveragedOnlyIntoWindowsThatHoldThemWhole) {
  const auto with = [&](const std::string& keys) {
    return read_table("date,gpp (g m-2 d-1)\n2003-01-01,1\n2003-01-11,3\n", "output = 'gpp'\n" + keys);
  };
  EXPECT_EQ(by_step(with("covers = 8\ncompare_by = 16")), (ByStep{{0, 2}}));
  EXPECT_THAT([&] { with("covers = 8\ncompare_by = 'month'"); }, is_refused_with("e.toml:5", "stretches of 8 days"));
  EXPECT_THAT([&] { with("covers = 'dekad'\ncompare_by = 30"); }, is_refused_with("dekads, and cannot be split"));
  EXPECT_THAT([&] { with("covers = 0"); }, is_refused_with("e.toml:4", "365"));
}

TEST_F(Observations, UnitsOfFluxTowersAreConverted) {
  const auto scale = [&](const char* unit, std::size_t output, double days = 1) {
    return observed_to_output(unit, tower.outputs[output], days).value_or(UnitConversion{0}).scale;
  };
  for (const char* unit : {"umol m-2 s-1", "umolCO2 m-2 s-1", "µmol CO2/m2/s", "umolm-2s-1", "umol/m2/s"}) {
    EXPECT_NEAR(scale(unit, 0), carbon_per_micromole_day, 1e-9) << unit;
  }
  for (const char* unit : {"gC m-2 d-1", "g C m-2 day-1", "gC/m2/day", "gCm-2d-1", "g m-2"})
    EXPECT_NEAR(scale(unit, 0), 1, 1e-9) << unit;
  EXPECT_NEAR(scale("g CO2 m-2 d-1", 0), 12.011 / 44.009, 1e-9);
  EXPECT_NEAR(scale("kgC m-2 s-1", 0), 8.64e7, 1e-2);
  EXPECT_NEAR(scale("t C ha-1 yr-1", 0), 100.0 / 365, 1e-9);
  EXPECT_NEAR(scale("W/m2", 3), 86400 / 2.45e6, 1e-9);
  EXPECT_NEAR(scale("MJ m-2 d-1", 3), 1 / 2.45, 1e-9);
  EXPECT_NEAR(scale("kg m-2 s-1", 3), 86400, 1e-6);
  EXPECT_NEAR(scale("mm", 3, 1.0 / 48), 48, 1e-9);
  EXPECT_NEAR(scale("kg/ha", 4), 1e-4, 1e-13);
  EXPECT_EQ(scale("W m-2", 0), 0);
  EXPECT_EQ(scale("umol m-2 s-1", 3), 0);
}

TEST_F(Observations, FaultsAreRefusedWithTheirPlace) {
  const std::string table = "date,gpp\n2003-01-01,1\n2003-01-02,2\n";
  const auto with = [&](const std::string& keys) {
    return [=, this] { read_table(table, "output = 'gpp'\n" + keys); };
  };
  EXPECT_THAT(with(""), is_refused_with("e.toml:1", "no unit for gpp"));
  EXPECT_THAT(with("unit = 'K'"), is_refused_with("'K'", "g m-2 d-1"));
  EXPECT_THAT(with("column = 'gp'"), is_refused_with("o.csv", "Did you mean 'gpp'"));
  EXPECT_THAT(with("quality = { min = 1 }"), is_refused_with("quality.column"));
  EXPECT_THAT(with("unit = 'g m-2'\nerror = { sd = 0 }"), is_refused_with("e.toml:5", "above 0"));
  EXPECT_THAT(with("error = { autocorrelation = 1 }"), is_refused_with("e.toml:4", "between -1 and 1"));
  EXPECT_THAT(with("covers = 'year'"), is_refused_with("o.csv:3", "second row"));
  EXPECT_THAT([&] { read_table(table + "2003-01-03,x\n"); }, is_refused_with("o.csv:4", "'x'"));
}

TEST_F(Observations, FluxnetDaysNeedOnlyTheirOutputsName) {
  MANYLEAF_NEEDS_SHARED();
  const std::string file = "daily/FLX_DE-Gri_FLUXNET2015_SUBSET_DD_2004-2014_1-4.csv";
  const ByStep gpp = by_step(read_published(file, 2004, 11, "output = 'gpp'"));
  EXPECT_EQ(gpp.size(), 11 * 365);
  EXPECT_DOUBLE_EQ(gpp.at(1), -0.131494);
  EXPECT_DOUBLE_EQ(by_step(read_published(file, 2004, 11, "output = 'ter'")).at(0), 0.576142);
  EXPECT_NEAR(by_step(read_published(file, 2004, 11, "output = 'et'")).at(0), 12.6823 * 86400 / 2.45e6, 1e-9);
}

TEST_F(Observations, HalfHourlyFilesOfThreeLayoutsGiveWholeDays) {
  MANYLEAF_NEEDS_SHARED();
  const std::string plumber = "halfhourly/DK-Fou_2005-2005_FLUXNET2015_Flux.nc";
  EXPECT_EQ(by_step(read_published(plumber, 2005, 1, "output = 'ter'")).size(), 365);
  EXPECT_LT(by_step(read_published(plumber, 2005, 1, "output = 'nee'\nquality = { max = 0 }\ncoverage = 0.5")).size(),
            200);
  tower.axis.steps_per_day = 48;
  EXPECT_NEAR(by_step(read_published("halfhourly/Example_DETha98.txt", 1998, 1, "output = 'nee'")).at(0),
              -1.21 * carbon_per_micromole_day, 1e-9);
  EXPECT_NEAR(by_step(read_published("halfhourly/US-ARM_qca_ustar_2004.csv", 2004, 1, "output = 'nee'")).at(1),
              1.27552 * carbon_per_micromole_day, 1e-9);
}

TEST(Periods, RecurringDaysAreTheLastOfEachCycle) {
  const auto read = [](const std::string& text) {
    return read_days(parse_toml({"e.toml", "weeks = " + text}).at("weeks"), {.years = 1});
  };
  const Days weeks = read("{ days = 7, every = 21 }");
  EXPECT_FALSE(weeks.touches({0, 14 * 24}, 24));
  EXPECT_TRUE(weeks.holds({35 * 24, 7 * 24}, 24));
  EXPECT_FALSE(weeks.holds({35 * 24, 7 * 24 + 1}, 24));
  EXPECT_TRUE(weeks.touches({21, 31}, 1));
  EXPECT_THROW(read("{ days = 7, every = 7 }"), InputError);
}

TEST_F(Observations, HungarianFluxesAndYieldsAndATableWithoutAHeaderAreReadAsPublished) {
  MANYLEAF_NEEDS_SHARED();
  const ByStep nee =
      by_step(read_published("hegyhatsal/HU-He2_2012_MEASURED.txt", 2012, 1, "output = 'nee'\nunit = 'g m-2 d-1'"));
  EXPECT_EQ(nee.size(), 366 - 31 - 1);
  EXPECT_EQ(nee.at(1), 0.54);
  const Observed yield =
      read_published("martonvasar/Martonvasar_maize.obs", 1991, 28,
                     "output = 'fruit'\ncolumn = 'mean'\nunit = 'kg/ha'\ncovers = 'year'\nerror = { column = 'sd' }");
  EXPECT_NEAR(by_step(yield).at(365), 0.5799, 1e-9);
  EXPECT_NEAR(yield.windows.spreads.at(1), 0.2906, 1e-9);
  EXPECT_EQ(
      by_step(read_published("daily/HydeDaily2000-2010.txt", 2000, 1,
                             "output = 'nee'\ncolumn = 5\nunit = 'g m-2 d-1'\ntime = { year = 1, month = 2, day = 3 }"))
          .at(1),
      0.545);
}

}  // namespace
}  // namespace manyleaf
