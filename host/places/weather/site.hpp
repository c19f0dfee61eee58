#pragma once

namespace manyleaf {

/// What the weather needs to know of a place.
struct WeatherSite {
  double latitude = 0;   ///< [° north]
  double elevation = 0;  ///< [m]
};

}  // namespace manyleaf
