#include <fmt/core.h>

#include <algorithm>

#include "host/models/muso/experiment/sections.hpp"
#include "host/models/muso/files/dated_files.hpp"

namespace manyleaf::muso {
namespace {

/// MuSo's file is a date and a depth on each line, without titles.
bool is_in_musos_form(const CourseSource& source, const Setting& section) {
  if (!source.setting().is<std::string>() || source.files().size() != 1 || section.find("column") != nullptr)
    return false;
  return !is_netcdf(source.files().front()) && begins_with_number(source.files().front());
}

void read_depths(const Setting& section, const Setting& experiment, Run& run, Paths& files, const Notes& notes) {
  const Setting* interpolate = section.find("interpolate");
  const CourseSource source(section, {"depth", "depth of the water table", "m", water_table_range, false,
                                      interpolate != nullptr && !interpolate->flag()});
  const bool is_musos = is_in_musos_form(source, section);
  if (is_musos) {
    run.water_table = load_all_dated(files.emplace_back(source.files().front()),
                                     {"", "the water table's depth", water_table_range, true}, notes);
  } else {
    run.water_table = course_from(source, experiment, run.gridded_water_table, files, notes);
  }
  const bool has_calendar_years = experiment.find("grid") != nullptr || asks_for_calendar_years(experiment);
  run.water_table_form = {.has_true_dates = !is_musos || has_calendar_years,
                          .is_joined = interpolate != nullptr ? interpolate->flag() : !is_musos};
  if (is_musos && interpolate == nullptr) {
    notes(fmt::format("{} is read as MuSo reads it: it gives {} days a water table, and the others have none.",
                      source.files().front().filename().string(), run.water_table->size()));
  }
}

void give_water_table(const Setting& section, const Setting& experiment, Run& run, Paths& files, const Notes& notes) {
  run.water_table = nullptr;
  run.gridded_water_table = nullptr;
  if (section.is<bool>() && !section.flag()) return;
  Words keys{"depth", "column", "interpolate"};
  if (!run.spinup) keys.emplace_back("method");
  section.allow_only(keys);
  if (run.switches.soil_water == 1) {
    section.fail("MuSo 6.2 has groundwater only with the tipping bucket. Remove it, or change `soil_water`.");
  }
  read_depths(section, experiment, run, files, notes);
  const bool is_felt = run.water_table_form.is_joined || run.gridded_water_table ||
                       std::ranges::any_of(*run.water_table, [&](const auto& day) { return run.includes(day.first); });
  if (!is_felt) {
    section.at("depth").fail(
        fmt::format("none of its days falls in the {} years from {}. Check the dates.", run.years, run.first_year));
  }
}

}  // namespace

void read_water_table(const Setting& experiment, Setup& setup, Paths& files, const Notes& notes) {
  const Setting* section = experiment.find("water_table");
  if (section != nullptr) give_water_table(*section, experiment, setup.normal, files, notes);
  if (const Setting* method = section != nullptr && section->is<Setting::Table>() ? section->find("method") : nullptr) {
    const auto chosen = static_cast<double>(method->choice({"raised_field_capacity", "saturated_fringe"}));
    setup.normal.soil.groundwater_method = chosen;
    if (setup.spinup) setup.spinup->soil.groundwater_method = chosen;
  }
  if (!setup.spinup) return;
  if (const Setting* own = experiment.section("spinup").find("water_table")) {
    give_water_table(*own, experiment, *setup.spinup, files, notes);
  } else if (section != nullptr) {
    setup.spinup->water_table = setup.normal.water_table;
    setup.spinup->water_table_form = setup.normal.water_table_form;
    setup.spinup->gridded_water_table = setup.normal.gridded_water_table;
  }
}

}  // namespace manyleaf::muso
