#pragma once

// What a record's values must meet beyond their own ranges. Like tables, constraints point into their record.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/design/table/keys.hpp"

namespace manyleaf {

/// A weighted sum of values, compared with a bound.
struct Condition {
  struct Term {
    const double* value;
    double weight;
  };

  std::vector<Term> terms;
  Relation relation = Relation::at_most;
  double bound = 0;

  bool holds() const;
};

struct Constraint {
  Condition must;
  std::string_view reason;
  std::optional<Condition> when{};  ///< it binds only while this holds

  bool binds() const { return !when || when->holds(); }
};

using Constraints = std::vector<Constraint>;

/// Lets a condition read as it would on paper: `of(wilting_point) < of(field_capacity)`.
namespace on_paper {

struct Side {
  std::vector<Condition::Term> terms;
  double constant = 0;

  Side(double number) : constant(number) {}
};

inline Side of(const double& value) {
  Side side(0);
  side.terms.push_back({&value, 1});
  return side;
}

inline Side operator+(Side left, const Side& right) {
  left.terms.insert(left.terms.end(), right.terms.begin(), right.terms.end());
  left.constant += right.constant;
  return left;
}

inline Condition compare(Side left, Relation relation, const Side& right) {
  for (const auto& term : right.terms) left.terms.push_back({term.value, -term.weight});
  return {std::move(left.terms), relation, right.constant - left.constant};
}

inline Condition operator<=(const Side& left, const Side& right) {
  return compare(left, Relation::at_most, right);
}
inline Condition operator<(const Side& left, const Side& right) {
  return compare(left, Relation::below, right);
}
inline Condition equal(const Side& left, const Side& right) {
  return compare(left, Relation::equals, right);
}
inline Condition is_given(const double& value) {
  return compare(of(value), Relation::differs, not_given);
}
inline Condition is_positive(const double& value) {
  return 0 < of(value);
}

}  // namespace on_paper

/// Such as "leaf_cn <= leaf_litter_cn".
std::string condition_text(const Condition& condition, const std::function<std::string(const double*)>& name_of);

/// Throws InputError for the first broken constraint, whose values the catalogue names.
void enforce_constraints(const Catalogue& catalogue, const Constraints& constraints);
/// The same, after the first value that is out of its range.
void enforce(const Catalogue& catalogue, const Constraints& constraints);

}  // namespace manyleaf
