// Another plant, soil or weather: in place of those of ini files, or for the spin-up alone.

#include <fmt/core.h>

#include <utility>

#include "host/models/muso/experiment/sections.hpp"
#include "host/places/weather/files/section.hpp"

namespace manyleaf::muso {
namespace {

bool names_a_source(const Setting& section) {
  return section.find("preset") != nullptr || section.find("file") != nullptr;
}

/// Lays a section over the ini files' records. One that it names takes the place of all from the first one's file.
template <class Record, class Read>
void lay_over(const Setting& section, const std::vector<Record*>& own, const std::vector<Record*>& sown, Read read) {
  if (!names_a_source(section)) {
    for (Record* record : own) read_values(section, *record, {"preset", "file"});
    return;
  }
  Record other = read(section);
  other.source = nullptr;  // it is written afresh, since what lies beside the ini files is not its own
  const std::filesystem::path replaced = own.front()->source->path;
  for (const auto& records : {own, sown}) {
    for (Record* record : records) {
      if (record->source && same_file(record->source->path, replaced)) *record = other;
    }
  }
}

/// The name of its file is the prefix of its parameters, here and after an export.
template <class Record, class Read>
void set_apart(const Setting& section, Record& record, const char* file, Read read) {
  if (names_a_source(section)) {
    record = read(section);
  } else {
    read_values(section, record, {"preset", "file"});
  }
  record.file = file;
  record.source = nullptr;
}

}  // namespace

Setting with_weather(Setting experiment, const Setting& weather, const Site& site) {
  experiment.set("weather", weather);
  experiment.open("site").set("latitude", {site.latitude, {weather.place()}});
  experiment.open("site").set("elevation", {site.elevation, {weather.place()}});
  return experiment;
}

void replace_ini_records(const Setting& experiment, Setup& setup, Paths& files, const Notes& notes) {
  std::vector<Plant*> plants;
  std::vector<Plant*> crops;
  std::vector<Soil*> soils;
  for (Run* run : runs_of(setup)) {
    for (Plant& plant : run->plants) (&plant == run->plants.data() ? plants : crops).push_back(&plant);
    soils.push_back(&run->soil);
  }
  lay_over(experiment.section("plant"), plants, crops,
           [&](const Setting& own) { return plant_from(own, files, notes); });
  lay_over(experiment.section("soil"), soils, {}, [&](const Setting& own) { return soil_from(own, files, notes); });
}

void replace_ini_weather(const Setting& experiment, Setup& setup, Paths& files, const Notes& notes) {
  for (Run* run : runs_of(setup)) {
    const Setting* weather = run->spinup ? experiment.section("spinup").find("weather") : nullptr;
    if (weather == nullptr && same_file(run->sources->weather, setup.normal.sources->weather)) {
      weather = experiment.find("weather");
    }
    if (weather == nullptr) continue;
    const Setting placed = with_weather(experiment, *weather, run->site);
    const SiteWeatherSource source(placed, files, notes);
    const Years years{run->first_year, run->years};
    if (const auto available = source.years(); available && !available->whole().covers(years)) {
      weather->fail(fmt::format("it has the whole years {} to {}, but {} runs {} to {}. Give weather of those years{}.",
                                available->first, available->whole().last(), run->sources->ini.path.filename().string(),
                                years.first, years.last(), run->spinup ? " under [spinup.weather]" : ""));
    }
    run->weather = std::make_shared<const DailyWeather>(source.of(years));
  }
}

void read_spinup_records(const Setting& section, Run& run, Paths& files, const Notes& notes) {
  if (const Setting* soil = section.find("soil")) {
    set_apart(*soil, run.soil, "spinup.soi", [&](const Setting& own) { return soil_from(own, files, notes); });
  }
  const Setting* plant = section.find("plant");
  if (plant == nullptr) return;
  // What a transient run sows stays the same.
  const std::size_t moved = run.plants.size();
  for (Planting& planting : run.management.plantings) {
    if (planting.plant != 0) continue;
    if (run.plants.size() == moved) run.plants.push_back(run.plants.front());
    planting.plant = moved;
  }
  set_apart(*plant, run.plants.front(), "spinup.epc",
            [&](const Setting& own) { return plant_from(own, files, notes); });
}

}  // namespace manyleaf::muso
