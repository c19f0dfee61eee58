#pragma once

// The keys that say how to read a file's rows, for observations and for courses.

#include <string>
#include <string_view>

#include "host/formats/setting.hpp"
#include "host/places/observations/observed_rows.hpp"

namespace manyleaf {

/// A name, or a number as it is written.
std::string name_or_number(const Setting& setting);
/// Empty if the table lacks the key.
std::string column_under(const Setting& table, std::string_view key);

/// Adds `covers`, `quality`, `missing_value`, `calendar`, `time_unit` and `coordinates` to a choice that has its files.
void read_row_keys(const Setting& table, RowChoice& choice);

}  // namespace manyleaf
