#include "host/models/fbm/forcing.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "host/places/weather/monthly.hpp"

namespace manyleaf::fbm {
namespace {

void add_month_temperatures(std::span<ForcingDay> days) {
  for (std::size_t new_year = 0; new_year < days.size(); new_year += year_length) {
    const Monthly means = monthly_means([&](int day) { return days[new_year + day].temperature; });
    for (int day = 0; day < year_length; ++day) days[new_year + day].month_temperature = means.at(month_of(day) - 1);
  }
}

}  // namespace

std::vector<ForcingDay> forcing_days(const DailyWeather& weather, const Years& years) {
  constexpr double active_share = 0.47;  // of the shortwave radiation
  std::vector<ForcingDay> days;
  days.reserve(static_cast<std::size_t>(years.count) * year_length);
  const auto skipped = static_cast<std::size_t>(years.first - weather.first_year) * year_length;
  for (const WeatherDay& day : std::span(weather.days).subspan(skipped, years.count * year_length)) {
    days.push_back({.temperature = (day.tmax + day.tmin) / 2,
                    .temperature_range = day.tmax - day.tmin,
                    .precipitation = day.precipitation,
                    .light = active_share * day.shortwave * day.day_length / seconds_per_day});
  }
  add_month_temperatures(days);
  return days;
}

std::vector<double> declination_table() {
  std::vector<double> values(table::size);
  for (int day = 0; day < year_length; ++day) {
    const double declination = -0.408 * std::cos(std::numbers::pi * (day + 1 + 10) / 182.5);  // Eq A11
    values[table::declination_sines + day] = std::sin(declination);
    values[table::declination_cosines + day] = std::cos(declination);
  }
  return values;
}

Drivers::Drivers(const Methods& methods, std::vector<ForcingDay> days) : methods_(methods), days_(std::move(days)) {
  add_month_temperatures(days_);
}

Step Drivers::step(int index) const {
  return {
      methods_, index, {&days_.front().temperature, 1, static_cast<int>(days_.size()), column_count}, table_.data()};
}

}  // namespace manyleaf::fbm
