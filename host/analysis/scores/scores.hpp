#pragma once

#include "host/analysis/scores/target.hpp"
#include "manyleaf/statistics.hpp"

namespace manyleaf {

Scores score(const Fit& fit);

}  // namespace manyleaf
