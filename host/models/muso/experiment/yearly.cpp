#include <fmt/core.h>

#include "host/models/muso/experiment/sections.hpp"
#include "host/models/muso/files/dated_files.hpp"

namespace manyleaf::muso {
namespace {

/// What sets a run's seasons in place of given dates, if anything does.
std::string_view other_source_of_seasons(const Run& run) {
  if (run.canopy && run.canopy->course) return "the canopy's `lai`";
  if (!run.management.plantings.empty()) return "the plantings";
  if (run.plants.front().evergreen != 0) return "the evergreen plant";
  return run.switches.model_phenology != 0 ? "the weather, unless `phenology` under [methods] is \"user\"" : "";
}

void check_seasons(const Setting& given, const Run& run) {
  if (const auto source = other_source_of_seasons(run); !source.empty()) {
    given.fail(fmt::format("it has no effect, since the seasons follow from {}. Remove it.", source));
  }
  const auto day_in = [](int year, const Dated& days, double usual) {
    return days && days->contains(year) ? days->at(year) : usual;
  };
  for (int year = run.first_year; year < run.first_year + run.years; ++year) {
    const double start = day_in(year, run.overrides.season_start, run.plants.front().season_start);
    const double end = day_in(year, run.overrides.season_end, run.plants.front().season_end);
    if (start == not_given || end == not_given || start < end) continue;
    given.fail(
        fmt::format("the season of {} would start on day {} and end on day {}. Change either.", year, start, end));
  }
}

void read_overrides(const Setting& section, const Run& run, const std::vector<DatedFile>& kinds, Paths& files,
                    const Notes& notes) {
  Words keys;
  for (const DatedFile& kind : kinds) keys.emplace_back(kind.quantity);
  section.allow_only(keys);
  for (const DatedFile& kind : kinds) {
    const Setting* given = section.find(kind.quantity);
    if (given == nullptr) continue;
    if (!given->is<std::string>() && !given->is<Setting::Table>()) {
      given->fail(
          "give a file of years and values, or a table by year. One value for all years belongs under [plant].");
    }
    auto values = given->is<std::string>() ? *load_all_dated(files.emplace_back(given->file()), kind, notes)
                                           : read_by_year(*given, kind.range);
    std::erase_if(values, [&](const auto& year) { return !run.includes(1.0 * year.first * days_per_year); });
    if (values.empty()) {
      given->fail(fmt::format("none of its years is among the {} from {}. Check them.", run.years, run.first_year));
    }
    *kind.values = std::make_shared<const std::map<int, double>>(std::move(values));
  }
}

void read_own_overrides(const Setting& section, Run& run, Paths& files, const Notes& notes) {
  read_overrides(section, run, override_files(run.overrides), files, notes);
  for (const char* key : {"season_start", "season_end"}) {
    if (const Setting* given = section.find(key)) check_seasons(*given, run);
  }
}

}  // namespace

void read_yearly_values(const Setting& experiment, Setup& setup, Paths& files, const Notes& notes) {
  read_own_overrides(experiment.section("yearly"), setup.normal, files, notes);
  if (!setup.spinup) return;
  Run& run = *setup.spinup;
  read_own_overrides(experiment.section("spinup").section("yearly"), run, files, notes);
  const Setting* planted = experiment.section("spinup").find("yearly_after_planting");
  if (planted == nullptr) return;
  if (run.management.plantings.empty() || !(run.co2_by_year || run.deposition_by_year)) {
    planted->fail("it holds from the first planting of a transient run, and there is none. Remove it.");
  }
  planted->allow_only({"mortality", "stomatal_conductance"});
  read_overrides(*planted, run, override_files(run.transient_overrides), files, notes);
}

}  // namespace manyleaf::muso
