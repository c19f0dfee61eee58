#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "host/formats/setting.hpp"

namespace manyleaf {
namespace {

Setting::Origin origin_in(const TextFile& file, const toml::source_region& region) {
  return {fmt::format("{}:{}", file.path().string(), region.begin.line), file.path().parent_path()};
}

[[noreturn]] void refuse_depth(const TextFile& file, std::size_t line) {
  file.fail(line, fmt::format("nested more than {} deep.", limits::toml_depth));
}

/// Where the string that opens at `at` ends.
std::size_t string_end(std::string_view text, std::size_t at) {
  const char mark = text[at];
  const std::string triple(3, mark);
  const bool long_form = text.substr(at).starts_with(triple);
  const std::string_view closing = std::string_view(triple).substr(long_form ? 0 : 2);
  for (at += closing.size(); at < text.size(); at += mark == '"' && text[at] == '\\' ? 2 : 1) {
    if (!text.substr(at).starts_with(closing)) continue;
    return long_form ? std::min(text.find_first_not_of(mark, at), text.size()) : at + 1;
  }
  return text.size();
}

/// toml++ limits the depth of values, but a key with many thousand dots would overflow its stack.
void check_dotted_keys(const TextFile& file) {
  const std::string_view text = file.text();
  int dots = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char letter = text[at];
    dots = letter == ',' || letter == '=' || letter == '\n' ? 0 : dots + (letter == '.' ? 1 : 0);
    if (dots > limits::toml_depth) refuse_depth(file, 1 + std::ranges::count(text.substr(0, at), '\n'));
    at = letter == '#' ? text.find('\n', at) : letter == '"' || letter == '\'' ? string_end(text, at) : at + 1;
  }
}

Setting convert_node(const toml::node& node, const Setting::Origin& origin, const TextFile& file, int depth) {
  if (depth > limits::toml_depth) refuse_depth(file, node.source().begin.line);
  const auto check_entries = [&](std::size_t count) {
    if (count <= limits::toml_entries) return;
    file.fail(std::max<std::size_t>(node.source().begin.line, 1),
              fmt::format("this table or list has {} entries, and the limit is {}.", count, limits::toml_entries));
  };

  if (const auto* table = node.as_table()) {
    check_entries(table->size());
    std::vector<const toml::key*> keys;
    for (const auto& [key, value] : *table) keys.push_back(&key);
    std::ranges::sort(keys, [](const auto* a, const auto* b) { return a->source().begin < b->source().begin; });
    Setting setting(Setting::Table{}, origin);
    for (const auto* key : keys) {
      setting.set(std::string(key->str()),
                  convert_node(*table->get(key->str()), origin_in(file, key->source()), file, depth + 1));
    }
    return setting;
  }
  if (const auto* array = node.as_array()) {
    check_entries(array->size());
    Setting setting(Setting::List{}, origin);
    for (const auto& item : *array) setting.append(convert_node(item, origin_in(file, item.source()), file, depth + 1));
    return setting;
  }
  if (const auto* flag = node.as_boolean()) return {flag->get(), origin};
  if (const auto* integer = node.as_integer()) return {integer->get(), origin};
  if (const auto* real = node.as_floating_point()) return {real->get(), origin};
  if (const auto* text = node.as_string()) return {text->get(), origin};
  if (const auto* date = node.as_date()) return {Setting::Date{(*date)->year, (*date)->month, (*date)->day}, origin};
  file.fail(node.source().begin.line, "no setting takes a time of day. Give the date alone.");
}

std::string quoted_text(std::string_view text) {
  std::string spelt = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') spelt += '\\';
    const auto code = static_cast<unsigned char>(letter);
    spelt += is_ascii_control(letter) ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
  }
  return spelt + '"';
}

std::string spell_key(const std::string& key) {
  return !key.empty() && key == plain_name(key) ? key : quoted_text(key);
}

std::string spell_entry(const Setting& entry) {
  return spell_key(entry.key()) + " = " + spell(entry);
}

}  // namespace

Setting parse_toml(const TextFile& file) {
  if (file.text().size() > limits::toml_bytes) {
    throw InputError(fmt::format("{}: it is past the limit of {} MiB for TOML. Is this the right file?",
                                 file.path().string(), limits::toml_bytes >> 20));
  }
  check_dotted_keys(file);
  try {
    return convert_node(toml::parse(file.text()), {file.path().string(), file.path().parent_path()}, file, 0);
  } catch (const toml::parse_error& error) {
    const std::size_t line = std::max<std::size_t>(error.source().begin.line, 1);
    constexpr std::size_t longest_quote = 100;
    const std::string_view text = line <= file.line_count() ? trim(file.line(line)) : "";
    file.fail(line, fmt::format("'{}' is not TOML. {}.{}", text.substr(0, longest_quote), error.description(),
                                text.find('\\') != std::string_view::npos ? backslash_advice : ""));
  }
}

std::string spell(const Setting& setting) {
  const auto& value = setting.value();
  if (setting.is<bool>()) return setting.flag() ? "true" : "false";
  if (setting.is<std::string>()) return quoted_text(setting.text());
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return fmt::to_string(*integer);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  if (const auto* date = std::get_if<Setting::Date>(&value)) {
    return fmt::format("{:04}-{:02}-{:02}", date->year, date->month, date->day);
  }
  const bool list = setting.is<Setting::List>();
  Words parts;
  for (const Setting& child : list ? setting.items() : setting.entries()) {
    parts.push_back(list ? spell(child) : spell_entry(child));
  }
  return list ? fmt::format("[{}]", fmt::join(parts, ", ")) : fmt::format("{{ {} }}", fmt::join(parts, ", "));
}

std::string to_toml(const Setting& table) {
  std::string values;
  std::string sections;
  for (const Setting& entry : table.entries()) {
    if (!entry.is<Setting::Table>()) {
      values += spell_entry(entry) + "\n";
      continue;
    }
    sections += fmt::format("\n[{}]\n", spell_key(entry.key()));
    for (const Setting& inner : entry.entries()) sections += spell_entry(inner) + "\n";
  }
  return values + sections;
}

}  // namespace manyleaf
