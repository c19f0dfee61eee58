#pragma once

#include <vector>

#include "host/engine/formula.hpp"

namespace manyleaf::fbm {

const OutputTable& output_table();

}  // namespace manyleaf::fbm
