#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "host/models/muso/inputs/run.hpp"
#include "kernels/muso/methods.hpp"

namespace manyleaf::muso {

using ForcingDay = std::array<double, forcing::column_count>;

inline constexpr int southern_first_day = 183;  ///< 3 July

/// The day of the calendar year, from 0, on which a run's years begin.
int first_day_of_year(const Run& run);

/// Null unless the run's canopy is prescribed by a series.
Dated leaf_area_course(const Run& run);
/// Its depth [m] on a day of a run that has one, from 0.
std::optional<double> water_table_on(const Run& run, int day);

/// Two runs of the same years have the same forcing if this is the same.
using ForcingKey = std::tuple<const void*, const void*, const void*, int, int, bool, bool, bool>;
ForcingKey forcing_key(const Run& run);

/// What members need to know of a whole forcing, before any climate offset.
struct ForcingSummary {
  double mean_temperature = 0;
  double mean_offset_count = 0;
  double most_heat = 0;  ///< the greatest yearly sum of mean temperatures above zero [°C d]
};

/// The weather of a run's days, before any climate offset. The run's own must outlive it.
class RunWeather {
 public:
  RunWeather() = default;
  /// Throws InputError if the run's weather does not cover its years.
  explicit RunWeather(const Run& run);

  int day_count() const { return known_count_ + static_cast<int>(filled_.size()); }
  const WeatherDay& operator[](int day) const { return day < known_count_ ? known_[day] : filled_[day - known_count_]; }
  double mean(int day) const { return ((*this)[day].tmax + (*this)[day].tmin) / 2; }
  /// As forcing::offset_count.
  double offset_count(int day) const { return day < known_count_ ? 1 : 2; }
  /// The weighted means of those two over 11 days, for a run whose seasons follow Biome-BGC's own rules.
  double lagged_mean(int day) const { return lagged_means_[day]; }
  double lagged_offset_count(int day) const { return lagged_offset_counts_[day]; }
  const ForcingSummary& summary() const { return summary_; }

 private:
  void fill_last_year(int years);
  void summarise();

  const WeatherDay* known_ = nullptr;
  int known_count_ = 0;
  std::vector<WeatherDay> filled_;
  std::vector<double> lagged_means_, lagged_offset_counts_;
  ForcingSummary summary_;
};

/// Writes a run's forcing from one of its days on.
void fill_forcing(const Run& run, const RunWeather& weather, int first, std::span<ForcingDay> days);

/// A run's weather with a member's climate offsets.
class Climate {
 public:
  Climate(const RunWeather& weather, const ClimateChange& change) : weather_(weather), change_(change) {}

  int day_count() const { return weather_.day_count(); }
  double tmax(int day) const { return shifted(day, weather_[day].tmax, change_.tmax_offset); }
  double tmin(int day) const { return shifted(day, weather_[day].tmin, change_.tmin_offset); }
  double tmean(int day) const { return (tmax(day) + tmin(day)) / 2; }
  double tday(int day) const { return shifted(day, weather_[day].tday, warming()); }
  /// A stand-in for the soil's temperature.
  double lagged_temperature(int day) const {
    return weather_.lagged_mean(day) + weather_.lagged_offset_count(day) * warming();
  }
  double precipitation(int day) const { return scaled(day, weather_[day].precipitation, change_.precipitation_factor); }
  double vpd(int day) const { return scaled(day, weather_[day].vpd, change_.vpd_factor); }
  double shortwave(int day) const { return scaled(day, weather_[day].shortwave, change_.radiation_factor); }
  double day_length(int day) const { return weather_[day].day_length; }
  double warming() const { return (change_.tmax_offset + change_.tmin_offset) / 2; }

 private:
  double shifted(int day, double value, double offset) const { return value + weather_.offset_count(day) * offset; }
  double scaled(int day, double value, double factor) const {
    return value * (weather_.offset_count(day) > 1 ? factor * factor : factor);
  }

  const RunWeather& weather_;
  ClimateChange change_;
};

}  // namespace manyleaf::muso
