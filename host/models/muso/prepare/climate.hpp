#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "host/models/muso/inputs/run.hpp"
#include "kernels/muso/methods.hpp"

namespace manyleaf::muso {

using ForcingDay = std::array<double, forcing::column_count>;

/// The day of the calendar year, from 0, on which a run's years begin: in the south, 3 July.
int first_day_of_year(const Run& run);

/// Null unless the run's canopy is prescribed by a series.
Dated leaf_area_course(const Run& run);
/// Its depth [m] on a day of a run that has one, from 0.
std::optional<double> water_table_on(const Run& run, int day);

/// Whether two runs of the same years have the same forcing.
bool same_forcing(const Run& a, const Run& b);

/// Writes a run's forcing, one entry for each of its days.
void fill_forcing(const Run& run, std::span<ForcingDay> days);

/// What members need to know of a whole forcing, before any climate offset.
struct ForcingSummary {
  double mean_temperature = 0;
  double mean_offset_count = 0;
  double most_heat = 0;  ///< the greatest yearly sum of mean temperatures above zero [°C d]
};

ForcingSummary summarise(std::span<const ForcingDay> days);

/// A forcing with a member's climate offsets.
class Climate {
 public:
  Climate(std::span<const ForcingDay> days, const ClimateChange& change) : days_(days), change_(change) {}

  int day_count() const { return static_cast<int>(days_.size()); }
  double tmax(int day) const { return shifted(day, forcing::tmax, change_.tmax_offset); }
  double tmin(int day) const { return shifted(day, forcing::tmin, change_.tmin_offset); }
  double tmean(int day) const { return (tmax(day) + tmin(day)) / 2; }
  double tday(int day) const { return shifted(day, forcing::tday, warming()); }
  /// A stand-in for the soil's temperature.
  double lagged_temperature(int day) const {
    return days_[day][forcing::mean_11_days_weighted] + days_[day][forcing::offset_count_11_days_weighted] * warming();
  }
  double precipitation(int day) const { return scaled(day, forcing::precipitation, change_.precipitation_factor); }
  double vpd(int day) const { return scaled(day, forcing::vpd, change_.vpd_factor); }
  double shortwave(int day) const { return scaled(day, forcing::shortwave, change_.radiation_factor); }
  double day_length(int day) const { return days_[day][forcing::day_length]; }

  double warming() const { return (change_.tmax_offset + change_.tmin_offset) / 2; }

 private:
  double shifted(int day, int column, double offset) const {
    return days_[day][column] + days_[day][forcing::offset_count] * offset;
  }
  double scaled(int day, int column, double factor) const {
    return days_[day][column] * (days_[day][forcing::offset_count] > 1 ? factor * factor : factor);
  }

  std::span<const ForcingDay> days_;
  ClimateChange change_;
};

}  // namespace manyleaf::muso
