#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "host/design/table/constraints.hpp"

namespace manyleaf {

/// A parameter, and the values of a set-up that it governs.
struct Control {
  /// In the order in which they take effect, so that a value for one phase, layer or event wins over that for all.
  enum class Effect : std::uint8_t { sets_all, sets_one, shifts };

  /// For a key with one value.
  Control(const Key& key, std::string name, std::string meaning, std::string place);
  Control(const Key& key, std::string name, std::string meaning, std::string place, Effect kind,
          std::vector<double*> values);

  Parameter parameter;
  Range range;
  Effect effect;
  std::vector<double*> targets;  ///< the first is the one whose value the parameter shows
};

using Controls = std::vector<Control>;

/// The values that the parameters show, under the parameters' names. It points into the controls.
Catalogue catalogue_of(const Controls& controls);

/// The parameters, with the constraints restated as rules among them. `others` names the values that none governs.
ParameterSpace parameter_space(const Controls& controls, const Constraints& constraints, const Catalogue& others = {});

}  // namespace manyleaf
