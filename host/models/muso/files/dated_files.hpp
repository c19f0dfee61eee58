#pragma once

// The files of one value for each year or day: CO2, deposition, the plant's yearly values and the water table.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "host/design/table/keys.hpp"
#include "host/models/muso/files/finder.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

struct DatedFile {
  std::string name;
  std::string_view quantity;
  Range range;
  bool daily = false;
  Dated* values = nullptr;
};

/// The files that MuSo looks for by name in a run of this kind.
std::vector<DatedFile> fixed_name_files(Run& run);
void load_fixed_name_files(Finder& finder, Run& run, const Notes& notes);

/// Reads a file that has a value for each of the run's years.
Dated load_yearly(const std::filesystem::path& path, std::string_view quantity, const Range& range, const Run& run,
                  const Notes& notes);

}  // namespace manyleaf::muso
