#pragma once

#include <optional>
#include <span>

#include "host/base/dates.hpp"

namespace manyleaf {

/// The latitude [° north] at which the shortwave above the atmosphere [W m-2] runs as given; NaN is a gap. Nothing if
/// the record lacks June or December, or fits no latitude.
std::optional<double> latitude_from_potential(const RowTimes& times, std::span<const double> potential);

}  // namespace manyleaf
