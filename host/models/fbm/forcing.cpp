#include "host/models/fbm/forcing.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "host/places/weather/monthly.hpp"
#include "kernels/kernel_set.hpp"

namespace manyleaf::fbm {

extern const KernelSet kernel_set;

std::vector<ForcingDay> forcing_days(std::span<const DailyWeather* const> sites, const Years& years) {
  constexpr double active_share = 0.47;  // of the shortwave radiation
  std::vector<ForcingDay> days;
  days.reserve(sites.size() * years.count * year_length);
  for (const DailyWeather* weather : sites) {
    const auto skipped = static_cast<std::size_t>(years.first - weather->first_year) * year_length;
    for (const WeatherDay& day : std::span(weather->days).subspan(skipped, years.count * year_length)) {
      days.push_back({.temperature = (day.tmax + day.tmin) / 2,
                      .temperature_range = day.tmax - day.tmin,
                      .precipitation = day.precipitation,
                      .light = active_share * day.shortwave * day.day_length / seconds_per_day});
    }
  }
  return days;
}

Drivers::Drivers(const Methods& methods, std::vector<ForcingDay> days, std::size_t sites)
    : methods_(methods),
      days_(std::move(days)),
      sites_(static_cast<int>(sites)),
      days_each_(static_cast<int>(days_.size() / sites)),
      tables_(table::monthly_temperatures) {
  for (int day = 0; day < year_length; ++day) {
    const double declination = -0.408 * std::cos(std::numbers::pi * (day + 1 + 10) / 182.5);  // Eq A11
    tables_[table::declination_sines + day] = std::sin(declination);
    tables_[table::declination_cosines + day] = std::cos(declination);
  }
  for (std::size_t new_year = 0; new_year < days_.size(); new_year += year_length) {
    const Monthly means = monthly_means([&](int day) { return days_[new_year + day].temperature; });
    tables_.insert(tables_.end(), means.begin(), means.end());
  }
}

Step Drivers::step(int index) const {
  return {methods_, index, {&days_.front().temperature, sites_, days_each_, column_count}, tables_.data()};
}

void Drivers::advance(std::span<Member<double>> members, int years, Backend& backend, const Recording& recording,
                      double* values) const {
  backend.advance({.kernel = &kernel_set,
                   .options = &methods_,
                   .records = fields_of<double>(members.front()),
                   .members = members.size(),
                   .record_size = field_count<double, Member<double>>,
                   .forcing = step(0).forcing,
                   .tables = tables_.data(),
                   .table_size = tables_.size(),
                   .steps = years * year_length,
                   .recording = recording,
                   .values = values});
}

}  // namespace manyleaf::fbm
