#include "host/places/weather/sun.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr int june_solstice = day_of_year(6, 21);
constexpr int december_solstice = day_of_year(12, 21);

TEST(Sun, DaysAtTheEquatorLastTwelveHours) {
  const SunYear sun({.latitude = 0});
  for (int day = 0; day < days_per_year; ++day) EXPECT_NEAR(sun[day].day_length, 43200, 1e-6);
}

TEST(Sun, ADayInTheNorthIsAsLongAsTheNightInTheSouth) {
  for (const double latitude : {17.0, 52.0, 66.6, 78.0, 90.0}) {
    const SunYear north({.latitude = latitude});
    const SunYear south({.latitude = -latitude});
    for (int day = 0; day < days_per_year; ++day) {
      EXPECT_NEAR(north[day].day_length + south[day].day_length, seconds_per_day, 1e-6);
    }
  }
}

TEST(Sun, PolarNightIsDarkAndPolarDayLastsAllDay) {
  const SunYear sun({.latitude = 78});
  EXPECT_EQ(sun[december_solstice].day_length, 0);
  EXPECT_EQ(sun[december_solstice].potential, 0);
  EXPECT_EQ(sun[june_solstice].day_length, seconds_per_day);
}

TEST(Sun, TheGlobeReceivesAQuarterOfTheSolarConstant) {
  double light = 0;
  double area = 0;
  for (int band = -90; band < 90; ++band) {
    const double weight = std::cos((band + 0.5) * std::numbers::pi / 180);
    const SunYear sun({.latitude = band + 0.5});
    for (int day = 0; day < days_per_year; ++day) light += weight * sun[day].whole_day_potential();
    area += weight * days_per_year;
  }
  EXPECT_NEAR(light / area, 1368.0 / 4, 0.1);
}

TEST(Sun, TheStepsOfADayAddUpToItOnAnyClock) {
  for (const double latitude : {-35.0, 60.0, 80.0}) {
    const SunDay day = SunYear({latitude})[june_solstice];
    for (const double noon : {0.5, 0.02, 0.8}) {
      SunSpell sum;
      for (int step = 0; step < 24; ++step) {
        sum.daylight += day.spell(step, 24, noon).daylight;
        sum.light += day.spell(step, 24, noon).light;
      }
      EXPECT_NEAR(sum.daylight * 3600, day.day_length, 1e-6);
      EXPECT_NEAR(sum.light, 1, 1e-12);
    }
  }
}

TEST(Sun, ThinAirLetsMoreThrough) {
  EXPECT_GT(SunYear({47, 3000})[june_solstice].transmittance, SunYear({47, 0})[june_solstice].transmittance + 0.04);
}

TEST(Sun, APlaceOffTheEarthIsRefused) {
  EXPECT_THROW(SunYear({.latitude = 91}), InputError);
  EXPECT_THROW(SunYear({.latitude = std::nan("")}), InputError);
  EXPECT_THROW(SunYear({.elevation = -9999}), InputError);
}

}  // namespace
}  // namespace manyleaf
