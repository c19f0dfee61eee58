#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/base/years.hpp"
#include "host/engine/backend.hpp"
#include "host/places/weather/daily.hpp"
#include "kernels/fbm/drivers.hpp"

namespace manyleaf::fbm {

/// One row of the forcing, in the order of `Column`.
struct ForcingDay {
  double temperature, temperature_range, precipitation, light;
};
static_assert(sizeof(ForcingDay) == column_count * sizeof(double));

/// [site][day]. The weather must cover the years.
std::vector<ForcingDay> forcing_days(std::span<const DailyWeather* const> sites, const Years& years);

/// Whole years of weather at some sites, as the kernel takes them.
class Drivers {
 public:
  Drivers(const Methods& methods, std::vector<ForcingDay> days, std::size_t sites = 1);

  int years() const { return days_each_ / year_length; }
  /// For a member that is run on the host. It is valid while these drivers live.
  Step step(int index) const;
  /// Takes the running members through `years`, from the start of the weather and round it as often as needed.
  void advance(std::span<Member<double>> members, int years, Backend& backend, const Recording& recording = {},
               double* values = nullptr) const;

 private:
  Methods methods_;
  std::vector<ForcingDay> days_;
  int sites_, days_each_;
  std::vector<double> tables_;
};

}  // namespace manyleaf::fbm
