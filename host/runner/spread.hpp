#pragma once

// A grid as an ensemble. Each sample of a design runs at each cell, and member = cell * samples + sample.

#include <memory>

#include "host/design/design.hpp"
#include "host/places/grid/region.hpp"
#include "host/runner/supply.hpp"

namespace manyleaf {

/// The samples at every cell, with the maps' values and the cell's latitude. It refers to the region.
std::unique_ptr<Design> spread_design(const Region& region, const Design& samples, const ParameterSpace& space);

/// Gives each member its cell's weather, and none where that has a fault. It refers to the region.
std::unique_ptr<Supply> weather_supply(const Region& region, std::size_t samples);

}  // namespace manyleaf
