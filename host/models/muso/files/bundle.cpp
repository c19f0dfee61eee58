#include "host/models/muso/files/bundle.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/formats/folder.hpp"

namespace manyleaf::muso {
namespace {

std::filesystem::path inside_folder(std::string name) {
  std::ranges::replace(name, '\\', '/');
  std::ranges::replace(name, ' ', '_');
  const std::filesystem::path path(name);
  const bool leaves = path.is_absolute() || name.find(':') != std::string::npos ||
                      std::ranges::find(path, std::filesystem::path("..")) != path.end();
  return leaves ? path.filename() : path;
}

}  // namespace

std::string Bundle::add(const std::string& name, std::string bytes) {
  const std::filesystem::path wanted = inside_folder(name);
  std::filesystem::path path = wanted;
  for (int number = 2;; ++number) {
    const auto known = files_.find(path.lexically_normal());
    if (known == files_.end() || known->second == bytes) break;
    path.replace_filename(fmt::format("{}_{}{}", wanted.stem().string(), number, wanted.extension().string()));
  }
  files_[path.lexically_normal()] = std::move(bytes);
  return path.string();
}

std::string Bundle::add_output(const std::string& name) {
  const std::filesystem::path path = inside_folder(name);
  output_folders_.insert(path.parent_path());
  return path.string();
}

void Bundle::write(const std::filesystem::path& folder) const {
  std::vector<CarriedFile> files;
  files.reserve(files_.size());
  for (const auto& [name, bytes] : files_) files.push_back({name, bytes});
  write_new_files(files, folder);
  for (const auto& name : output_folders_) make_folder(folder / name);
}

}  // namespace manyleaf::muso
