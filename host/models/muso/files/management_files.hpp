#pragma once

// The management (.mgm) file and the event files that it names.

#include <array>
#include <filesystem>
#include <string>
#include <type_traits>

#include "host/models/muso/files/finder.hpp"
#include "host/models/muso/files/form.hpp"
#include "host/models/muso/inputs/tables.hpp"

namespace manyleaf::muso {

struct ManagementFile {
  struct Choice {
    int on = 0;
    std::string file;
  };

  std::array<Choice, event_kind_count> kinds;
};

Layout layout_of(ManagementFile& file);
Cells find_management(Form& form, ManagementFile& file);

/// The columns of an event's line. `plant_file` is the last of them, for a planting.
template <class Event>
Keys columns_of(Event& event, std::string& plant_file) {
  Keys columns = keys_of(event);
  if constexpr (std::is_same_v<Event, Planting>) columns.push_back({"plant_file", {plant_file}, "1"});
  return columns;
}

/// Adds to a run the events of its years and the plants that they name.
void load_management(const std::filesystem::path& path, Finder& finder, Run& run, RunSources& sources,
                     const Notes& notes);

}  // namespace manyleaf::muso
