#pragma once

#include "host/models/model.hpp"

namespace manyleaf::agroc {

/// AgroC as the commands see it.
Model model();

}  // namespace manyleaf::agroc
