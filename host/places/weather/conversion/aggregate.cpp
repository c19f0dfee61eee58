#include "host/places/weather/conversion/aggregate.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <span>
#include <utility>

#include "host/places/weather/air.hpp"

namespace manyleaf {
namespace {

/// When a series' mean daily cycle peaks [share of the day, -0.5..0.5].
double peak_time(std::span<const double> series, int steps_per_day) {
  constexpr double turn = 2 * std::numbers::pi;
  std::complex<double> harmonic;
  for (int step = 0; step < steps_per_day; ++step) {
    double sum = 0;
    for (std::size_t i = step; i < series.size(); i += steps_per_day) sum += series[i];
    harmonic += sum * std::polar(1.0, turn * (step + 0.5) / steps_per_day);
  }
  return std::arg(harmonic) / turn;
}

/// Files keep local time or UTC and seldom say which, so noon is found in the light, or else in the temperature.
double solar_noon(const WeatherSeries& steps, int steps_per_day) {
  using enum WeatherVariable;
  constexpr double warmth_lag = 2.5 / 24;
  const double noon = steps.has(shortwave) ? peak_time(steps[shortwave], steps_per_day)
                                           : peak_time(steps[tmean], steps_per_day) - warmth_lag;
  return noon - std::floor(noon);
}

}  // namespace

StepSeries::StepSeries(WeatherSeries steps, int steps_per_day)
    : steps_(std::move(steps)), steps_per_day_(steps_per_day) {
  using enum WeatherVariable;
  if (steps_.has(tmax)) {
    std::vector<double> means(steps_[tmax].size());
    for (std::size_t i = 0; i < means.size(); ++i) {
      means[i] = steps_.value_or(tmean, i, (steps_[tmax][i] + steps_[tmin][i]) / 2);
    }
    steps_[tmean] = std::move(means);
  }
  for (std::size_t i = 0; i < steps_[vapour_pressure].size(); ++i) {
    steps_[vpd].push_back(std::max(saturation_pressure(steps_[tmean][i]) - steps_[vapour_pressure][i], 0.0));
  }
  noon_ = solar_noon(steps_, steps_per_day_);
}

WeatherSeries StepSeries::by_day(const SunYear& sun) const {
  using enum WeatherVariable;
  WeatherSeries days;
  std::vector<double> daylight(steps_per_day_);
  for (std::size_t day = 0; day < steps_[tmean].size() / steps_per_day_; ++day) {
    for (int step = 0; step < steps_per_day_; ++step)
      daylight[step] = sun[day].spell(step, steps_per_day_, noon_).daylight;
    const double lit = std::reduce(daylight.begin(), daylight.end());
    const auto today = [&](WeatherVariable variable) {
      return std::span(steps_[variable]).subspan(day * steps_per_day_, steps_per_day_);
    };
    const auto sum = [&](WeatherVariable variable) {
      return std::reduce(today(variable).begin(), today(variable).end());
    };
    const auto daylight_mean = [&](WeatherVariable variable) {
      return lit > 0 ? std::inner_product(daylight.begin(), daylight.end(), today(variable).begin(), 0.0) / lit
                     : sum(variable) / steps_per_day_;
    };
    days[tmax].push_back(std::ranges::max(today(steps_.has(tmax) ? tmax : tmean)));
    days[tmin].push_back(std::ranges::min(today(steps_.has(tmin) ? tmin : tmean)));
    days[tday].push_back(daylight_mean(tmean));
    days[precipitation].push_back(sum(precipitation));
    if (steps_.has(shortwave)) days[shortwave].push_back(sum(shortwave) / steps_per_day_);
    if (steps_.has(vpd)) days[daylight_vpd].push_back(daylight_mean(vpd));
  }
  return days;
}

SubDailyWeather StepSeries::completed(const DailyWeather& days, const SunYear& sun) const {
  using enum WeatherVariable;
  SubDailyWeather result = disaggregate(days, sun, steps_per_day_, noon_);
  for (std::size_t i = 0; i < result.steps.size(); ++i) {
    WeatherStep& step = result.steps[i];
    step = {steps_[tmean][i], steps_[precipitation][i], steps_.value_or(vpd, i, step.vpd),
            steps_.value_or(shortwave, i, step.shortwave)};
  }
  return result;
}

}  // namespace manyleaf
