#include "host/design/table/constraints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

Condition compare(on_paper::Side left, Condition::Relation relation, const on_paper::Side& right) {
  for (const auto& term : right.terms) left.terms.push_back({term.value, -term.weight});
  return {std::move(left.terms), relation, right.constant - left.constant};
}

[[noreturn]] void refuse(const Catalogue& catalogue, const Constraint& broken) {
  const auto entry_of = [&](const double* value) -> const Entry& {
    return *std::ranges::find(catalogue, value, [](const Entry& entry) -> const double* { return entry.slot.real(); });
  };
  const std::string& place = entry_of(broken.must.terms.front().value).place;
  std::vector<const double*> involved;
  involved.reserve(broken.must.terms.size() + 1);
  for (const auto& term : broken.must.terms) involved.push_back(term.value);
  if (broken.when && broken.when->terms.size() == 1 && std::ranges::count(involved, broken.when->terms[0].value) == 0) {
    involved.push_back(broken.when->terms[0].value);
  }

  std::string values;
  for (const double* value : involved) {
    const Entry& entry = entry_of(value);
    values += fmt::format("{}{} is {}", values.empty() ? "" : ", ", entry.name,
                          entry.range.kind == Range::Kind::date ? date_text(*value) : fmt::format("{}", *value));
    if (entry.place != place && !entry.place.empty()) values += fmt::format(" ({})", entry.place);
  }
  const std::string rule = condition_text(broken.must, [&](const double* value) { return entry_of(value).name; });
  throw InputError(fmt::format("{}{}{}, but {}. Change it so that {}.", place, place.empty() ? "" : ": ", values,
                               broken.reason, rule));
}

}  // namespace

namespace on_paper {

Side of(const double& value) {
  Side side(0);
  side.terms.push_back({&value, 1});
  return side;
}

Side operator+(Side left, const Side& right) {
  left.terms.insert(left.terms.end(), right.terms.begin(), right.terms.end());
  left.constant += right.constant;
  return left;
}

Condition operator<=(const Side& left, const Side& right) {
  return compare(left, Condition::Relation::at_most, right);
}
Condition operator<(const Side& left, const Side& right) {
  return compare(left, Condition::Relation::below, right);
}
Condition equal(const Side& left, const Side& right) {
  return compare(left, Condition::Relation::equals, right);
}
Condition is_given(const double& value) {
  return compare(of(value), Condition::Relation::differs, not_given);
}
Condition is_positive(const double& value) {
  return 0 < of(value);
}

}  // namespace on_paper

bool Condition::allows(double sum) const {
  constexpr double rounding = 1e-12;
  if (relation == Relation::at_most) return sum <= bound;
  if (relation == Relation::below) return sum < bound;
  return (std::abs(sum - bound) <= rounding) == (relation == Relation::equals);
}

bool Condition::holds() const {
  double sum = 0;
  for (const Term& term : terms) sum += term.weight * *term.value;
  return allows(sum);
}

std::string condition_text(const Condition& condition, const std::function<std::string(const double*)>& name_of) {
  std::string left, right;
  const auto add = [](std::string& side, const std::string& term) { side += side.empty() ? term : " + " + term; };
  for (const auto& term : condition.terms) add(term.weight > 0 ? left : right, name_of(term.value));
  if (condition.bound > 0 || right.empty()) {
    add(right, fmt::format("{}", condition.bound));
  } else if (condition.bound < 0 || left.empty()) {
    add(left, fmt::format("{}", 0 - condition.bound));
  }
  constexpr std::array signs{"<=", "<", "=", "is not"};
  return fmt::format("{} {} {}", left, signs.at(static_cast<std::size_t>(condition.relation)), right);
}

void enforce_constraints(const Catalogue& catalogue, const Constraints& constraints) {
  for (const Constraint& constraint : constraints) {
    if (constraint.binds() && !constraint.must.holds()) refuse(catalogue, constraint);
  }
}

void enforce(const Catalogue& catalogue, const Constraints& constraints) {
  for (const Entry& entry : catalogue)
    enforce_range(entry.place, entry.name, entry.slot.number(), entry.range, entry.unit);
  enforce_constraints(catalogue, constraints);
}

}  // namespace manyleaf
