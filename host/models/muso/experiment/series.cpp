// What the sections have in common that give values by year or by day.

#include <algorithm>
#include <cmath>

#include "host/models/muso/experiment/sections.hpp"

namespace manyleaf::muso {

std::map<int, double> read_by_year(const Setting& table, const Range& range) {
  std::map<int, double> values;
  for (const Setting& entry : table.entries()) {
    const double year = parse_number(entry.key()).value_or(0);
    if (year < earliest_year || year > latest_year || year != std::floor(year)) {
      entry.fail("the key must be a year, such as 2000.");
    }
    if (!values.emplace(static_cast<int>(year), read_number(entry, table.key(), range, "1")).second) {
      entry.fail("this year comes twice. Remove one.");
    }
  }
  return values;
}

Dated course_from(const CourseSource& source, const Setting& experiment, std::shared_ptr<const CourseSource>& gridded,
                  Paths& files, const Notes& notes) {
  std::ranges::copy(source.files(), std::back_inserter(files));
  if (experiment.find("grid") == nullptr || !source.is_gridded()) return source.read(notes);
  gridded = std::make_shared<const CourseSource>(source);
  return std::make_shared<const std::map<int, double>>(std::map<int, double>{{0, 1}});
}

}  // namespace manyleaf::muso
