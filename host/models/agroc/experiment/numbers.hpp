#pragma once

// Reading the numbers of a section by their keys.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/formats/setting.hpp"
#include "host/models/agroc/keys.hpp"

namespace manyleaf::agroc {

inline double number_within(const Setting& given, double lowest, double highest, std::string_view unit) {
  const double value = given.number();
  if (value < lowest || value > highest) {
    given.fail(fmt::format("found {}, but it must lie between {:g} and {:g}{}.", spell(given), lowest, highest,
                           unit == "1" ? "" : fmt::format(" {}", unit)));
  }
  return value;
}

inline double number_of(const Setting& given, const KeyInfo& key) {
  return number_within(given, key.lowest, key.highest, key.unit);
}

/// Refuses any key of the section but `others` and those of the tables.
template <class... Tables>
void allow_keys(const Setting& section, Words others, Tables... tables) {
  (std::ranges::transform(tables, std::back_inserter(others), &KeyInfo::name), ...);
  section.allow_only(others);
}

template <class Owner>
void read_numbers(const Setting& section, Keys<Owner> keys, Owner& record) {
  for (const auto& key : keys) {
    if (const Setting* given = section.find(key.name)) record.*key.field = number_of(*given, key);
  }
}

/// Each key has one number for all horizons, or a list with one for each. Those without a value by now are required.
template <class Owner>
void read_by_horizon(const Setting& section, Keys<Owner> keys, std::vector<Owner>& horizons) {
  for (const auto& key : keys) {
    if (section.find(key.name) == nullptr && !std::isnan(horizons.front().*key.field)) continue;
    const Setting& given = section.at(key.name);
    const auto items = given.items();
    if (given.is<Setting::List>() && items.size() != horizons.size()) {
      given.fail(fmt::format("found a list of {}, but it must be one number, or one for each of the {} horizons.",
                             items.size(), horizons.size()));
    }
    for (std::size_t h = 0; h < horizons.size(); ++h) horizons[h].*key.field = number_of(items[h % items.size()], key);
  }
}

}  // namespace manyleaf::agroc
