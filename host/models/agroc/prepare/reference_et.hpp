#pragma once

#include "host/places/weather/sub_daily.hpp"

namespace manyleaf::agroc {

/// What FAO's formula takes besides an hour's weather.
struct Exposure {
  double wind = 2;        ///< at 2 m [m s-1]
  double brightness = 1;  ///< the shortwave over that of a clear sky
  double pressure = 0;    ///< [Pa]
};

/// An hour's reference evapotranspiration [mm], by Eq 53 of FAO-56 (Allen et al. 1998). Dew counts as none.
double reference_evapotranspiration(const WeatherStep& hour, const Exposure& exposure);

}  // namespace manyleaf::agroc
