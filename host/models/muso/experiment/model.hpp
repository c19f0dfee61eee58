#pragma once

#include "host/models/model.hpp"

namespace manyleaf::muso {

/// Biome-BGCMuSo 6.2 as the commands see it.
Model model();

}  // namespace manyleaf::muso
