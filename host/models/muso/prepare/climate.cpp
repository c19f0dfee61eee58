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

/// The mean of a value over the `window` days up to each of some days, or over as many as the run has had.
template <class Value>
std::vector<double> running_mean(int first, int count, int window, bool weighted, Value value) {
  const int earliest = std::max(first - window + 1, 0);
  std::vector<double> values(first + count - earliest);
  for (int day = earliest; day < first + count; ++day) values[day - earliest] = value(day);

  // Age by age, so that the days' sums do not wait for each other.
  std::vector<double> sums(count);
  const auto weight = [&](int age) { return weighted ? 1.0 * (window - age) : 1.0; };
  for (int age = window; age-- > 0;) {
    const double factor = weight(age);
    for (int day = std::max(first, age); day < first + count; ++day)
      sums[day - first] += factor * values[day - age - earliest];
  }
  double weights = 0;
  for (int day = earliest; day < first + count; ++day) {
    if (day - earliest < window) weights += weight(day - earliest);
    if (day >= first) sums[day - first] /= weights;
  }
  return sums;
}

/// The three running means of a value, in three columns from `first_column`.
template <class Value>
void running_means(int first, std::span<ForcingDay> days, int first_column, Value value) {
  for (int column = first_column; const int window : {10, 11, 30}) {
    const auto means = running_mean(first, static_cast<int>(days.size()), window, window == 11, value);
    for (std::size_t day = 0; day < days.size(); ++day) days[day][column] = means[day];
    ++column;
  }
}

bool has_original_phenology(const Run& run) {
  return run.switches.model_phenology != 0 && run.switches.gsi_phenology == 0;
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
  return run.site.latitude < 0 ? southern_first_day : 0;
}

std::optional<double> water_table_on(const Run& run, int day) {
  const int date =
      run.first_year * year_length + day + (run.water_table_form.has_true_dates ? first_day_of_year(run) : 0);
  if (run.water_table_form.is_joined) return value_on(*run.water_table, date);
  const auto found = run.water_table->find(date);
  return found != run.water_table->end() ? std::optional(found->second) : std::nullopt;
}

ForcingKey forcing_key(const Run& run) {
  return {run.weather.get(),
          run.water_table.get(),
          leaf_area_course(run).get(),
          first_day_of_year(run),
          run.days_in_last_year,
          has_original_phenology(run),
          run.water_table_form.has_true_dates,
          run.water_table_form.is_joined};
}

RunWeather::RunWeather(const Run& run) {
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
  known_ = &weather.days[first];
  known_count_ = known;
  fill_last_year(run.years);
  summarise();
  if (!has_original_phenology(run)) return;
  lagged_means_ = running_mean(0, day_count(), 11, true, [&](int day) { return mean(day); });
  lagged_offset_counts_ = running_mean(0, day_count(), 11, true, [&](int day) { return offset_count(day); });
}

/// The rest of a short last year has the earlier years' mean. The original takes that of the day before.
void RunWeather::fill_last_year(int years) {
  constexpr int columns = field_count<double, WeatherDay>;
  for (int day = known_count_; day < years * year_length; ++day) {
    auto* filled = fields_of<double>(filled_.emplace_back());
    for (int year = 0; year < years - 1; ++year) {
      const auto* earlier = fields_of<const double>(known_[std::max(year * year_length + day % year_length - 1, 0)]);
      for (int column = 0; column < columns; ++column) filled[column] += earlier[column];
    }
    for (int column = 0; column < columns; ++column) filled[column] /= years - 1;
  }
}

void RunWeather::summarise() {
  for (int first = 0; first < day_count(); first += year_length) {
    double heat = 0;
    for (int day = first; day < first + year_length; ++day) {
      summary_.mean_temperature += mean(day);
      summary_.mean_offset_count += offset_count(day);
      heat += std::max(mean(day), 0.0);
    }
    summary_.most_heat = std::max(summary_.most_heat, heat);
  }
  summary_.mean_temperature /= day_count();
  summary_.mean_offset_count /= day_count();
}

void fill_forcing(const Run& run, const RunWeather& weather, int first, std::span<ForcingDay> days) {
  const int end = first + static_cast<int>(days.size());
  for (int day = first; day < end; ++day) {
    const WeatherDay& given = weather[day];
    ForcingDay& row = days[day - first] = {given.tmax, given.tmin,      given.tday,      given.precipitation,
                                           given.vpd,  given.shortwave, given.day_length};
    std::fill_n(&row[forcing::offset_count], 4, weather.offset_count(day));
    row[forcing::water_table] = forcing::no_water_table;
  }
  running_means(first, days, forcing::mean_10_days, [&](int day) { return weather.mean(day); });
  if (weather.offset_count(end - 1) > 1) {
    running_means(first, days, forcing::offset_count_10_days, [&](int day) { return weather.offset_count(day); });
  }

  if (const Dated course = leaf_area_course(run)) {
    fill_leaf_area(*course, run.first_year * year_length + first_day_of_year(run) + first, days);
  }
  for (int day = first; run.water_table && day < end; ++day) {
    days[day - first][forcing::water_table] = water_table_on(run, day).value_or(forcing::no_water_table);
  }
}

}  // namespace manyleaf::muso
