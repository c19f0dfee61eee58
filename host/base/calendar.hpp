#pragma once

#include <array>

namespace manyleaf {

inline constexpr int seconds_per_day = 86400;

/// The models' years have no leap day.
inline constexpr int days_per_year = 365;
inline constexpr std::array<int, 13> month_starts{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};

/// The day of the year, from 0, of a month and a day that count from 1.
constexpr int day_of_year(int month, int day) {
  return month_starts.at(month - 1) + day - 1;
}

/// The month, from 1, of a day of the year that counts from 0.
constexpr int month_of(int day) {
  int month = 1;
  while (day >= month_starts.at(month)) ++month;
  return month;
}

}  // namespace manyleaf
