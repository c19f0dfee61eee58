#pragma once

#include <algorithm>
#include <functional>
#include <string>

#include "host/formats/setting.hpp"
#include "host/models/muso/inputs/values.hpp"

namespace manyleaf::muso {

inline bool has(const Words& words, const std::string& word) {
  return std::ranges::find(words, word) != words.end();
}

/// Calls `set` for each entry of the section but `own_keys`, which the caller reads itself. A key is one of `names`,
/// or stands for all of a kind without their numbers, and then takes one value or a list of them.
void read_named_values(const Setting& section, const Words& names, const Words& own_keys,
                       const std::function<void(const std::string&, double)>& set);

/// The keys leave out a `prefix` that all the record's names share, since the section's own name says it.
template <class Record>
void read_values(const Setting& section, Record& record, const Words& own_keys = {}, const std::string& prefix = "") {
  if (section.entries().empty()) return;
  Words names = value_names<Record>();
  for (auto& name : names) name.erase(0, prefix.size());
  read_named_values(section, names, own_keys,
                    [&](const std::string& name, double value) { set_value(record, prefix + name, value); });
}

}  // namespace manyleaf::muso
