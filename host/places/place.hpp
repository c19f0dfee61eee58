#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "host/analysis/scores/target.hpp"
#include "host/places/weather/daily.hpp"

namespace manyleaf {

/// Values by year, or by 365 * year + the day of the year from 0. They are shared, so that members copy them cheaply.
using Dated = std::shared_ptr<const std::map<int, double>>;

/// Where members run: a site, a tower or a cell of a grid.
struct Place {
  std::shared_ptr<const DailyWeather> weather;  ///< null for the experiment's own
  bool faulty = false;                          ///< its weather cannot be used, so its members fail
  std::map<std::string, Dated> courses;         ///< what else the model follows here, such as a leaf area, by its key
  /// Its observations. Those of one index have the same statistic and errors at all places, and any two of their
  /// measurements have either the same steps or none in common.
  std::vector<Target> targets;
  std::vector<double> overrides;  ///< its own values of the parameters that `Places::overridden` names
};

}  // namespace manyleaf
