#include "host/places/weather/generator.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "host/places/weather/sun.hpp"
#include "tests/weather/helpers.hpp"

namespace manyleaf {
namespace {

constexpr Monthly normal_tmax{2, 5, 10, 16, 21, 24, 26, 26, 21, 15, 8, 3};
constexpr Monthly normal_tmin{-4, -3, 1, 5, 9, 13, 14, 14, 10, 6, 1, -3};
constexpr WeatherSite lowland{47, 250};

MonthlyNormals temperate() {
  MonthlyNormals normals{.precipitation = {30, 0, 45, 0.2, 80, 100, 95, 85, 75, 60, 65, 45}};
  normals.set_extremes(normal_tmax, normal_tmin);
  return normals;
}

Monthly every_month(double value) {
  Monthly result;
  result.fill(value);
  return result;
}

/// Each calendar month's sum, in the mean over the years.
template <class Value>
Monthly monthly_sums(const DailyWeather& weather, Value value) {
  Monthly sums{};
  for (std::size_t i = 0; i < weather.days.size(); ++i) {
    sums.at(month_of(static_cast<int>(i % days_per_year)) - 1) +=
        std::invoke(value, weather.days[i]) * days_per_year / static_cast<double>(weather.days.size());
  }
  return sums;
}

template <class Value>
Monthly monthly_means(const DailyWeather& weather, Value value) {
  Monthly means = monthly_sums(weather, value);
  for (int month = 0; month < 12; ++month) means.at(month) /= month_starts.at(month + 1) - month_starts.at(month);
  return means;
}

auto near_months(const Monthly& expected, double tolerance) {
  return ::testing::Pointwise(::testing::DoubleNear(tolerance), expected);
}

TEST(Generator, KeepsTheMonthlyMeans) {
  MonthlyNormals normals = temperate();
  normals.shortwave = {40, 75, 120, 170, 215, 235, 240, 205, 145, 90, 45, 30};
  for (const int years : {1, 7}) {
    const auto weather = generate_weather(normals, lowland, 2001, years, 5);
    EXPECT_EQ(weather.first_year, 2001);
    ASSERT_EQ(weather.days.size(), years * days_per_year);
    EXPECT_THAT(monthly_means(weather, &WeatherDay::tmax), near_months(normal_tmax, 1e-9));
    EXPECT_THAT(monthly_means(weather, &WeatherDay::tmin), near_months(normal_tmin, 1e-9));
    EXPECT_THAT(monthly_sums(weather, &WeatherDay::precipitation), near_months(normals.precipitation, 1e-9));
    EXPECT_THAT(monthly_means(weather, whole_day_light), near_months(*normals.shortwave, 1e-9));
  }
}

TEST(SmoothDays, KeepTheMonthlyMeansAndNeverTakeRainBack) {
  MonthlyNormals normals = temperate();
  normals.shortwave = {40, 75, 120, 170, 215, 235, 240, 205, 145, 90, 45, 30};
  const auto weather = interpolate_weather(normals, lowland, {2001, 2});
  ASSERT_EQ(weather.days.size(), 2 * days_per_year);
  EXPECT_THAT(monthly_means(weather, &WeatherDay::tmax), near_months(normal_tmax, 1e-9));
  EXPECT_THAT(monthly_means(weather, &WeatherDay::tmin), near_months(normal_tmin, 1e-9));
  EXPECT_THAT(monthly_sums(weather, &WeatherDay::precipitation), near_months(normals.precipitation, 1e-9));
  EXPECT_THAT(monthly_means(weather, whole_day_light), near_months(*normals.shortwave, 1e-9));
  EXPECT_THAT(weather.days, ::testing::Each(::testing::Field(&WeatherDay::precipitation, ::testing::Ge(0))));
}

TEST(SmoothDays, StayNearTheWaveThatTheMonthsCameFrom) {
  const auto wave = [](int day) { return 8 - 10 * std::cos(2 * std::numbers::pi * (day - 15) / days_per_year); };
  const Seasons course = smooth_temperatures(manyleaf::monthly_means(wave));
  // The months' own steps would be up to 2.6 K off.
  for (int day = 0; day < days_per_year; ++day) EXPECT_NEAR(course.at(day), wave(day), 0.5) << day;
}

TEST(Generator, GivesTheNumberOfWetDaysInTheLongRun) {
  MonthlyNormals normals = temperate();
  normals.precipitation = every_month(60);
  normals.wet_days = {8, 8, 9, 10, 12, 14, 14, 12, 10, 9, 9, 8};
  const auto weather = generate_weather(normals, lowland, 1, 200, 1);
  const auto wet = [](const WeatherDay& day) { return day.precipitation > 0 ? 1.0 : 0.0; };
  EXPECT_THAT(monthly_sums(weather, wet), near_months(*normals.wet_days, 0.8));
}

TEST(Generator, SunshineSetsTheRadiationByAngstromsFormula) {
  MonthlyNormals normals = temperate();
  normals.sunshine = every_month(0.6);
  const auto weather = generate_weather(normals, lowland, 1, 1, 1);
  const SunYear sun(lowland);
  double ground = 0;
  double above = 0;
  for (int day = 0; day < days_per_year; ++day) {
    ground += whole_day_light(weather.days[day]);
    above += sun[day].whole_day_potential();
  }
  EXPECT_NEAR(ground / above, 0.55, 1e-9);
}

TEST(Generator, ASeedFixesTheWeather) {
  const auto day = generate_weather(temperate(), lowland, 1, 2, 42).days[500];
  EXPECT_NEAR(day.tmax, 25.020291, 1e-6);  // recorded, so that a platform that draws otherwise shows
  EXPECT_NEAR(day.shortwave, 525.844179, 1e-6);
  EXPECT_NE(generate_weather(temperate(), lowland, 1, 2, 43).days[500].tmax, day.tmax);
}

TEST(Generator, EveryDayIsPossibleFromPoleToPole) {
  for (int latitude = -90; latitude <= 90; latitude += 6) {
    MonthlyNormals normals{.temperature = every_month(30 - 0.7 * std::abs(latitude)),
                           .precipitation = every_month(latitude % 12 == 0 ? 0 : 150)};
    if (latitude % 18 == 0) normals.sunshine = every_month(0.9);
    const WeatherSite site{static_cast<double>(latitude), 500};
    const SunYear sun(site);
    const auto weather = generate_weather(normals, site, 1, 2, 3);
    for (std::size_t i = 0; i < weather.days.size(); ++i) {
      const WeatherDay& day = weather.days[i];
      ASSERT_TRUE(day.tmin < day.tday && day.tday < day.tmax) << latitude << " " << i;
      ASSERT_TRUE(day.shortwave >= 0 && day.shortwave <= sun[i].potential) << latitude << " " << i;
      ASSERT_TRUE(day.precipitation >= 0 && day.vpd >= 0 && day.vpd < 9000) << latitude << " " << i;
    }
  }
}

TEST(Generator, SwappedExtremesAreRefusedWithTheMonth) {
  MonthlyNormals normals = temperate();
  normals.set_extremes(normal_tmin, normal_tmax);
  EXPECT_THAT([&] { generate_weather(normals, lowland, 1, 1, 1); },
              refuses_with("(maximum less minimum) of month 1 is -6"));
}

}  // namespace
}  // namespace manyleaf
