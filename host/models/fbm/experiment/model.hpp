#pragma once

#include "host/models/model.hpp"

namespace manyleaf::fbm {

/// The Frankfurt Biosphere Model as the commands see it.
Model model();

}  // namespace manyleaf::fbm
