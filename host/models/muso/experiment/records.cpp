#include "host/models/muso/experiment/sections.hpp"
#include "host/models/muso/files/read.hpp"
#include "host/models/muso/inputs/presets.hpp"

namespace manyleaf::muso {
namespace {

template <class Record>
Record record_from(const Setting& section, Record (*preset)(std::string_view),
                   Record (*read)(const std::filesystem::path&, const Notes&), Paths& files, const Notes& notes) {
  const Words sources{"preset", "file"};
  Record record;
  read_values(section, record, sources);  // a misspelt source is then reported as such
  const Setting* name = section.find("preset");
  const Setting* file = section.find("file");
  if ((name == nullptr) == (file == nullptr)) {
    section.fail("give either `preset` or `file`. `manyleaf list presets` shows the presets.");
  }
  if (name != nullptr) {
    const std::string& word = name->text();
    record = name->blame([&] { return preset(word); });
  } else {
    record = read(files.emplace_back(file->file()), notes);
  }
  read_values(section, record, sources);
  return record;
}

}  // namespace

Plant plant_from(const Setting& section, Paths& files, const Notes& notes) {
  return record_from(section, plant_preset, read_plant, files, notes);
}

Soil soil_from(const Setting& section, Paths& files, const Notes& notes) {
  return record_from(section, soil_preset, read_soil, files, notes);
}

}  // namespace manyleaf::muso
