#pragma once

#include <optional>
#include <string_view>

#include "host/base/outputs.hpp"
#include "host/base/units.hpp"

namespace manyleaf {

/// From the unit of an observation to an output's. Beyond what UDUNITS-2 converts, carbon may be given in moles or as
/// CO2, water as latent heat or as a mass, and a flux as the amount in a row of this many days.
std::optional<UnitConversion> observed_to_output(std::string_view unit, const Output& output, double days);

}  // namespace manyleaf
