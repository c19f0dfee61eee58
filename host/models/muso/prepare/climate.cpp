#include "host/models/muso/prepare/climate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ranges>
#include <vector>

#include "host/places/observations/course.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::muso {
namespace {

double daily_mean(const ForcingDay& day) {
  return (day[forcing::tmax] + day[forcing::tmin]) / 2;
}

/// Fills the rest of a short last year with the earlier years' mean. The original takes that of the day before.
void fill_last_year(std::span<ForcingDay> days, int first_missing) {
  const int earlier_years = static_cast<int>(days.size()) / year_length - 1;
  for (int day = first_missing; day < static_cast<int>(days.size()); ++day) {
    days[day] = {};
    for (int column = forcing::tmax; column <= forcing::day_length; ++column) {
      for (int year = 0; year < earlier_years; ++year) {
        days[day][column] += days[std::max(year * year_length + day % year_length - 1, 0)][column];
      }
      days[day][column] /= earlier_years;
    }
    days[day][forcing::offset_count] = 2;
  }
}

/// The mean of the values over the `window` days up to each day, or as many as there are.
void running_mean(const std::vector<double>& values, std::size_t window, bool weighted, int column,
                  std::span<ForcingDay> days) {
  // Age by age, so that the days' sums do not wait for each other.
  std::vector<double> sums(values.size());
  const auto weight = [&](std::size_t age) { return static_cast<double>(weighted ? window - age : 1); };
  for (std::size_t age = window; age-- > 0;) {
    const double factor = weight(age);
    for (std::size_t day = age; day < values.size(); ++day) sums[day] += factor * values[day - age];
  }
  double weights = 0;
  for (std::size_t day = 0; day < values.size(); ++day) {
    if (day < window) weights += weight(day);
    days[day][column] = sums[day] / weights;
  }
}

/// The three running means of a value, in three columns from `first_column`.
template <class Value>
void running_means(std::span<ForcingDay> days, int first_column, Value value) {
  std::vector<double> values(days.size());
  std::ranges::transform(days, values.begin(), value);
  if (std::ranges::all_of(values, [](double each) { return each == 1; })) {
    for (ForcingDay& day : days) std::fill_n(&day[first_column], 3, 1);
    return;
  }
  running_mean(values, 10, false, first_column, days);
  running_mean(values, 11, true, first_column + 1, days);
  running_mean(values, 30, false, first_column + 2, days);
}

/// As shares of its peak.
void fill_leaf_area(std::map<int, double> course, int first_date, std::span<ForcingDay> days) {
  const double peak = std::ranges::max(course | std::views::values);
  for (auto& [day, area] : course) area /= peak;
  for (int day = 0; day < std::ssize(days); ++day) days[day][forcing::leaf_area] = value_on(course, first_date + day);
}

}  // namespace

Dated leaf_area_course(const Run& run) {
  return run.canopy ? run.canopy->course : nullptr;
}

int first_day_of_year(const Run& run) {
  return run.site.latitude < 0 ? 183 : 0;
}

std::optional<double> water_table_on(const Run& run, int day) {
  const int date =
      run.first_year * year_length + day + (run.water_table_form.has_true_dates ? first_day_of_year(run) : 0);
  if (run.water_table_form.is_joined) return value_on(*run.water_table, date);
  const auto found = run.water_table->find(date);
  return found != run.water_table->end() ? std::optional(found->second) : std::nullopt;
}

bool same_forcing(const Run& a, const Run& b) {
  return a.weather == b.weather && a.water_table == b.water_table && a.water_table_form == b.water_table_form &&
         first_day_of_year(a) == first_day_of_year(b) && a.days_in_last_year == b.days_in_last_year &&
         leaf_area_course(a) == leaf_area_course(b);
}

void fill_forcing(const Run& run, std::span<ForcingDay> days) {
  const DailyWeather& weather = *run.weather;
  const int shift = first_day_of_year(run);
  const int first = (run.first_year - weather.first_year) * year_length + shift;
  // A single year has no earlier ones to be filled from.
  const int known = run.years == 1 ? year_length : (run.years - 1) * year_length + run.days_in_last_year - shift;
  if (first < 0 || known < (run.years - 1) * year_length || first + known > static_cast<int>(weather.days.size())) {
    throw InputError(
        fmt::format("the weather has {} days from 1 January {}, which do not cover the {} years from {}{}.",
                    weather.days.size(), weather.first_year, run.years, run.first_year,
                    shift > 0 ? " of a southern site, whose years begin on 3 July" : ""));
  }
  for (int day = 0; day < known; ++day) {
    const WeatherDay& given = weather.days[first + day];
    days[day] = {given.tmax, given.tmin, given.tday, given.precipitation, given.vpd, given.shortwave, given.day_length};
    days[day][forcing::offset_count] = 1;
  }
  fill_last_year(days, known);

  running_means(days, forcing::mean_10_days, daily_mean);
  running_means(days, forcing::offset_count_10_days, [](const ForcingDay& day) { return day[forcing::offset_count]; });

  if (const Dated course = leaf_area_course(run)) fill_leaf_area(*course, run.first_year * year_length + shift, days);

  for (ForcingDay& day : days) day[forcing::water_table] = forcing::no_water_table;
  if (!run.water_table) return;
  for (int day = 0; day < std::ssize(days); ++day) {
    days[day][forcing::water_table] = water_table_on(run, day).value_or(forcing::no_water_table);
  }
}

ForcingSummary summarise(std::span<const ForcingDay> days) {
  ForcingSummary summary;
  for (std::size_t first = 0; first < days.size(); first += year_length) {
    double heat = 0;
    for (const ForcingDay& day : days.subspan(first, year_length)) {
      summary.mean_temperature += daily_mean(day);
      summary.mean_offset_count += day[forcing::offset_count];
      heat += std::max(daily_mean(day), 0.0);
    }
    summary.most_heat = std::max(summary.most_heat, heat);
  }
  summary.mean_temperature /= static_cast<double>(days.size());
  summary.mean_offset_count /= static_cast<double>(days.size());
  return summary;
}

}  // namespace manyleaf::muso
