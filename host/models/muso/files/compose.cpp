#include "host/models/muso/files/compose.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/models/muso/files/revision.hpp"

namespace manyleaf::muso {
namespace {

std::string values_text(const Key& key) {
  std::string text;
  for (const Slot& slot : key.values) text += (text.empty() ? "" : " ") + slot_text(slot, key.range.kind);
  return text;
}

std::string label_of(const Key& key) {
  const bool has_unit = key.unit != "1" && key.range.kind != Range::Kind::date;
  return has_unit ? fmt::format("{} [{}]", key.name, key.unit) : std::string(key.name);
}

std::string lines_of(const Keys& keys) {
  std::string text;
  for (const Key& key : keys) {
    text += fmt::format("{:<23} {}: {}\n", values_text(key), label_of(key), key.meaning);
  }
  return text;
}

std::string ruled_sections(std::string_view title, const Layout& layout) {
  std::string text = fmt::format("{} for Biome-BGCMuSo 6.2, written by manyleaf\n", title);
  for (const Section& section : layout) {
    text += fmt::format("{:-<80}\n{}\n", "", section.title);
    if (!section.column_titles.empty()) text += fmt::format("{}\n", section.column_titles);
    text += lines_of(section.keys);
  }
  return text;
}

std::string output_list(std::string_view keyword, const std::vector<OutputFiles::Column>& columns) {
  std::string text = fmt::format("\n{}\n{:<23} number of outputs\n", keyword, columns.size());
  for (const auto& column : columns) text += fmt::format("{:<23} {}\n", column.code, column.label);
  return text;
}

}  // namespace

std::string compose(Plant plant) {
  return ruled_sections(slot_text(plant.type, Range::Kind::real), layout_of(plant));
}

std::string compose(Soil soil) {
  return ruled_sections("Soil", layout_of(soil));
}

std::string compose(ManagementFile file) {
  return ruled_sections("Management", layout_of(file));
}

std::string compose(IniFile ini, Run run) {
  std::string text = "A run of Biome-BGCMuSo 6.2, written by manyleaf\n";
  for (const Section& section : layout_of(ini, run)) {
    text += fmt::format("\n{}\n{}", section.title, lines_of(section.keys));
  }
  return fmt::format("{}{}{}\n{}\n", text, output_list(daily_keyword, ini.output.daily_columns),
                     output_list(yearly_keyword, ini.output.yearly_columns), end_keyword);
}

std::string compose(std::vector<Keys> events) {
  std::ranges::stable_sort(events, {}, [](const Keys& columns) { return columns[0].values[0].number(); });
  const auto line = [](const Keys& columns, auto text_of) {
    std::string text;
    for (const Key& column : columns) text += text_of(column) + (&column == &columns.back() ? "\n" : "\t");
    return text;
  };
  std::string text = line(events.front(), label_of);
  for (const Keys& columns : events) text += line(columns, values_text);
  return text;
}

std::string compose(const std::map<int, double>& values, bool daily) {
  std::string text;
  for (const auto& [when, value] : values) {
    text += fmt::format("{} {}\n", daily ? date_text(when) : std::to_string(when), value);
  }
  return text;
}

}  // namespace manyleaf::muso
