#include "host/design/table/constraints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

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

bool Condition::holds() const {
  double sum = 0;
  for (const Term& term : terms) sum += term.weight * *term.value;
  return stands(sum, relation, bound);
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
