#pragma once

// A state between two days, as Recipe::save and Recipe::restore describe it. It is saved with its season's days counted
// from the coming one, so that it can go on in a run of other years.

#include <span>

#include "host/models/muso/prepare/record.hpp"

namespace manyleaf::muso {

void suspend(const Methods& methods, int day, Record& record);
void resume(const Run& run, const Methods& methods, int day, std::span<const double> calendar, Record& record);

}  // namespace manyleaf::muso
