#pragma once

#include <optional>
#include <string_view>

namespace manyleaf {

struct UnitConversion {
  double scale = 1;
  double offset = 0;

  double operator()(double value) const { return value * scale + offset; }
};

/// By UDUNITS-2, which is also taught such spellings as "deg C" and "Wm-2". Nothing if a unit is unknown or of another
/// dimension. Safe to call from any thread. The database of units is read when two units first differ.
std::optional<UnitConversion> unit_conversion(std::string_view from, std::string_view to);

}  // namespace manyleaf
