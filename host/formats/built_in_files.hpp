#pragma once

#include <span>
#include <string_view>

#include "host/formats/setting.hpp"

namespace manyleaf {

struct BuiltInFile {
  std::string_view name;  ///< relative to configs/, such as "trials/muso-bucket.toml"
  std::string_view text;
};

/// The files of configs/, in the order of their names. They are built into the program, so a copy works on its own.
std::span<const BuiltInFile> built_in_files();

/// Of the TOML files in a folder of configs/, without their extension.
Words built_in_names(const std::filesystem::path& folder);
/// The text and the settings of one of these.
std::string_view built_in_text(const std::filesystem::path& folder, std::string_view name);
Setting built_in_toml(const std::filesystem::path& folder, std::string_view name);

}  // namespace manyleaf
