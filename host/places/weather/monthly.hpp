#pragma once

// Between a year's twelve months and its days.

#include <array>

#include "host/base/calendar.hpp"

namespace manyleaf {

/// January to December.
using Monthly = std::array<double, 12>;
/// One value for each day of a year.
using Seasons = std::array<double, days_per_year>;

/// Of a month that counts from 0.
constexpr int days_in_month(int month) {
  return month_starts.at(month + 1) - month_starts.at(month);
}

/// Each month's mean of `value(day)`, where the day of the year counts from 0.
template <class Value>
Monthly monthly_means(Value value) {
  Monthly means{};
  for (int month = 0; month < 12; ++month) {
    for (int day = month_starts.at(month); day < month_starts.at(month + 1); ++day) means.at(month) += value(day);
    means.at(month) /= days_in_month(month);
  }
  return means;
}

/// A smooth course that has exactly these monthly means, by the halving of Lüdeke et al. (1994), Eq A7. It works on
/// ratios, so the means must not be negative, and then no day is.
Seasons smooth_course(const Monthly& means);
/// The same for temperatures [°C], whose ratios are taken in kelvin.
Seasons smooth_temperatures(Monthly means);

}  // namespace manyleaf
