#pragma once

#include <memory>
#include <span>
#include <string>

#include "host/design/parameters.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// Every number of the set-up that members may differ in, and the rules among them.
ParameterSpace parameter_space(const Setup& setup);

/// Gives copies of one set-up their members' values.
class Variation {
 public:
  /// Names that this set-up lacks are passed over, since they may belong to another set-up of the same ensemble.
  Variation(const Setup& setup, std::span<const std::string> names);

  /// Writes one value for each name into a copy of the set-up. False if a value is out of range or a rule is broken.
  bool apply(std::span<const double> values, Setup& copy) const;

 private:
  struct Bindings;
  std::shared_ptr<const Bindings> bindings_;
};

}  // namespace manyleaf::muso
