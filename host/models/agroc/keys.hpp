#pragma once

// Each input's name, unit, range and meaning. The reader, the checks and `manyleaf list` all take them from here.

#include <span>
#include <string_view>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/models/agroc/inputs.hpp"

namespace manyleaf::agroc {

struct KeyInfo {
  const char* name;
  const char* unit;
  double lowest, highest;
  const char* meaning;
};

template <class Owner, class Value = double>
struct Key : KeyInfo {
  Value Owner::* field;
};

template <class Owner, class Value = double>
using Keys = std::span<const Key<Owner, Value>>;

Keys<WeatherSite> site_keys();
Keys<ClimateInputs> climate_keys();
Keys<SoilInputs> soil_keys();
Keys<HorizonInputs> horizon_keys();
Keys<InitialInputs> initial_keys();
Keys<PoolInputs> pool_keys();
Keys<CropInputs> crop_keys();
/// Those that only a perennial has.
Keys<CropInputs> sward_keys();
/// The range is that of a curve's values.
Keys<CropInputs, Points> curve_keys();
Keys<EventInputs> event_keys(Work work);

/// As the management's tables are called.
std::string_view name_of(Work work);

ParameterSpace parameter_space(Inputs inputs);
/// Where each parameter of that space is stored.
std::vector<double*> parameters_in(Inputs& inputs);
/// The first rule that the values break, or null.
const Rule* broken_rule(const ParameterSpace& space, std::span<double* const> values);

}  // namespace manyleaf::agroc
