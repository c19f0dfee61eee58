#pragma once

// Each input's name, unit, range and meaning, and the parameters that they make.

#include <string_view>
#include <vector>

#include "host/design/table/variation.hpp"
#include "host/models/agroc/inputs.hpp"

namespace manyleaf::agroc {

Keys keys_of(WeatherSite& record);
Keys keys_of(ClimateInputs& record);
Keys keys_of(SoilInputs& record);
/// Those of them that serve a head at the bottom, and diffusion through macropores.
Keys bottom_keys(SoilInputs& record);
Keys macropore_keys(SoilInputs& record);
Keys keys_of(HorizonInputs& record);
Keys keys_of(InitialInputs& record);
Keys keys_of(PoolInputs& record);
Keys keys_of(CropInputs& record);
/// Those that only a perennial has.
Keys sward_keys(CropInputs& record);
Keys keys_of(EventInputs& record);

/// With a value for each horizon.
template <class Record>
Keys keys_of(std::vector<Record>& horizons) {
  Keys keys = keys_of(horizons.front());
  for (Record& horizon : std::span(horizons).subspan(1)) {
    const Keys own = keys_of(horizon);
    for (std::size_t index = 0; index < keys.size(); ++index) keys[index].values.push_back(own[index].values[0]);
  }
  return keys;
}

struct CropCurve {
  Key key;  ///< with the value at each point
  Points& points;
};
std::vector<CropCurve> curves_of(CropInputs& record);

/// As the management's tables are called.
std::string_view name_of(Work work);

Controls controls_of(Inputs& inputs);
Constraints constraints_of(const Inputs& inputs);
std::vector<Bytes> memory_of(Inputs& inputs);
ParameterSpace parameter_space(Inputs inputs);

}  // namespace manyleaf::agroc
