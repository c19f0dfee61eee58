#include "host/models/fbm/experiment/presets.hpp"

#include <fmt/core.h>

#include "host/formats/built_in_files.hpp"

namespace manyleaf::fbm {
namespace {

std::span<const Setting> presets_of(std::string_view section) {
  static const Setting plants = built_in_toml("fbm", "plants");
  static const Setting soils = built_in_toml("fbm", "soils");
  return (section == "plant" ? plants : soils).entries();
}

}  // namespace

const Setting& preset_values(std::string_view section, const Setting& choice) {
  Words names;
  for (const Setting& preset : presets_of(section)) {
    const Setting& label = preset.at("number");
    if (choice.is<std::string>() ? choice.text() == preset.key() : choice.number() == label.number()) {
      return preset.section("values");
    }
    names.push_back(preset.key());
  }
  choice.fail(fmt::format("{} is not among this model's presets.{} `manyleaf list presets` shows them all.",
                          spell(choice), choice.is<std::string>() ? suggestion(choice.text(), names) : ""));
}

Listing list_presets() {
  Listing rows;
  for (const std::string section : {"plant", "soil"}) {
    for (const Setting& preset : presets_of(section)) {
      const bool lacks_values = section == "plant" && preset.section("values").find("climax_npp") == nullptr;
      rows.push_back({section, preset.key(),
                      fmt::format("type {}{}", spell(preset.at("number")), lacks_values ? "; needs your values" : "")});
    }
  }
  return rows;
}

}  // namespace manyleaf::fbm
