#include "host/places/weather/sub_daily.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "host/places/weather/air.hpp"

namespace manyleaf {
namespace {

double half_cosine(double from, double to, double progress) {
  return from + (to - from) * (1 - std::cos(std::numbers::pi * progress)) / 2;
}

/// The temperature [°C] at a time [days] from the solar noon of a day.
double temperature_at(std::span<const WeatherDay> days, const SunYear& sun, std::size_t day, double time) {
  constexpr double warmest = 2.5 / 24;
  const double coldest = -std::clamp(sun[day].daylight_share(), 0.25, 0.85) / 2;
  const double whole_days = std::floor(time - coldest);
  const auto days_later = [&](double count) -> const WeatherDay& {
    const auto last = static_cast<double>(days.size() - 1);
    return days[static_cast<std::size_t>(std::clamp(static_cast<double>(day) + count, 0.0, last))];
  };
  const WeatherDay& today = days_later(whole_days);
  time -= whole_days;
  if (time < warmest) return half_cosine(today.tmin, today.tmax, (time - coldest) / (warmest - coldest));
  return half_cosine(today.tmax, days_later(whole_days + 1).tmin, (time - warmest) / (1 + coldest - warmest));
}

}  // namespace

SubDailyWeather disaggregate(const DailyWeather& weather, const SunYear& sun, int steps_per_day, double noon) {
  SubDailyWeather result{weather.first_year, steps_per_day, noon,
                         std::vector<WeatherStep>(weather.days.size() * steps_per_day)};
  for (std::size_t i = 0; i < weather.days.size(); ++i) {
    const WeatherDay& day = weather.days[i];
    const auto steps = std::span(result.steps).subspan(i * steps_per_day, steps_per_day);
    const double vapour = saturation_pressure(day.tday) - day.vpd;
    double daylight = 0;
    double deficit = 0;
    for (int k = 0; k < steps_per_day; ++k) {
      WeatherStep& step = steps[k];
      const SunSpell spell = sun[i].spell(k, steps_per_day, noon);
      step.temperature = temperature_at(weather.days, sun, i, (k + 0.5) / steps_per_day - noon);
      step.precipitation = day.precipitation / steps_per_day;
      step.vpd = std::max(saturation_pressure(step.temperature) - vapour, 0.0);
      step.shortwave = day.shortwave * day.day_length / seconds_per_day * spell.light * steps_per_day;
      daylight += spell.daylight;
      deficit += spell.daylight * step.vpd;
    }
    for (WeatherStep& step : steps) step.vpd = deficit > 0 ? step.vpd * day.vpd * daylight / deficit : day.vpd;
  }
  return result;
}

}  // namespace manyleaf
