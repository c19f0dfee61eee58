#include <fmt/core.h>

#include <numeric>

#include "host/experiment/experiment.hpp"
#include "host/models/muso/experiment/sections.hpp"
#include "host/runner/sink.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/files.hpp"
#include "tests/support/meadow.hpp"

namespace manyleaf::testing {
namespace {

/// Experiments that leave their years, place and weather to each test.
class SiteExperiment : public ::testing::Test {
 protected:
  Setting settings(const std::string& more) const {
    return parse_toml({folder / "e.toml",
                       "model = 'muso'\natmosphere = { co2 = 400, nitrogen_deposition = 0.001 }\n"
                       "plant.preset = 'c3_grass'\nsoil.preset = 'loam'\nspinup.cycles = 1\n" +
                           more});
  }
  muso::Run run_of(const std::string& more) const {
    muso::Paths files;
    return muso::setup_from(settings(more), files, ignored).normal;
  }
  /// The first member's GPP.
  std::vector<double> gpp(const Experiment& experiment, Period period, const Members& members = {}) const {
    const auto series = series_of(find_outputs(*experiment.simulation, {"gpp"}), period);
    const Results results = experiment.simulation->run(members, series, *make_backend({"simd", 1}));
    EXPECT_THAT(results.status, ::testing::Each(0));
    return {results.of(0, 0).begin(), results.of(0, 0).end()};
  }
  Experiment load(const std::string& text) const { return load_experiment(parse_toml({"e.toml", text}), {}, ignored); }

  /// 2001 and 2002 in tenths, with -77 as the temperature of 10 January 2001.
  void write_station() const {
    std::string text = "year,doy,t,rr\n";
    for (int day = 0; day < 730; ++day) {
      text += fmt::format("{},{},{},20\n", 2001 + day / 365, day % 365 + 1, day == 9 ? -77 : 105);
    }
    folder.write("station.csv", text);
  }

  const Scratch folder;
  const Notes ignored = [](const std::string&) {};
  const std::string station =
      "site.latitude = 47\n[weather]\nfile = 'station.csv'\ncolumns.tmean = { name = 't', scale = 0.1 }\n"
      "columns.precipitation = { name = 4, unit = 'mm', scale = 0.1 }\n";
  const std::string south =
      edited(edited(meadow, "latitude = 47", "latitude = -47"), "0, 1, 5, 10, 15, 18, 20, 20, 15, 10, 5, 1",
             "20, 20, 15, 10, 5, 1, 0, 1, 5, 10, 15, 18");
};

TEST_F(SiteExperiment, ATableIsReadByItsMapAndGivesTheYears) {
  write_station();
  const muso::Run run = run_of(station);
  EXPECT_EQ(run.first_year, 2001);
  EXPECT_EQ(run.years, 2);
  EXPECT_NEAR(run.weather->days[0].tmax + run.weather->days[0].tmin, 21, 1e-9);
  EXPECT_EQ(run.weather->days[0].precipitation, 2);
  EXPECT_EQ(run_of("time.first_year = 2002\n" + station).years, 1);
}

TEST_F(SiteExperiment, AGapIsRefusedWithItsDateUnlessItIsToBeFilled) {
  write_station();
  const std::string marked = station + "missing_value = -77\n";
  EXPECT_THAT([&] { run_of(marked); }, is_refused_with("station.csv:11", "2001-01-10", "fill_gaps = true"));
  const WeatherDay filled = run_of(marked + "fill_gaps = true\n").weather->days[9];
  EXPECT_NEAR(filled.tmax + filled.tmin, 21, 1e-9);
}

TEST_F(SiteExperiment, AFaultyKeyOfTheWeatherIsNamedWithItsLine) {
  write_station();
  EXPECT_THAT([&] { run_of(station + "columns.tmaxx = 3\n"); }, is_refused_with("e.toml:11", "'tmax'"));
  EXPECT_THAT([&] { run_of(station + "calendar = 'lunar'\n"); }, is_refused_with("e.toml:11", "lunar"));
  EXPECT_THAT([&] { run_of(station + "tmax = 't'\n"); }, is_refused_with("e.toml:11", "`columns`"));
  EXPECT_THAT([&] { run_of(station + "columns.tmax.file = 'a.nc'\n"); }, is_refused_with("e.toml:11", "[grid]"));
  EXPECT_THAT([&] { run_of("spinup.first_year = 2000\n" + station); }, is_refused_with("2000 to 2001", "[spinup]"));
}

TEST_F(SiteExperiment, PublishedFilesRunUneditedAndGrowSomething) {
  MANYLEAF_NEEDS_SHARED();
  const std::vector<std::pair<std::string, std::string>> files{
      {"towers/daily/FLX_AU-Rig_FLUXNET2015_SUBSET_DD_2011-2014_2-4.csv", ""},
      {"towers/daily/FLX_DE-Gri_FLUXNET2015_SUBSET_DD_2004-2014_1-4.csv", ""},
      {"towers/daily/FLX_DE-Hai_FLUXNET2015_SUBSET_DD_2000-2012_1-4.csv", ""},
      {"towers/daily/FLX_DE-Seh_FLUXNET2015_SUBSET_DD_2007-2010_1-4.csv", ""},
      {"towers/daily/FLX_US-Wi7_FLUXNET2015_FULLSET_DD_2005-2005_1-4.csv", ""},
      {"towers/daily/FLX_CH-Lae_FLUXDATAKIT_FULLSET_DD_2004_2014_2-3.csv", "site.latitude = 47.48"},
      {"towers/halfhourly/DK-Fou_2005-2005_FLUXNET2015_Met.nc", ""},
      {"weather/daymet_v3_oak_ridge.csv", ""},
      {"weather/nasa_power_campeche.csv", ""}};
  for (const auto& [file, more] : files) {
    SCOPED_TRACE(file);
    const std::string text = fmt::format("weather.file = '{}'\n{}", (shared_folder() / "data" / file).string(), more);
    EXPECT_GT(gpp(load_experiment(settings(text), {}, ignored), Period::year).front(), 1);
  }
}

TEST_F(SiteExperiment, ACo2PathRunsStraightBetweenItsYears) {
  const auto with_path = [](const std::string& path) {
    muso::Paths files;
    const std::string text = edited(meadow, "co2 = 400", "co2 = " + path);
    return muso::setup_from(parse_toml({"e.toml", text}), files, [](const std::string&) {});
  };
  const muso::Setup setup = with_path("{ 2000 = 300, 2002 = 400 }");
  EXPECT_THAT(*setup.normal.co2_by_year, ::testing::ElementsAre(std::pair(2001, 350.0), std::pair(2002, 400.0)));
  EXPECT_EQ(setup.spinup->co2, 350);
  EXPECT_THAT([&] { with_path("{ 2002 = 400 }"); }, is_refused_with("e.toml:4", "from 2001 or before"));
  EXPECT_THAT([&] { with_path("{ now = 400 }"); }, is_refused_with("e.toml:4", "must be a year"));
}

TEST_F(SiteExperiment, AClimateOffsetEqualsTheSameOffsetVaried) {
  const Experiment plain = load(meadow);
  const Samples warmer{.varied = {plain.simulation->parameters().index_of("tmax_offset")}, .values = {3}};
  const auto offset = gpp(load(meadow + "climate.tmax_offset = 3\n"), Period::year);
  EXPECT_EQ(offset, gpp(plain, Period::year, warmer));
  EXPECT_NE(offset,
            gpp(load(edited(meadow, "cycles = 2", "cycles = 2, climate.tmax_offset = 3") + "climate.tmax_offset = 3\n"),
                Period::year));
}

TEST_F(SiteExperiment, LatitudeCannotCrossTheEquatorWithoutCalendarYears) {
  const std::string vary = "vary.latitude = [-10, 10]\n";
  EXPECT_THAT(load(meadow + vary).design->members(0, 100).values, ::testing::Each(::testing::Ge(0)));
  EXPECT_THAT([&] { load(meadow + "vary.setup = [0, 1]\n[[setup]]\n[[setup]]\nsite.latitude = -5\n"); },
              is_refused_with("calendar_years"));
  const Experiment both = load(edited(meadow, "years = 2", "years = 2, calendar_years = true") + vary);
  const Samples north{.varied = both.design->varied(), .values = {10}};
  const Samples mixed{.count = 2, .varied = both.design->varied(), .values = {10, -10}};
  EXPECT_EQ(gpp(both, Period::day, mixed), gpp(both, Period::day, north));
}

TEST_F(SiteExperiment, SouthernCalendarYearsBeginInSummerAndSumTheirDays) {
  const Experiment experiment = load(edited(south, "years = 2", "years = 2, calendar_years = true"));
  EXPECT_EQ(experiment.simulation->time().first_day, 0);
  const auto days = gpp(experiment, Period::day);
  const auto months = gpp(experiment, Period::month);
  ASSERT_EQ(days.size(), 730);
  EXPECT_GT(months[0], 10 * months[6]);
  EXPECT_GT(months[23], 10 * months[18]);
  EXPECT_NEAR(months[12], std::reduce(&days[365], &days[396]) / 31, 1e-12);
  EXPECT_NEAR(gpp(experiment, Period::year)[0], std::reduce(&days[0], &days[365]), 1e-9);
}

}  // namespace
}  // namespace manyleaf::testing
