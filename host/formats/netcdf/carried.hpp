#pragma once

// The input files that a result file carries, so that a member can be exported from it alone.

#include <filesystem>
#include <string>
#include <vector>

#include "host/formats/folder.hpp"
#include "host/formats/netcdf/file.hpp"

namespace manyleaf {

inline constexpr const char* carried_variable = "carried_inputs";

void write_carried(const netcdf::File& file, const std::vector<CarriedFile>& carried);
/// Throws InputError if there are none, or if they are damaged.
std::vector<CarriedFile> read_carried(const netcdf::File& file);

/// A line as the POSIX command `cksum` prints it: the checksum, the size and the name.
std::string checksum_line(const std::filesystem::path& name, std::string_view bytes);
/// The same of a file. One past 64 MiB is not read, and has "modified:" and its time in seconds in place of a checksum.
std::string checksum_line(const std::filesystem::path& file);

}  // namespace manyleaf
