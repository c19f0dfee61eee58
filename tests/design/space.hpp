#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "host/design/design.hpp"
#include "tests/support/errors.hpp"

namespace manyleaf::testing {

/// A small model with a rule of each kind.
inline ParameterSpace toy_space() {
  ParameterSpace space;
  space.parameters = {
      {.name = "leaf_cn", .value = 30, .lowest = 1, .file_line = 26},
      {.name = "litter_cn", .value = 45, .lowest = 1, .file_line = 27},
      {.name = "labile", .value = 0.6, .lowest = 0, .highest = 1},
      {.name = "cellulose", .value = 0.23, .lowest = 0, .highest = 1},
      {.name = "to_leaf", .value = 0.3, .lowest = 0, .highest = 1},
      {.name = "to_root", .value = 0.5, .lowest = 0, .highest = 1},
      {.name = "to_stem", .value = 0.2, .lowest = 0, .highest = 1},
      {.name = "to_fruit", .value = 0, .lowest = 0, .highest = 1},
      {.name = "first_day", .value = 100, .lowest = 0, .highest = 364, .whole = true},
      {.name = "last_day", .value = 300, .lowest = 0, .highest = 364, .whole = true},
      {.name = "area_1", .value = 49, .file_line = 137},
      {.name = "area_4", .value = 49, .file_line = 137, .file_column = 3},
      {.name = "cold", .value = 0},
      {.name = "mild", .value = 10},
      {.name = "hot", .value = 30},
  };
  using enum Relation;
  space.rules = {
      {{{0, 1}, {1, -1}}, at_most, 0, "leaf_cn <= litter_cn"},
      {{{2, 1}, {3, 1}}, at_most, 1, "labile + cellulose <= 1"},
      {{{4, 1}, {5, 1}, {6, 1}, {7, 1}}, equals, 1, "the shares sum to 1"},
      {{{8, 1}, {9, -1}}, below, 0, "first_day < last_day"},
      {{{12, 1}, {13, -1}}, below, 0, "cold < mild"},
      {{{13, 1}, {14, -1}}, below, 0, "mild < hot"},
  };
  return space;
}

inline std::size_t toy(std::string_view name) {
  return toy_space().index_of(name);
}

inline Prior between(std::string_view name, double low, double high) {
  return {.parameter = toy(name), .low = low, .high = high};
}

/// Checks members against the toy space without the design's own means.
inline void expect_valid(const Samples& members) {
  ParameterSpace space = toy_space();
  for (std::size_t member = 0; member < members.count; ++member) {
    for (std::size_t slot = 0; slot < members.varied.size(); ++slot) {
      Parameter& parameter = space.parameters[members.varied[slot]];
      const double value = parameter.value = members.of(member)[slot];
      ASSERT_TRUE(value >= parameter.lowest && value <= parameter.highest) << parameter.name << " " << value;
      ASSERT_TRUE(!parameter.whole || value == std::round(value)) << parameter.name << " " << value;
    }
    for (const Rule& rule : space.rules) {
      double sum = 0;
      for (const auto& term : rule.terms) sum += term.weight * space.parameters[term.parameter].value;
      ASSERT_TRUE(rule.allows(sum)) << rule.text << " in member " << member;
    }
  }
}

}  // namespace manyleaf::testing
