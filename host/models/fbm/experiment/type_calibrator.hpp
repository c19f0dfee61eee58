#pragma once

#include <memory>

#include "host/models/model.hpp"

namespace manyleaf::fbm {

/// As `Model::type_calibrator`.
std::unique_ptr<TypeCalibrator> make_type_calibrator(Setting& experiment);

}  // namespace manyleaf::fbm
