#include "host/places/weather/generator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <string_view>

#include "host/design/random.hpp"
#include "host/places/weather/diurnal.hpp"
#include "host/places/weather/mtclim.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr int months = 12;

/// Mean 0 and variance 1. A sum of four uniform draws is close to normal, and never beyond 3.5.
double bell_draw(Random& dice) {
  const std::uint64_t bits = dice.bits();
  const auto sum = (bits & 0xffffU) + ((bits >> 16U) & 0xffffU) + ((bits >> 32U) & 0xffffU) + (bits >> 48U);
  return (static_cast<double>(sum) / 0xffff - 2) * std::numbers::sqrt3;
}

void check_months(const std::optional<Monthly>& values, std::string_view name, double low, double high,
                  std::string_view unit) {
  for (int month = 0; values && month < months; ++month) {
    const double value = (*values)[month];
    if (value >= low && value <= high) continue;
    throw InputError(fmt::format("the normal {} of month {} is {:g}; it must lie between {} and {} {}", name, month + 1,
                                 value, low, high, unit));
  }
}

void check_normals(const MonthlyNormals& normals) {
  check_months(normals.temperature, "temperature", -80, 50, "°C");
  check_months(normals.temperature_range, "temperature range (maximum less minimum)", 0, 35, "K");
  check_months(normals.precipitation, "precipitation", 0, 10000, "mm a month");
  check_months(normals.wet_days, "number of wet days", 0, 31, "a month");
  check_months(normals.shortwave, "shortwave radiation", 0, 500, "W m-2 over 24 hours");
  check_months(normals.sunshine, "sunshine", 0, 1, "(a share of the possible hours)");
}

/// Calls visit(day, day of the year) for one calendar month, from 0, of every year.
template <class Visit>
void for_month(std::span<WeatherDay> days, int month, Visit visit) {
  for (std::size_t start = 0; start < days.size(); start += days_per_year) {
    for (int day = month_starts[month]; day < month_starts[month + 1]; ++day) visit(days[start + day], day);
  }
}

template <class Value>
double month_mean(std::span<WeatherDay> days, int month, Value value) {
  double sum = 0;
  for_month(days, month, [&](const WeatherDay& day, int date) { sum += value(day, date); });
  return sum * days_per_year / (static_cast<double>(days.size()) * days_in_month(month));
}

/// Straight lines between the middles of the months.
Seasons through_the_year(const Monthly& values) {
  Seasons result{};
  for (int month = 0; month < months; ++month) {
    for (int day = 0; day < days_in_month(month); ++day) {
      const double offset = (day + 0.5) / days_in_month(month) - 0.5;
      const double neighbour = values[(month + (offset < 0 ? months - 1 : 1)) % months];
      result[month_starts[month] + day] = values[month] + std::abs(offset) * (neighbour - values[month]);
    }
  }
  return result;
}

/// Shortwave above the atmosphere, mean over 24 hours [W m-2].
Monthly monthly_potential(const SunYear& sun) {
  Monthly result{};
  for (int month = 0; month < months; ++month) {
    for (int day = month_starts[month]; day < month_starts[month + 1]; ++day) {
      result[month] += sun[day].whole_day_potential() / days_in_month(month);
    }
  }
  return result;
}

/// What the draws need of each month, given or estimated.
struct MonthlyClimate {
  Monthly wet_share{};  ///< of the days
  Monthly range{};      ///< [K]
  Monthly shortwave{};  ///< mean over 24 hours [W m-2]
};

MonthlyClimate complete_climate(const MonthlyNormals& normals, const SunYear& sun) {
  const Monthly potential = monthly_potential(sun);
  MonthlyClimate climate;
  for (int month = 0; month < months; ++month) {
    // Without a count, the number of wet days and the fall on each both grow as the root of the month's total.
    const double wet_days =
        normals.wet_days ? (*normals.wet_days)[month] : 1.3 * std::sqrt(normals.precipitation[month]);
    const double wet_share = normals.precipitation[month] > 0 ? std::min(wet_days / days_in_month(month), 1.0) : 0;
    const double sunshine = normals.sunshine ? (*normals.sunshine)[month] : sunshine_from_wet_days(wet_share);
    double clearness = clearness_from_sunshine(sunshine);
    if (normals.shortwave && potential[month] > dim_light) {
      clearness = std::min((*normals.shortwave)[month] / potential[month], 1.0);
    }
    climate.wet_share[month] = wet_share;
    climate.range[month] =
        normals.temperature_range ? (*normals.temperature_range)[month] : usual_temperature_range(clearness);
    climate.shortwave[month] = normals.shortwave ? (*normals.shortwave)[month] : clearness * potential[month];
  }
  return climate;
}

/// Wet days follow a first-order Markov chain, and their amounts are exponential.
void draw_precipitation(std::span<WeatherDay> days, const Monthly& totals, const Monthly& wet_share, Random& dice) {
  constexpr double persistence = 0.25;  // correlation between one day's state and the next's
  bool wet = dice.uniform() < wet_share.back();
  for (std::size_t start = 0; start < days.size(); start += days_per_year) {
    for (int month = 0; month < months; ++month) {
      for (WeatherDay& day : days.subspan(start + month_starts[month], days_in_month(month))) {
        wet = dice.uniform() < (1 - persistence) * wet_share[month] + (wet ? persistence : 0);
        day.precipitation = wet ? -std::log(dice.uniform()) : 0;
      }
    }
  }
  const auto precipitation = [](const WeatherDay& day, int) { return day.precipitation; };
  for (int month = 0; month < months; ++month) {
    if (month_mean(days, month, precipitation) == 0) {
      days[month_starts[month] + static_cast<int>(dice.uniform() * days_in_month(month))].precipitation = 1;
    }
    const double scale = totals[month] / (month_mean(days, month, precipitation) * days_in_month(month));
    for_month(days, month, [&](WeatherDay& day, int) { day.precipitation *= scale; });
  }
}

/// The mean departs from the season's as a first-order autoregression, and wet days have the smaller ranges.
void draw_temperatures(std::span<WeatherDay> days, const Monthly& means, const Monthly& ranges, Random& dice) {
  constexpr double persistence = 0.7;
  const auto [coldest, warmest] = std::ranges::minmax(means);
  const double deviation = std::min(1 + 0.12 * (warmest - coldest), 5.0);  // [K]; continental climates vary more
  const double shock = deviation * std::sqrt(1 - persistence * persistence);
  const Seasons usual_mean = through_the_year(means);
  const Seasons usual_range = through_the_year(ranges);

  double anomaly = deviation * bell_draw(dice);
  for (std::size_t i = 0; i < days.size(); ++i) {
    WeatherDay& day = days[i];
    anomaly = persistence * anomaly + shock * bell_draw(dice);
    const double mean = usual_mean[i % days_per_year] + anomaly;
    const double range =
        usual_range[i % days_per_year] * (day.precipitation > 0 ? 0.75 : 1) * (1 + 0.25 * bell_draw(dice));
    day.tmax = mean + range / 2;
    day.tmin = mean - range / 2;
  }

  const auto midpoint = [](const WeatherDay& day, int) { return (day.tmax + day.tmin) / 2; };
  const auto spread = [](const WeatherDay& day, int) { return day.tmax - day.tmin; };
  for (int month = 0; month < months; ++month) {
    const double shift = means[month] - month_mean(days, month, midpoint);
    const double scale = ranges[month] > 0 ? ranges[month] / month_mean(days, month, spread) : 0;
    for_month(days, month, [&](WeatherDay& day, int date) {
      const double mean = midpoint(day, date) + shift;
      const double range = spread(day, date) * scale;
      day.tmax = mean + range / 2;
      day.tmin = mean - range / 2;
      day.tday = mtclim::daylight_temperature(day.tmax, day.tmin);
    });
  }
}

/// Brings each month's mean to the target [W m-2 over 24 hours]: down in proportion to each day's light, or up in
/// proportion to what it lacks of the brightest possible day.
void match_shortwave(std::span<WeatherDay> days, const SunYear& sun, const Monthly& targets) {
  const auto brightest = [&](int date) { return 0.85 * sun[date].potential; };
  const auto light = [&](const WeatherDay& day, int date) { return day.shortwave * sun[date].daylight_share(); };
  const auto lack = [&](const WeatherDay& day, int date) { return std::max(brightest(date) - day.shortwave, 0.0); };
  for (int month = 0; month < months; ++month) {
    const double mean = month_mean(days, month, light);
    if (mean > targets[month]) {
      for_month(days, month, [&](WeatherDay& day, int) { day.shortwave *= targets[month] / mean; });
      continue;
    }
    const double room = month_mean(
        days, month, [&](const WeatherDay& day, int date) { return lack(day, date) * sun[date].daylight_share(); });
    const double share = room > 0 ? std::min((targets[month] - mean) / room, 1.0) : 0;
    for_month(days, month, [&](WeatherDay& day, int date) { day.shortwave += share * lack(day, date); });
  }
}

}  // namespace

void MonthlyNormals::set_extremes(const Monthly& tmax, const Monthly& tmin) {
  Monthly& range = temperature_range.emplace();
  for (int month = 0; month < months; ++month) {
    temperature[month] = (tmax[month] + tmin[month]) / 2;
    range[month] = tmax[month] - tmin[month];
  }
}

std::span<const NormalInfo> normal_variables() {
  static constexpr auto table = std::to_array<NormalInfo>({{"tmax", "degC"},
                                                           {"tmin", "degC"},
                                                           {"temperature", "degC"},
                                                           {"temperature_range", "K"},
                                                           {"precipitation", "mm", true},
                                                           {"wet_days", "d", true},
                                                           {"shortwave", "W m-2"},
                                                           {"sunshine", "1"}});
  return table;
}

MonthlyNormals normals_from(const GivenNormals& given) {
  const auto find = [&](std::string_view name) {
    return given.contains(name) ? std::optional(given.at(name)) : std::nullopt;
  };
  MonthlyNormals normals{.temperature = find("temperature").value_or(Monthly{}),
                         .precipitation = given.at("precipitation"),
                         .temperature_range = find("temperature_range"),
                         .wet_days = find("wet_days"),
                         .shortwave = find("shortwave"),
                         .sunshine = find("sunshine")};
  if (given.contains("tmax")) normals.set_extremes(given.at("tmax"), given.at("tmin"));
  return normals;
}

DailyWeather generate_weather(const MonthlyNormals& normals, const WeatherSite& site, int first_year, int years,
                              std::uint64_t seed) {
  if (years < 1 || years > 100000) {
    throw InputError(fmt::format("{} years of weather were asked for; it must be 1 to 100000", years));
  }
  check_normals(normals);
  const SunYear sun(site);
  const MonthlyClimate climate = complete_climate(normals, sun);

  DailyWeather weather{first_year, std::vector<WeatherDay>(static_cast<std::size_t>(years) * days_per_year)};
  const std::span days(weather.days);
  Random dice(seed);
  draw_precipitation(days, normals.precipitation, climate.wet_share, dice);
  draw_temperatures(days, normals.temperature, climate.range, dice);
  mtclim::set_deficit(days, mtclim::estimate_shortwave_and_vapour(days, sun));
  if (normals.shortwave || normals.sunshine) match_shortwave(days, sun, climate.shortwave);
  for (std::size_t i = 0; i < days.size(); ++i) days[i].day_length = sun[i].day_length;
  return weather;
}

DailyWeather interpolate_weather(const MonthlyNormals& normals, const WeatherSite& site, const Years& years) {
  check_normals(normals);
  const SunYear sun(site);
  const MonthlyClimate climate = complete_climate(normals, sun);
  Monthly rates{};
  Monthly clearness = monthly_potential(sun);
  for (int month = 0; month < months; ++month) {
    rates[month] = normals.precipitation[month] / days_in_month(month);
    if (clearness[month] > 0) clearness[month] = std::min(climate.shortwave[month] / clearness[month], 1.0);
  }
  const Seasons means = smooth_temperatures(normals.temperature);
  const Seasons ranges = smooth_course(climate.range);
  const Seasons rain = smooth_course(rates);
  const Seasons sky = through_the_year(clearness);

  std::vector<WeatherDay> year(days_per_year);
  for (int date = 0; date < days_per_year; ++date) {
    const double tmax = means[date] + ranges[date] / 2;
    const double tmin = means[date] - ranges[date] / 2;
    year[date] = {.tmax = tmax,
                  .tmin = tmin,
                  .tday = mtclim::daylight_temperature(tmax, tmin),
                  .precipitation = rain[date],
                  .shortwave = sky[date] * sun[date].potential,
                  .day_length = sun[date].day_length};
  }
  match_shortwave(year, sun, climate.shortwave);
  mtclim::set_deficit(year, mtclim::estimate_vapour(year, sun));

  DailyWeather weather{years.first};
  for (int done = 0; done < years.count; ++done) weather.days.insert(weather.days.end(), year.begin(), year.end());
  return weather;
}

DailyWeather DayMaker::operator()(const MonthlyNormals& normals, const WeatherSite& site, const Years& years) const {
  return days == Days::smooth ? interpolate_weather(normals, site, years)
                              : generate_weather(normals, site, years.first, years.count, seed);
}

}  // namespace manyleaf
