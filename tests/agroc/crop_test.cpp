#include <cmath>
#include <numeric>

#include "host/models/agroc/prepare/crops.hpp"
#include "host/models/agroc/prepare/forcing.hpp"
#include "host/models/agroc/prepare/reference_et.hpp"
#include "host/models/agroc/prepare/sun.hpp"
#include "host/places/weather/air.hpp"
#include "tests/agroc/column.hpp"
#include "tests/agroc/oracles.hpp"

namespace manyleaf::agroc {
namespace {

constexpr WeatherSite wofost_site{49.43613, 440};
constexpr int wofost_sowing = day_of_year(10, 7);

TEST(Sun, MatchesWofostsTablesAndItsHoursAddUpToTheirDays) {
  MANYLEAF_NEEDS_SHARED();
  std::map<std::string, std::vector<double>> table;
  for (const char* key : {"SINLD", "COSLD", "DAYL", "ANGOT", "DSINBE", "ATMTR", "DIFPP", "IRRAD"}) {
    table[key] = wofost_series("astro", key);
    ASSERT_GE(table[key].size(), 304) << key;
  }
  double largest = 0;
  for (int day = 0; day < 304; ++day) {
    const Sun sun(wofost_site.latitude, (wofost_sowing + day) % days_per_year);
    Sunshine sum;
    for (int hour = 0; hour < 24; ++hour) {
      const Sunshine part = sun.between(hour - 5.3, hour - 4.3);
      sum = {sum.daylight + part.daylight, sum.height + part.height, sum.light + part.light};
    }
    const double outside = 3600 * sun.solar_constant * sum.height, transmission = table["IRRAD"][day] / outside;
    const std::map<std::string, double> ours{
        {"SINLD", sun.mean_height},
        {"COSLD", sun.height_amplitude},
        {"DAYL", sum.daylight},
        {"ANGOT", outside},
        {"DSINBE", 3600 * sum.light},
        {"ATMTR", transmission},
        {"DIFPP", diffuse_share(transmission) * transmission * 0.5 * sun.solar_constant}};
    for (const auto& [key, value] : ours) largest = std::max(largest, std::abs(value / table[key][day] - 1));
  }
  EXPECT_LT(reported("sun, largest relative error", largest), 1e-9);
}

TEST(Assimilation, ADaysSumIsWithinFivePerCentOfWofosts) {
  MANYLEAF_NEEDS_SHARED();
  const auto series = [](const char* key) { return wofost_series("assimilation", key); };
  const auto light = series("IRRAD"), tmax = series("TMAX"), tmin = series("TMIN");
  const auto stage = series("DVS"), area = series("LAI"), theirs = series("PGASS");
  DailyWeather weather{2010, std::vector<WeatherDay>(2 * days_per_year)};
  for (std::size_t day = 0; day < theirs.size(); ++day) {
    weather.days[wofost_sowing + day] = {.shortwave = light[day] / seconds_per_day, .day_length = seconds_per_day};
  }
  std::vector<double> forcing(std::size_t{hours_per_year} * weather_columns * 2);
  write_forcing({weather}, wofost_site, forcing);
  const CropTraits<double> traits =
      traits_of({.max_assimilation = 35.83,
                 .assimilation_by_stage = {{1.3, 1}, {2, 4.48 / 35.83}},
                 .assimilation_by_temperature = {{0, 0.01}, {10, 0.6}, {15, 1}, {25, 1}, {35, 0}}});

  const int emergence = std::ranges::find_if(stage, [](double value) { return value >= 0; }) - stage.begin();
  double largest = 0, largest_in_cold = 0, our_sum = 0, their_sum = 0, days = 0, cold_days = 0;
  for (int day = emergence; day < std::ssize(theirs); ++day) {
    if (theirs[day] == 0) continue;
    // WOFOST takes the daytime's temperature for the whole day, and lowers its sum after a week of cold nights.
    const auto foliage =
        foliage_of<double>({.stage = stage[day], .leaf_area = area[day]}, traits, 0.75 * tmax[day] + 0.25 * tmin[day]);
    const int first = std::max(emergence, day - 6);
    const double nights = std::reduce(tmin.begin() + first, tmin.begin() + day + 1) / (day + 1 - first);
    double ours = 0;
    for (int hour = 0; hour < 24; ++hour) {
      const double* row = &forcing[((wofost_sowing + day) * 24 + hour) * weather_columns];
      ours += 10 * clamp01(nights / 3) *
              gross_assimilation<double>({row[sun_height], row[direct_light], row[diffuse_light]}, foliage);
    }
    // Below 2 kg CO2 ha-1 h-1 WOFOST changes the leaves' response to light, which SUCROS does not.
    const bool cold = foliage.capacity < 2 * 0.1 * 30 / 44;
    double& worst = cold ? largest_in_cold : largest;
    worst = std::max(worst, std::abs(ours / theirs[day] - 1));
    ++(cold ? cold_days : days);
    our_sum += ours;
    their_sum += theirs[day];
  }
  EXPECT_GT(reported("days", days), 150);
  EXPECT_LT(reported("largest relative error of a day", largest), 0.05);
  EXPECT_LT(reported("of the season's sum", std::abs(our_sum / their_sum - 1)), 0.05);
  reported(fmt::format("of {} days below WOFOST's floor", cold_days), largest_in_cold);
}

TEST(ReferenceEt, GivesFaosExampleOfAnAfternoonAndANight) {
  const auto hour = [](double temperature, double humidity, double megajoules, double wind, double brightness) {
    return reference_evapotranspiration(
        {temperature, 0, saturation_pressure(temperature) * (1 - humidity), megajoules / 3600e-6},
        {wind, brightness, standard_pressure(8)});
  };
  EXPECT_NEAR(hour(38, 0.52, 2.45, 3.3, 0.922), 0.63, 0.01);
  EXPECT_NEAR(hour(28, 0.9, 0, 1.9, 0.8), 0, 0.01);
}

TEST(Forcing, StepsOfAnyLengthKeepTheirSumsAndGivenColumnsReplaceTheDerived) {
  for (const int per_day : {4, 24, 48}) {
    const WeatherDay day{20, 10, 17, 6, 800, 300, 43200};
    FieldWeather weather{.days = {2001, std::vector(days_per_year, day)}};
    weather.steps = disaggregate(weather.days, SunYear({0, 0}), per_day);
    weather.further = {.reference_et = std::vector(days_per_year, 4.0),
                       .surface_temperature = std::vector(days_per_year, 25.0)};
    std::vector<double> forcing(std::size_t{hours_per_year} * weather_columns);
    write_forcing(weather, {0, 0}, forcing);
    const auto sum = [&](Weather column) {
      double total = 0;
      for (int hour = 240; hour < 264; ++hour) total += forcing[hour * weather_columns + column];
      return total;
    };
    EXPECT_NEAR(sum(precipitation), 0.6, 1e-9);
    EXPECT_NEAR(sum(direct_light) + sum(diffuse_light), 0.5 * 300 * 12, 1e-6);
    EXPECT_NEAR(sum(reference_et), 0.4, 1e-9);
    EXPECT_NEAR(sum(surface_temperature) / 24, 25, 1e-9);
    EXPECT_EQ(forcing[240 * weather_columns + diffuse_light], 0);
  }
}

TEST(WaterUse, UptakeFollowsEquationA7) {
  const Feddes<double> feddes = traits_of({.h0 = -10, .h1 = -100, .h2 = -300, .h3 = -800}).uptake;
  for (const auto& [head, factor] :
       std::map<double, double>{{-5, 0}, {-55, 0.5}, {-200, 1}, {-700, std::pow(10, -0.5)}, {-801, 0}}) {
    EXPECT_NEAR(uptake_factor(head, feddes), factor, 1e-12) << head;
  }
}

TEST(WaterUse, LeavesHoldRainAndShareTheDemandWithTheSoil) {
  WaterFluxes<double> f{.precipitation = 0.1, .reference_et = 0.05};
  double held = 0;
  split_water<double>({.leaf_area = 3}, traits_of({}), held, f);
  EXPECT_NEAR(f.throughfall, 0.1 - 0.06, 1e-12);
  EXPECT_NEAR(f.potential_evaporation, 0.05 * std::exp(-1.8), 1e-12);
  EXPECT_NEAR(f.interception_loss, 0.05 - f.potential_evaporation, 1e-12);
  const double wet_share = held / 0.06;
  f.precipitation = 0;
  f.reference_et = 0.01;
  split_water<double>({.leaf_area = 3}, traits_of({}), held, f);
  EXPECT_NEAR(f.potential_transpiration, (0.01 - f.potential_evaporation) * (1 - wet_share), 1e-12);
}

TEST(Growth, RootsLoseTheSharesThatSwinnenFound) {
  // Of what reaches the roots, 68 % is growth, 29 % is exuded and 17 % dies.
  CarbonFluxes<double> f{};
  feed_rhizosphere(0.68 / tissue(roots).carbon, 0.8, traits_of({}), f);
  EXPECT_NEAR(f.exudation, 0.29, 0.005);
  EXPECT_NEAR(f.root_death, 0.17, 0.005);
}

TEST(Growth, TheNightsMaintenanceIsPaidBeforeAnythingGrows) {
  Crop<double> crop{.leaf_area = 2, .organs = {100, 100, 100, 100}};
  CarbonFluxes<double> f{};
  const auto traits = traits_of({});
  for (int hour = 0; hour < 23; ++hour) EXPECT_EQ(maintain(true, 0.0, 25.0, traits, crop, f), 0);
  EXPECT_NEAR(maintain(true, 20.0, 25.0, traits, crop, f), 20 - (3 + 1.5 + 1 + 1.5), 1e-9);
  EXPECT_EQ(crop.organs[leaves], 100);
}

}  // namespace
}  // namespace manyleaf::agroc
