#pragma once

// What drives a job, and how a member reads it.

#include "kernels/fbm/member.hpp"
#include "kernels/step.hpp"

namespace manyleaf::fbm {

/// Which of the paper's assumptions give way to the weather's own values.
struct Methods {
  bool weather_range = false;  ///< for the vegetation type's daily range of temperature
  bool weather_light = false;  ///< for the clear sky
};

using Step = kernels::Step<Methods>;

/// The forcing's columns, in the units of `Day`. The last is the mean temperature of the day's month.
enum Column : int { temperature_column, range_column, precipitation_column, light_column, month_column, column_count };

/// Where a job's tables begin.
namespace table {
inline constexpr int declination_sines = 0;  ///< [day of the year]
inline constexpr int declination_cosines = year_length;
inline constexpr int size = 2 * year_length;
}  // namespace table

/// Of the step's year, as the weather gives it [°C]. The month counts from 0.
template <class Real>
MANYLEAF_INLINE Real monthly_temperature(const Step& step, const Real& site, int month) {
  return step.forced(month_column, site, 15 + 30 * month - step.index % year_length);
}

template <class Real>
MANYLEAF_INLINE void change_climate(const ClimateChange<Real>& change, const Real& years_before,
                                    YearClimate<Real>& year) {
  year.warming = change.temperature_offset + change.temperature_trend * years_before;
  year.precipitation_factor =
      positive_part(Real(change.precipitation_factor + change.precipitation_trend * years_before));
}

template <class Real>
MANYLEAF_INLINE void read_weather(const Step& step, const Real& site, const Site<Real>& place,
                                  const YearClimate<Real>& year, Day<Real>& day) {
  const int date = step.index % year_length;
  day.temperature = step.forced(temperature_column, site) + year.warming;
  day.temperature_range = step.options.weather_range ? step.forced(range_column, site) : place.temperature_range;
  day.precipitation = step.forced(precipitation_column, site) * year.precipitation_factor;
  day.sun_mean = place.latitude_sine * step.tables[table::declination_sines + date];
  day.sun_amplitude = place.latitude_cosine * step.tables[table::declination_cosines + date];
  if (step.options.weather_light) day.light = step.forced(light_column, site);
}

}  // namespace manyleaf::fbm
