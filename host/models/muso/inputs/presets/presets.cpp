#include "host/models/muso/inputs/presets.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/design/table/section.hpp"
#include "host/formats/built_in_files.hpp"
#include "host/models/muso/inputs/tables.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::muso {
namespace {

/// The file of a folder on which its presets build, and which is no preset itself.
constexpr std::string_view common_file = "common";

std::vector<std::string> presets_in(std::string_view folder) {
  Words names = built_in_names(folder);
  std::erase(names, common_file);
  return names;
}

template <class Record>
void apply_preset(std::string_view folder, std::string_view name, Record& record) {
  const Setting table = built_in_toml(folder, name);
  const Setting* like = table.find("like");
  if (name != common_file) apply_preset(folder, like != nullptr ? like->text() : common_file, record);
  read_keys(table, keys_of(record), {.own_keys = {"like"}});
}

template <class Record>
Record preset(std::string_view folder, std::string_view name, std::string_view extension) {
  const auto names = presets_in(folder);
  if (std::ranges::find(names, name) == names.end()) {
    throw InputError(fmt::format("{} is not among the preset {}.{} `manyleaf list presets` shows them all.",
                                 quote(name), folder, suggestion(name, names)));
  }
  Record record;
  record.file = fmt::format("{}.{}", name, extension);
  apply_preset(folder, name, record);
  return record;
}

}  // namespace

std::vector<std::string> plant_preset_names() {
  return presets_in("plants");
}

std::vector<std::string> soil_preset_names() {
  return presets_in("soils");
}

Plant plant_preset(std::string_view name) {
  auto plant = preset<Plant>("plants", name, "epc");
  plant.type = name;
  return plant;
}

Soil soil_preset(std::string_view name) {
  return preset<Soil>("soils", name, "soi");
}

}  // namespace manyleaf::muso
