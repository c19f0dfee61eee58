#pragma once

// The sections that describe a stand; docs/fbm.md has their keys. Each reader adds the files that it reads to `files`.

#include <filesystem>
#include <string_view>
#include <vector>

#include "host/formats/setting.hpp"
#include "host/models/fbm/keys.hpp"

namespace manyleaf::fbm {

using Paths = std::vector<std::filesystem::path>;

/// Those that a [[setup]] may have.
inline const Words stand_sections{"plant", "soil", "initial", "climate"};

/// Lays one section of the experiment or of a [[setup]] over the values. A `preset` or a `file` replaces them all.
void read_section(const Setting& holder, std::string_view section, Setup& setup, Paths& files);

/// Refuses a complete set-up that lacks values of these keys, with all their names and the advice.
void require_values(const Setting& place, std::string_view section, const Keys& keys, std::string_view advice);

/// The values that are set, as a section that reads back the same.
Setting write_section(Setup setup, std::string_view section);

}  // namespace manyleaf::fbm
