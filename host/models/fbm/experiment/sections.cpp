#include "host/models/fbm/experiment/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/design/table/section.hpp"
#include "host/models/fbm/experiment/presets.hpp"

namespace manyleaf::fbm {
namespace {

std::string_view prefix_in(std::string_view section) {
  return section == "initial" ? "initial_" : "";
}

/// The allometric curves pass through the climax, so a table that moves it makes earlier factors void.
void forget_stale_curves(const Setting& table, Setup& setup) {
  for (const char* key : {"climax_green_carbon", "climax_structural_carbon", "allometric_exponent"}) {
    if (table.find(key) != nullptr) setup.allometric_factor = setup.storage_factor = unset;
  }
}

void read_table(const Setting& table, std::string_view section, const Words& sources, Setup& setup, Paths& files) {
  const Keys keys = keys_in(setup, section);
  const Reading reading{sources, prefix_in(section)};
  read_keys(table, keys, reading);  // which refuses a source that is not among `sources`

  const Setting* preset = table.find("preset");
  const Setting* file = table.find("file");
  if (preset != nullptr && file != nullptr) file->fail("give `preset` or `file`, not both.");
  if (preset != nullptr || file != nullptr) {
    Setup blank;
    for (std::size_t index = 0; const Key& key : keys_in(blank, section))
      keys[index++].values[0].set(key.values[0].number());
  }
  if (preset != nullptr) read_table(preset_values(section, *preset), section, {}, setup, files);
  if (file != nullptr)
    read_table(parse_toml(TextFile(files.emplace_back(file->file()))), section, {"preset"}, setup, files);

  forget_stale_curves(table, setup);
  read_keys(table, keys, reading);
}

}  // namespace

void read_section(const Setting& holder, std::string_view section, Setup& setup, Paths& files) {
  const Words sources = section == "plant" ? Words{"preset", "file"} : section == "soil" ? Words{"preset"} : Words{};
  read_table(holder.section(section), section, sources, setup, files);
}

void require_values(const Setting& place, std::string_view section, const Keys& keys, std::string_view advice) {
  Words missing = unset_names(keys);
  std::erase_if(missing, [](const auto& name) {
    return name == "allometric_factor" || name == "storage_factor";
  });  // these follow
  if (!missing.empty()) place.fail(fmt::format("[{}] lacks {}. {}", section, listed(missing), advice));
}

Setting write_section(Setup setup, std::string_view section) {
  Setting table;
  for (const Key& key : keys_in(setup, section)) {
    const double value = key.values[0].number();
    if (std::isnan(value)) continue;
    table.set(std::string(key.name.substr(prefix_in(section).size())),
              key.range.is_flag() ? Setting(value != 0, {}) : Setting(value, {}));
  }
  return table;
}

}  // namespace manyleaf::fbm
