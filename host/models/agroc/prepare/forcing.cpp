#include "host/models/agroc/prepare/forcing.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "host/models/agroc/prepare/reference_et.hpp"
#include "host/models/agroc/prepare/sun.hpp"
#include "host/places/weather/air.hpp"

namespace manyleaf::agroc {
namespace {

using Hours = std::array<double, hours_per_day>;

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// One day of a series, as each hour's mean of the steps that it overlaps.
template <class Element, class Pick = std::identity>
Hours hourly_means(const std::vector<Element>& series, int per_day, int day, Pick pick = {}) {
  // In units of which a step has 24, and an hour `per_day`.
  Hours means{};
  for (int hour = 0; hour < hours_per_day; ++hour) {
    const int from = hour * per_day, to = from + per_day;
    for (int step = from / hours_per_day; step * hours_per_day < to; ++step) {
      const int overlap = std::min(to, (step + 1) * hours_per_day) - std::max(from, step * hours_per_day);
      means[hour] += std::invoke(pick, series[static_cast<std::size_t>(day) * per_day + step]) * overlap / per_day;
    }
  }
  return means;
}

/// Gives the hours of each long step the course of `shape`, and keeps their mean: `fit(mean, shape, mean shape)`.
template <class Fit>
Hours shaped(const Hours& values, const Hours& shape, int per_day, Fit fit) {
  if (per_day >= hours_per_day || hours_per_day % per_day != 0) return values;
  const int length = hours_per_day / per_day;
  Hours result{};
  for (int first = 0; first < hours_per_day; first += length) {
    const double mean = mean_of({&values[first], &values[first] + length});
    const double mean_shape = mean_of({&shape[first], &shape[first] + length});
    for (int hour = first; hour < first + length; ++hour) result[hour] = fit(mean, shape[hour], mean_shape);
  }
  return result;
}

double in_proportion(double value, double shape, double mean) {
  return mean > 0 ? value * shape / mean : value;
}

double in_parallel(double value, double shape, double mean) {
  return value + shape - mean;
}

class ForcingDay {
 public:
  /// The weather begins after so many of the run's days. `light_steps` is how often in a day the shortwave was
  /// measured.
  ForcingDay(const SubDailyWeather& weather, int days_skipped, int light_steps, const WeatherSite& site, int day)
      : site_(site), day_(day), sun_(site.latitude, day % days_per_year) {
    const auto hourly = [&](double WeatherStep::* field) {
      return hourly_means(weather.steps, weather.steps_per_day, day - days_skipped, field);
    };
    Hours light{};
    for (int hour = 0; hour < hours_per_day; ++hour) {
      const double from_noon = hour - weather.noon * hours_per_day;
      sunshine_[hour] = sun_.between(from_noon, from_noon + 1);
      light[hour] = sunshine_[hour].light;
    }
    temperature_ = hourly(&WeatherStep::temperature);
    deficit_ = hourly(&WeatherStep::vpd);
    shortwave_ = shaped(hourly(&WeatherStep::shortwave), light, light_steps, in_proportion);
    rain_ = hourly(&WeatherStep::precipitation);
    for (double& amount : rain_) amount *= 1.0 * weather.steps_per_day / hours_per_day;
  }

  void write(const FurtherWeather& further, std::span<double> rows) const {
    constexpr double centimetres = 0.1, active_share = 0.5, lowest_sun = 0.02;
    const Hours demand = demand_of(further);
    const Hours surface =
        further.surface_temperature.empty()
            ? temperature_
            : shaped(given(further, further.surface_temperature), temperature_, further.steps_per_day, in_parallel);
    const double day_mean = mean_of(temperature_);
    for (int hour = 0; hour < hours_per_day; ++hour) {
      const Sunshine& sunshine = sunshine_[hour];
      // Light that the sun's height cannot explain, as in twilight, is diffuse.
      const double outside = sun_.solar_constant * sunshine.height;
      const double explained = std::min(shortwave_[hour], outside);
      const double direct = explained * (1 - diffuse_share(ratio(explained, outside)));
      const auto row = rows.subspan(hour * weather_columns);
      row[air_temperature] = temperature_[hour];
      row[day_temperature] = day_mean;
      row[surface_temperature] = surface[hour];
      row[precipitation] = rain_[hour] * centimetres;
      row[reference_et] = std::max(demand[hour], 0.0) * centimetres;
      row[sun_height] = std::max(ratio(sunshine.height, sunshine.daylight), lowest_sun);
      row[direct_light] = active_share * direct;
      row[diffuse_light] = active_share * (shortwave_[hour] - direct);
    }
  }

 private:
  Hours given(const FurtherWeather& further, const std::vector<double>& series) const {
    return hourly_means(series, further.steps_per_day, day_);
  }

  /// Reference evapotranspiration [mm]. The whole day's light tells its clouds, also for the night.
  Hours demand_of(const FurtherWeather& further) const {
    const double clear = (0.75 + 2e-5 * site_.elevation) * sun_.solar_constant * sun_.between(-12, 12).height;
    Exposure exposure{.brightness = ratio(mean_of(shortwave_) * hours_per_day, clear),
                      .pressure = standard_pressure(site_.elevation)};
    const Hours wind = further.wind.empty() ? Hours() : given(further, further.wind);
    Hours demand{};
    for (int hour = 0; hour < hours_per_day; ++hour) {
      if (!further.wind.empty()) exposure.wind = wind[hour];
      demand[hour] = reference_evapotranspiration({temperature_[hour], 0, deficit_[hour], shortwave_[hour]}, exposure);
    }
    if (further.reference_et.empty()) return demand;
    Hours amounts = given(further, further.reference_et);
    for (double& amount : amounts) amount *= 1.0 * further.steps_per_day / hours_per_day;
    return shaped(amounts, demand, further.steps_per_day, in_proportion);
  }

  const WeatherSite& site_;
  int day_;
  Sun sun_;
  std::array<Sunshine, hours_per_day> sunshine_;
  Hours temperature_, deficit_, shortwave_, rain_;
};

}  // namespace

void write_forcing(const FieldWeather& weather, const WeatherSite& site, std::span<double> forcing, int years_before) {
  constexpr std::size_t day_size = hours_per_day * weather_columns;
  const auto days = static_cast<int>(forcing.size() / day_size);
  const int first = years_before * days_per_year;
  int skipped = 0;
  SubDailyWeather spread;
  if (!weather.steps) {
    // A night's temperature follows from the days on both sides of it.
    const std::vector<WeatherDay>& all = weather.days.days;
    skipped = std::max(first - days_per_year, 0);
    const auto end = std::min<std::ptrdiff_t>(first + days + 1, std::ssize(all));
    spread = disaggregate({0, {all.begin() + skipped, all.begin() + end}}, SunYear(site));
  }
  const SubDailyWeather& steps = weather.steps ? *weather.steps : spread;
  const int light_steps = weather.steps ? steps.steps_per_day : 1;
  for (int day = 0; day < days; ++day) {
    ForcingDay(steps, skipped, light_steps, site, first + day).write(weather.further, forcing.subspan(day * day_size));
  }
}

}  // namespace manyleaf::agroc
