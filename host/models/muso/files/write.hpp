#pragma once

#include <filesystem>
#include <vector>

#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// Writes a set-up as a complete folder that Biome-BGCMuSo 6.2 runs as it is, and returns its ini files in the order
/// in which to run them. Files that the set-up was read from keep their names and their bytes, except for the numbers
/// that have changed since; the others are written from the tables. Throws InputError rather than replace a file.
std::vector<std::filesystem::path> write_folder(const Setup& setup, const std::filesystem::path& folder);

/// The same, but generated weather stands there as its recipe, which is short however many years it has.
std::vector<std::filesystem::path> write_packed_folder(const Setup& setup, const std::filesystem::path& folder);
/// Turns such a folder into what `write_folder` writes.
void unpack_folder(const std::filesystem::path& folder);

}  // namespace manyleaf::muso
