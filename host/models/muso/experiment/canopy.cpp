#include "host/models/muso/experiment/sections.hpp"
#include "host/models/muso/inputs/courses.hpp"

namespace manyleaf::muso {

std::optional<Canopy> canopy_from(const Setting& experiment, Paths& files, const Notes& notes) {
  const Setting* section = experiment.find("canopy");
  if (section == nullptr) return std::nullopt;
  section->allow_only({"lai", "column", "peak_lai"});
  const Setting* series = section->find("lai");
  const Setting* peak = section->find("peak_lai");
  if (series == nullptr && peak == nullptr) section->fail("give `peak_lai`, a series as `lai`, or both.");
  if (const Setting* column = section->find("column"); column != nullptr && series == nullptr) {
    column->fail("only a file under `lai` has columns. Remove it.");
  }

  Canopy canopy;
  const Range range = keys_of(canopy).front().range;
  if (peak != nullptr) {
    canopy.peak_lai = read_number(*peak, "peak_lai", range, "1");
    canopy.is_scaled = true;
  }
  if (series != nullptr) {
    const CourseSource source(*section, {"lai", "leaf area", "1", range::between(0, range.highest), true});
    follow_leaf_area(canopy, course_from(source, experiment, canopy.gridded, files, notes));
  }
  notes("The canopy is prescribed, so litter and soil stand still, and of the management only irrigation acts.");
  return canopy;
}

}  // namespace manyleaf::muso
