#pragma once

// The leaf area and the water table, which may be a place's own.

#include <memory>
#include <vector>

#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// The course's highest value becomes the canopy's peak, unless the canopy is scaled to its own.
void follow_leaf_area(Canopy& canopy, Dated course);

/// The courses that each place must bring.
std::vector<std::shared_ptr<const CourseSource>> gridded_courses(const Setup& setup);
/// It comes before a member's parameters, which may scale the canopy.
void give_courses(Setup& setup, const Place& place);

}  // namespace manyleaf::muso
