#include "host/base/dates.hpp"

#include <chrono>

#include "tests/weather/helpers.hpp"

namespace manyleaf {
namespace {

std::string cf_date(double value, std::string_view units, std::string_view calendar) {
  const auto axis = cf_time_axis({&value, 1}, units, calendar);
  return to_string(date_of(axis.seconds.front() / seconds_per_day, axis.calendar));
}

TEST(Dates, GregorianDaysAreThoseOfTheStandardLibrary) {
  const auto epoch = day_number({1970, 1, 1}, Calendar::gregorian);
  for (int day = -200000; day < 200000; day += 37) {
    const std::chrono::year_month_day expected{std::chrono::sys_days(std::chrono::days(day))};
    const CalendarDate date{static_cast<int>(expected.year()),
                            static_cast<int>(static_cast<unsigned>(expected.month())),
                            static_cast<int>(static_cast<unsigned>(expected.day()))};
    ASSERT_EQ(date_of(epoch + day, Calendar::gregorian), date);
    ASSERT_EQ(day_number(date, Calendar::gregorian), epoch + day);
  }
}

TEST(Dates, EachCalendarCountsItsOwnDays) {
  EXPECT_EQ(cf_date(59, "days since 2000-01-01", "standard"), "2000-02-29");
  EXPECT_EQ(cf_date(59, "days since 2000-01-01", "noleap"), "2000-03-01");
  EXPECT_EQ(cf_date(59, "days since 2001-01-01", "all_leap"), "2001-02-29");
  EXPECT_EQ(cf_date(59, "days since 1900-01-01", "julian"), "1900-02-29");
  EXPECT_EQ(cf_date(360 + 59.5, "days since 2000-1-1 0:0:0", "360_day"), "2001-02-30");
  EXPECT_EQ(cf_date(12, "Hours since 2000-01-01T12:00:00Z", ""), "2000-01-02");
}

TEST(Dates, TheStandardCalendarIsJulianBefore1582) {
  EXPECT_EQ(cf_date(1, "days since 1582-10-04", "standard"), "1582-10-15");
  EXPECT_EQ(cf_date(1, "days since 1582-10-04", "proleptic_gregorian"), "1582-10-05");
  EXPECT_EQ(cf_date(17067072, "hours since 1-1-1 00:00:0.0", ""), "1948-01-01");
}

TEST(Dates, UnclearTimeUnitsAreRefused) {
  EXPECT_THAT([] { cf_date(1, "months since 2000-01-01", ""); }, refuses_with("'months since 2000-01-01'"));
  EXPECT_THAT([] { cf_date(1e36, "days since 2000-01-01", ""); }, refuses_with("not in the years"));
  EXPECT_THAT([] { cf_date(1, "days since 2000-01-01", "lunar"); }, refuses_with("'lunar'"));
}

TEST(Dates, CommonSpellingsGiveTheSameTime) {
  for (const auto* text : {"200402291330", "2004-02-29 13:30", "2004-02-29T13:30:00.000+01:00", "2004/2/29 1:30 PM",
                           "29.02.2004 13:30", "2004. 02. 29. 13:30", "29-Feb-2004 13:30", "29 FEBRUARY 2004 13:30",
                           "Feb 29, 2004 1:30 pm", "2004-Feb-29 13:30"}) {
    const auto time = parse_date_and_time(text);
    ASSERT_TRUE(time) << text;
    EXPECT_EQ(time->date, (CalendarDate{2004, 2, 29})) << text;
    EXPECT_EQ(time->second, 13.5 * 3600) << text;
  }
}

TEST(Dates, WhatCouldBeTwoDaysIsNotRead) {
  for (const auto* text : {"02/03/2004", "02/03/04", "02-03-04", "200402", "2004", "", "2004-02-29 noon", "2-Feb-04",
                           "Feb-2-04", "Feb Mar 2004", "2 Ju 2004"}) {
    EXPECT_FALSE(parse_date_and_time(text)) << text;
  }
}

}  // namespace
}  // namespace manyleaf
