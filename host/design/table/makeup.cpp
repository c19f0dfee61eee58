#include "host/design/table/makeup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace manyleaf {

void Makeup::add(const std::string& part, const Keys& keys, const std::string& owner) {
  for (const Entry& entry : catalogue_of(keys)) {
    const double value = entry.slot.number();
    if (std::isfinite(value)) parts_[part][owner.empty() ? entry.name : plain_name(owner) + "_" + entry.name] = value;
  }
}

std::string Makeup::text() const {
  std::string lines;
  for (const auto& [part, values] : parts_) {
    for (const auto& [name, value] : values) lines += fmt::format("{} {} {}\n", part, name, value);
  }
  return lines;
}

Words Makeup::differences(std::string_view earlier, std::span<const std::string> ignored) const {
  std::map<std::string, Words> changes;
  std::istringstream lines{std::string(earlier)};
  for (std::string part, name, word; lines >> part >> name >> word;) {
    const auto value = parse_number(word);
    if (!value || !parts_.contains(part) || !parts_.at(part).contains(name) || std::ranges::count(ignored, name) > 0)
      continue;
    const double now = parts_.at(part).at(name);
    if (now != *value) changes[part].push_back(fmt::format("{} was {:g} and is {:g}", name, *value, now));
  }
  constexpr std::size_t most_shown = 2;
  Words sentences;
  for (const auto& [part, all] : changes) {
    const std::string more =
        all.size() > most_shown ? fmt::format(", and {} more differ", all.size() - most_shown) : "";
    sentences.push_back(
        fmt::format("another {}: {}{}{}", part, all.front(), all.size() > 1 ? ", " + all[1] : "", more));
  }
  return sentences;
}

}  // namespace manyleaf
