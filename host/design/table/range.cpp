#include "host/design/table/range.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/base/calendar.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {

bool Range::allows(double value) const {
  if (optional && value == not_given) return true;
  if (!std::isfinite(value) || (kind != Kind::real && value != std::trunc(value))) return false;
  return (above_lowest ? value > lowest : value >= lowest) && value <= highest;
}

std::string Range::text() const {
  std::string words = kind == Kind::real ? "a number" : "a whole number";
  if (above_lowest) {
    words += fmt::format(" above {}", lowest);
    if (std::isfinite(highest)) words += fmt::format(" and at most {}", highest);
  } else if (std::isfinite(highest)) {
    words += fmt::format(" from {} to {}", lowest, highest);
  } else if (std::isfinite(lowest)) {
    words += fmt::format(" of at least {}", lowest);
  }
  return optional ? fmt::format("{}, or {} for none", words, not_given) : words;
}

void enforce_range(std::string_view place, std::string_view name, double value, const Range& range,
                   std::string_view unit) {
  if (range.allows(value)) return;
  throw InputError(fmt::format("{}{}{} is {}, but it must be {}.{}", place, place.empty() ? "" : ": ", name, value,
                               range.text(), unit == "1" ? "" : fmt::format(" Its unit is {}.", unit)));
}

std::string date_text(double day) {
  const double year = std::floor(day / days_per_year);
  const int in_year = static_cast<int>(day - year * days_per_year);
  const int month = month_of(in_year);
  return fmt::format("{}.{:02}.{:02}", year, month, in_year - day_of_year(month, 1) + 1);
}

}  // namespace manyleaf
