#include "host/models/muso/inputs/courses.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "host/places/observations/course.hpp"

namespace manyleaf::muso {

void follow_leaf_area(Canopy& canopy, Dated course) {
  canopy.course = std::move(course);
  if (!canopy.is_scaled) canopy.peak_lai = std::ranges::max(*canopy.course | std::views::values);
}

std::vector<std::shared_ptr<const CourseSource>> gridded_courses(const Setup& setup) {
  std::vector sources{setup.normal.canopy ? setup.normal.canopy->gridded : nullptr, setup.normal.gridded_water_table,
                      setup.spinup ? setup.spinup->gridded_water_table : nullptr};
  std::erase(sources, nullptr);
  return sources;
}

void give_courses(Setup& setup, const Place& place) {
  if (place.faulty) return;
  const auto give = [&](Run& run) {
    if (run.canopy && run.canopy->gridded) follow_leaf_area(*run.canopy, place.courses.at(run.canopy->gridded->key()));
    if (run.gridded_water_table) run.water_table = place.courses.at(run.gridded_water_table->key());
  };
  give(setup.normal);
  if (setup.spinup) give(*setup.spinup);
}

}  // namespace manyleaf::muso
