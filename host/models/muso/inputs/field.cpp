#include "host/models/muso/inputs/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "host/base/calendar.hpp"

namespace manyleaf::muso {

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

std::string* Slot::word() const {
  const auto* held = std::get_if<std::string*>(&target_);
  return held != nullptr ? *held : nullptr;
}

double* Slot::real() const {
  const auto* held = std::get_if<double*>(&target_);
  return held != nullptr ? *held : nullptr;
}

double Slot::number() const {
  return real() != nullptr ? *real() : *std::get<int*>(target_);
}

void Slot::set(double value) const {
  if (real() != nullptr) {
    *real() = value;
  } else {
    using Limits = std::numeric_limits<int>;
    *std::get<int*>(target_) = static_cast<int>(std::clamp<double>(value, Limits::min(), Limits::max()));
  }
}

std::string Field::name_of(std::size_t index) const {
  return values.size() == 1 ? std::string(name) : fmt::format("{}_{}", name, index + 1);
}

Fields flatten(Layout layout) {
  Fields fields;
  for (Section& section : layout) std::ranges::move(section.fields, std::back_inserter(fields));
  return fields;
}

bool same_values(const Fields& one, const Fields& other) {
  return std::ranges::equal(one, other, [](const Field& left, const Field& right) {
    return std::ranges::equal(left.values, right.values, {}, &Slot::number, &Slot::number);
  });
}

std::string date_text(double day) {
  const double year = std::floor(day / days_per_year);
  const int in_year = static_cast<int>(day - year * days_per_year);
  const int month = month_of(in_year);
  return fmt::format("{}.{:02}.{:02}", year, month, in_year - day_of_year(month, 1) + 1);
}

}  // namespace manyleaf::muso
