#pragma once

// The readers of an experiment's sections. All throw InputError.

#include <filesystem>
#include <string>
#include <vector>

#include "host/design/table/section.hpp"
#include "host/formats/built_in_files.hpp"
#include "host/models/agroc/keys.hpp"
#include "host/models/model.hpp"

namespace manyleaf::agroc {

using Paths = std::vector<std::filesystem::path>;

/// `grid` is null for a site.
Setup read_setup(const Setting& experiment, const GridOutline* grid, Paths& files, const Notes& notes);

void read_soil(const Setting& section, Setup& setup);
std::vector<CropInputs> read_crops(const Setting& section);
/// The place among the crops of the one that a table's `crop` names. A lone crop needs no name.
std::size_t crop_named(const Setting& table, const std::vector<CropInputs>& crops);
void read_management(const Setting& section, Setup& setup, const Notes& notes);

/// The table that a section's `preset` names, or an empty one. The kind is "crop" or "soil".
inline Setting preset_of(const Setting& section, const std::string& kind) {
  const Setting* name = section.find("preset");
  if (name == nullptr) return {};
  name->choice(built_in_names("agroc/" + kind + "s"));
  return built_in_toml("agroc/" + kind + "s", name->text());
}

}  // namespace manyleaf::agroc
