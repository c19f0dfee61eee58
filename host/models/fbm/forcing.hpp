#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/base/years.hpp"
#include "host/places/weather/daily.hpp"
#include "kernels/fbm/drivers.hpp"

namespace manyleaf::fbm {

/// One row of the forcing, in the order of `Column`.
struct ForcingDay {
  double temperature, temperature_range, precipitation, light;
  double month_temperature = 0;
};
static_assert(sizeof(ForcingDay) == column_count * sizeof(double));

/// The weather must cover the years.
std::vector<ForcingDay> forcing_days(const DailyWeather& weather, const Years& years);
/// The table that all members share.
std::vector<double> declination_table();

/// Whole years of one site's weather, for a member that is run on the host.
class Drivers {
 public:
  Drivers(const Methods& methods, std::vector<ForcingDay> days);

  /// It is valid while these drivers live.
  Step step(int index) const;

 private:
  Methods methods_;
  std::vector<ForcingDay> days_;
  std::vector<double> table_ = declination_table();
};

}  // namespace manyleaf::fbm
