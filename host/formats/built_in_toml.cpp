#include <algorithm>

#include "host/formats/built_in_files.hpp"

namespace manyleaf {

Words built_in_names(const std::filesystem::path& folder) {
  Words names;
  for (const BuiltInFile& file : built_in_files()) {
    const std::filesystem::path path = file.name;
    if (path.parent_path() == folder && path.extension() == ".toml") names.push_back(path.stem());
  }
  return names;
}

std::string_view built_in_text(const std::filesystem::path& folder, std::string_view name) {
  return std::ranges::find(built_in_files(), (folder / name).string() + ".toml", &BuiltInFile::name)->text;
}

Setting built_in_toml(const std::filesystem::path& folder, std::string_view name) {
  return parse_toml({(folder / name).string() + ".toml", built_in_text(folder, name)});
}

}  // namespace manyleaf
