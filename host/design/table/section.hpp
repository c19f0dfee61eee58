#pragma once

// A section of a TOML file, read into a record by the record's table.

#include <string_view>

#include "host/design/table/keys.hpp"
#include "host/formats/setting.hpp"

namespace manyleaf {

struct Reading {
  Words own_keys{};             ///< which the caller reads itself
  std::string_view prefix{};    ///< of all the table's names, which the section leaves out since its own name says it
  bool all_take_flags = false;  ///< true and false stand for 1 and 0 in any value, not only in flags
};

/// Sets the values that the section gives, in its order, and refuses any other key. Values whose names differ only in
/// a last number, such as sand_1 to sand_10, are given one by one, or under `sand` as one number or a list.
void read_keys(const Setting& section, const Keys& keys, const Reading& reading = {});

/// Throws InputError unless it is a number in the range.
double read_number(const Setting& given, std::string_view name, const Range& range, std::string_view unit);

/// The names of the keys that have a value of NaN.
Words unset_names(const Keys& keys);

/// Refuses any of these keys, which have no effect without what is `needed`.
void refuse_idle_keys(const Setting& section, const Keys& keys, std::string_view needed);

}  // namespace manyleaf
