#pragma once

#include <cstdint>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/models/muso/inputs/field.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// A parameter, and the values of a set-up that it governs.
struct Control {
  /// In the order in which they take effect, so that a value for one phase, layer or event wins over that for all.
  enum class Effect : std::uint8_t { sets_all, sets_one, shifts };

  Parameter parameter;
  Range range;
  Effect effect = Effect::sets_one;
  std::vector<double*> targets;  ///< the first is the one whose value the parameter shows
};

/// The normal run, and then the spin-up if there is one.
std::vector<Run*> runs_of(Setup& setup);

std::vector<Control> controls_of(Setup& setup);

}  // namespace manyleaf::muso
