#include "host/places/weather/conversion/converter.hpp"

#include <algorithm>
#include <limits>

#include "host/places/weather/air.hpp"
#include "host/places/weather/conversion/gaps.hpp"
#include "host/places/weather/generator.hpp"
#include "tests/weather/helpers.hpp"

namespace manyleaf {
namespace {

using enum WeatherVariable;
constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// Daily rows in which tmax counts the days in hundredths from 20 °C, and 1 mm falls on each.
struct Record {
  RowTimes times;
  std::vector<WeatherColumn> columns;
  std::vector<std::vector<double>> values;

  Record(CalendarDate start, int days, Calendar calendar = Calendar::gregorian) : times{calendar} {
    for (int day = 0; day < days; ++day) times.append({start, 1.0 * day * seconds_per_day});
    add({tmax, "TX", "degC"}, 0).add({tmin, "TN", "degC"}, 10).add({precipitation, "RR", "mm"}, 1);
    for (int day = 0; day < days; ++day) values[0][day] = 20 + 0.01 * day;
  }

  Record& add(const WeatherColumn& column, double value) {
    columns.push_back(column);
    values.emplace_back(times.seconds.size(), value);
    return *this;
  }

  void remove_row(int row) {
    times.seconds.erase(times.seconds.begin() + row);
    for (auto& column : values) column.erase(column.begin() + row);
  }

  ConvertedWeather convert(Gaps gaps = Gaps::refuse, double latitude = 0) const {
    return WeatherConverter(times, columns, gaps)(values, {latitude});
  }
};

int row_in(const WeatherDay& day) {
  return static_cast<int>(std::lround((day.tmax - 20) * 100));
}

TEST(WeatherUnits, RatesAndAmountsBecomeTheModelsUnits) {
  const auto convert = [](double value, std::string_view unit, WeatherVariable variable, double step) {
    return unit_conversion(unit, variable, step).value()(value);
  };
  EXPECT_NEAR(convert(293.15, "K", tmax, 86400), 20, 1e-9);
  EXPECT_NEAR(convert(68, "deg F", tmax, 86400), 20, 1e-9);
  EXPECT_NEAR(convert(20, "deg c", tmax, 86400), 20, 1e-9);
  EXPECT_NEAR(convert(1e-3, "kg/m2/s", precipitation, 1800), 1.8, 1e-9);
  EXPECT_NEAR(convert(48, "mm/day", precipitation, 1800), 1, 1e-9);
  EXPECT_NEAR(convert(1, "in", precipitation, 86400), 25.4, 1e-9);
  EXPECT_NEAR(convert(8.64, "MJ/m^2/day", shortwave, 86400), 100, 1e-9);
  EXPECT_NEAR(convert(8.64, "MJ m-2", shortwave, 86400), 100, 1e-9);
  EXPECT_NEAR(convert(2.4, "kW-hr/m^2/day", shortwave, 86400), 100, 1e-9);
  EXPECT_NEAR(convert(100, "Wh/m^2", shortwave, 3600), 100, 1e-9);
  EXPECT_NEAR(convert(8.64, "mol m-2 d-1", ppfd, 86400), 100, 1e-9);
  EXPECT_NEAR(convert(5, "mb", vpd, 86400), 500, 1e-9);
  EXPECT_NEAR(convert(0.5, "", relative_humidity, 86400), 50, 1e-9);
  EXPECT_NEAR(convert(5, "g/kg", specific_humidity, 86400), 0.005, 1e-12);
}

TEST(WeatherUnits, AnotherDimensionOrItsReciprocalIsNoConversion) {
  EXPECT_FALSE(unit_conversion("m s-1", "Pa"));
  EXPECT_FALSE(unit_conversion("Hz", "s"));
  EXPECT_FALSE(unit_conversion("buckets", "mm"));
}

TEST(WeatherUnits, TheTableIsInTheOrderOfTheVariables) {
  for (const auto& info : weather_variables()) EXPECT_EQ(&about(info.variable), &info);
}

TEST(WeatherUnits, ValuesThatCannotBeInTheirUnitAreRefusedByName) {
  const auto convert_with = [](const WeatherColumn& column, double value) {
    return [=] { Record({2001}, 365).add(column, value).convert(); };
  };
  EXPECT_THAT(convert_with({dew_point, "TD", "degC"}, 280), refuses_with("TD is 280 'degC' on 2001-01-01"));
  EXPECT_THAT(convert_with({relative_humidity, "RH", "%"}, 0.7), refuses_with("RH never exceeds 0.7 '%'"));
  EXPECT_THAT(convert_with({shortwave, "RG", "W m-2"}, 18), refuses_with("RG never exceeds 18"));
  EXPECT_THAT(convert_with({shortwave, "RG", "W m-2"}, 500), refuses_with("top of the atmosphere"));
  EXPECT_THAT(convert_with({vpd, "D", "m"}, 5), refuses_with("D has the unit 'm'"));
}

TEST(WeatherCalendar, TheLeapDayGivesItsPrecipitationToTheDayBefore) {
  const auto days = Record({2004}, 366).convert().daily.days;
  ASSERT_EQ(days.size(), 365);
  EXPECT_EQ(row_in(days[day_of_year(2, 28)]), 58);
  EXPECT_EQ(row_in(days[day_of_year(3, 1)]), 60);
  EXPECT_EQ(days[day_of_year(2, 28)].precipitation, 2);
  EXPECT_EQ(total_of(days, &WeatherDay::precipitation), 366);
}

TEST(WeatherCalendar, AnAbsentLeapDayIsNoGap) {
  Record record({2004}, 366);
  record.remove_row(59);
  EXPECT_EQ(row_in(record.convert().daily.days.back()), 365);
}

TEST(WeatherCalendar, LeapYearsOf365DaysAreTakenInOrder) {
  Record record({2004}, 731);
  record.remove_row(365);
  const auto days = record.convert().daily.days;
  EXPECT_EQ(row_in(days[59]), 59);
  EXPECT_EQ(row_in(days[365]), 366);
}

TEST(WeatherCalendar, YearsOf360DaysKeepEveryDayAndTheirPrecipitation) {
  const auto days = Record({2046}, 720, Calendar::days_360).convert().daily.days;
  ASSERT_EQ(days.size(), 730);
  EXPECT_EQ(total_of(days, &WeatherDay::precipitation), 720);
  EXPECT_EQ(row_in(days[365]), 360);
  for (std::size_t i = 1; i < days.size(); ++i) EXPECT_EQ(row_in(days[i]) - row_in(days[i - 1]), days[i].precipitation);
}

TEST(WeatherCalendar, ALateStartWaitsForTheNewYearAndAnEarlyEndIsKept) {
  const auto weather = Record({2001, 12, 1}, 131).convert();
  EXPECT_EQ(weather.daily.first_year, 2002);
  EXPECT_EQ(weather.daily.days.size(), 100);
  EXPECT_THAT(weather.notes, Contains(HasSubstr("starts on 2001-12-01")));
  EXPECT_THAT(weather.notes, Contains(HasSubstr("ends on 2002-04-10")));
  EXPECT_THAT([] { Record({2001, 4, 1}, 200).convert(); }, refuses_with("must hold the start of a year"));
  EXPECT_THAT([] { Record({2001, 1, 3}, 200).convert(); }, refuses_with("no row for 2001-01-01"));
}

TEST(WeatherCalendar, RowsMayRunBackwardsButNotRepeat) {
  Record record({2001}, 50);
  std::ranges::reverse(record.times.seconds);
  EXPECT_EQ(row_in(record.convert().daily.days.front()), 49);
  record.times.seconds[7] = record.times.seconds[8];
  EXPECT_THAT([&] { record.convert(); }, refuses_with("second row for 2001-02-11"));
}

TEST(WeatherGaps, AGapIsRefusedWithItsDateOrFilled) {
  Record record({2004}, 366);
  record.values[0][100] = gap;
  EXPECT_THAT([&] { record.convert(); }, refuses_with("TX lacks 1 of 365 values, the first on 2004-04-10"));
  record.remove_row(70);
  EXPECT_THAT([&] { record.convert(); }, refuses_with("no row for 2004-03-11"));

  const auto weather = record.convert(Gaps::fill);
  EXPECT_NEAR(weather.daily.days[day_of_year(4, 10)].tmax, 21, 1e-9);
  EXPECT_EQ(weather.daily.days[day_of_year(3, 11)].precipitation, 0);
  EXPECT_THAT(weather.notes, Contains(HasSubstr("TX lacks 2 of 365 values, the first on 2004-03-11")));
}

TEST(WeatherGaps, ALongGapIsCopiedFromAnotherYearOrFromBesideIt) {
  for (const int years : {1, 2}) {
    auto series = Record({2001}, years * 365).values[0];
    const auto whole = series;
    std::fill_n(series.begin() + 100, 10, gap);
    fill_gaps(series, 1, ShortGaps::interpolate);
    for (int day = 100; day < 110; ++day) EXPECT_EQ(series[day], whole[years == 2 ? day + 365 : day - 10]);
  }
}

TEST(WeatherGaps, ASeriesThatIsMostlyGapsIsNotFilled) {
  Record record({2001}, 365);
  std::fill_n(record.values[1].begin(), 200, gap);
  EXPECT_THAT([&] { record.convert(Gaps::fill); }, refuses_with("too many to fill"));
}

TEST(WeatherDerivation, ADayOfTwelveHoursDoublesTheMeanRadiation) {
  EXPECT_NEAR(Record({2001}, 365).add({shortwave, "RG", "W m-2"}, 200).convert().daily.days[0].shortwave, 400, 1e-9);
}

TEST(WeatherDerivation, EveryMeasureOfHumidityGivesTheSameDeficit) {
  const double vapour = saturation_pressure(8);
  const auto deficit = [](const WeatherColumn& column, double value) {
    return Record({2001}, 1).add(column, value).convert().daily.days[0].vpd;
  };
  const double expected = saturation_pressure(17.25) - vapour;
  EXPECT_NEAR(deficit({vapour_pressure, "E", "hPa"}, vapour / 100), expected, 1e-6);
  EXPECT_NEAR(deficit({dew_point, "TD", "K"}, 281.15), expected, 1e-6);
  EXPECT_NEAR(deficit({relative_humidity, "RH", "1"}, vapour / saturation_pressure(15)), expected, 1e-6);
  EXPECT_NEAR(deficit({specific_humidity, "Q", "1"}, 0.622 * vapour / (101325 - 0.378 * vapour)), expected, 0.1);
}

TEST(WeatherDerivation, TwilightInThePolarNightStaysFinite) {
  Record record({2001}, 365);
  record.add({shortwave, "RG", "W m-2"}, 0).add({vpd, "D", "Pa"}, 100).columns[0].variable = tmean;
  const SunYear sun({75});
  for (int day = 0; day < 365; ++day) record.values[3][day] = 1 + 0.5 * sun[day].whole_day_potential();
  const auto days = record.convert(Gaps::refuse, 75).daily.days;
  EXPECT_EQ(days.front().shortwave, 0);
  EXPECT_EQ(days[day_of_year(6, 21)].vpd, 100);
  for (const auto& day : days) ASSERT_TRUE(day.shortwave < 300 && day.tmin < day.tmax && day.vpd >= 100);
}

TEST(WeatherDerivation, AFewSwappedExtremesAreExchangedAndManyRefused) {
  Record record({2001}, 100);
  record.values[0][3] = 5;
  EXPECT_EQ(record.convert().daily.days[3].tmin, 5);
  std::swap(record.values[0], record.values[1]);
  EXPECT_THAT([&] { record.convert(); }, refuses_with("seem to be swapped"));
}

TEST(SubDailyWeather, HoursMadeFromDaysGiveTheDaysBack) {
  MonthlyNormals normals{.temperature = {0, 2, 6, 10, 15, 18, 20, 19, 15, 10, 5, 1}};
  normals.precipitation.fill(60);
  const auto days = generate_weather(normals, {50}, 2001, 1, 9);
  for (const double noon : {0.5, 0.7}) {
    const auto hours = disaggregate(days, SunYear({50}), 24, noon);
    RowTimes times;
    std::vector<std::vector<double>> values(4);
    for (const WeatherStep& step : hours.steps) {
      times.append({{2001}, 3600.0 * static_cast<double>(times.seconds.size())});
      values[0].push_back(step.temperature);
      values[1].push_back(step.precipitation);
      values[2].push_back(step.vpd);
      values[3].push_back(step.shortwave);
    }
    const WeatherConverter converter(
        times, {{tmean, "T", "degC"}, {precipitation, "P", "mm"}, {vpd, "D", "Pa"}, {shortwave, "R", "W m-2"}},
        Gaps::refuse);
    const auto back = converter(values, {50});
    EXPECT_NEAR(back.sub_daily.value().noon, noon, 1e-3);
    EXPECT_EQ(back.sub_daily.value().steps[4000].vpd, hours.steps[4000].vpd);
    for (int i = 0; i < days_per_year; ++i) {
      ASSERT_NEAR(back.daily.days[i].precipitation, days.days[i].precipitation, 1e-9);
      ASSERT_NEAR(back.daily.days[i].shortwave, days.days[i].shortwave, 1e-9);
      ASSERT_NEAR(back.daily.days[i].vpd, days.days[i].vpd, 1);
      ASSERT_GT(back.daily.days[i].tmax, days.days[i].tmax - 0.2);
      ASSERT_LT(back.daily.days[i].tmin, days.days[i].tmin + 0.2);
    }
  }
}

}  // namespace
}  // namespace manyleaf
