#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "host/models/muso/experiment/sections.hpp"
#include "host/models/muso/inputs/catalogue.hpp"
#include "host/models/muso/inputs/tables.hpp"
#include "host/places/observations/observed_rows.hpp"

namespace manyleaf::muso {
namespace {

using LeafAreas = std::map<int, double>;

LeafAreas read_monthly_areas(const Setting& list) {
  if (list.items().size() != 12) list.fail("give the name of a file, or a list of 12 monthly values.");
  LeafAreas areas;
  for (int month = 0; month < 12; ++month) {
    areas[(month_starts.at(month) + month_starts.at(month + 1)) / 2] = list.items()[month].number();
  }
  return areas;
}

/// A value stands in the middle of its row's time. Of several in one day, the last counts.
LeafAreas read_dated_areas(const Setting& section, Paths& files, const Notes& notes) {
  const Setting& file = section.at("lai");
  const Setting* column = section.find("column");
  const RowChoice choice{.files = {files.emplace_back(file.file())},
                         .output = "lai",
                         .column = column == nullptr            ? ""
                                   : column->is<std::int64_t>() ? spell(*column)
                                                                : column->text()};
  const ObservedRows observed = file.blame([&] { return read_observed_rows(choice); });
  LeafAreas areas;
  for (const ObservedRows::Row& row : observed.rows) {
    const CalendarDate date = date_of((row.start + observed.length.seconds / 2) / 86400, observed.calendar);
    areas[date.year * days_per_year + day_of_year(date.month, date.day)] = row.value;
  }
  notes(fmt::format("The leaf area follows {} of {}, which has values for {} days.", observed.column,
                    choice.files.front().filename().string(), areas.size()));
  return areas;
}

}  // namespace

std::optional<Canopy> canopy_from(const Setting& experiment, Paths& files, const Notes& notes) {
  const Setting* section = experiment.find("canopy");
  if (section == nullptr) return std::nullopt;
  section->allow_only({"lai", "column", "peak_lai"});
  const Setting* series = section->find("lai");
  const Setting* peak = section->find("peak_lai");
  if (series == nullptr && peak == nullptr) section->fail("give `peak_lai`, a series as `lai`, or both.");
  const bool from_file = series != nullptr && series->is<std::string>();
  if (const Setting* column = section->find("column"); column != nullptr && !from_file) {
    column->fail("only a file under `lai` has columns. Remove it.");
  }

  Canopy canopy;
  const Range range = keys_of(canopy).front().range;
  if (series != nullptr) {
    LeafAreas areas = from_file ? read_dated_areas(*section, files, notes) : read_monthly_areas(*series);
    for (const auto& [day, area] : areas) {
      const std::string name = from_file ? "the leaf area on " + date_text(day) : "a month's leaf area";
      series->blame([&, value = area] { enforce_range("", name, value, range::between(0, range.highest)); });
      canopy.peak_lai = std::max(canopy.peak_lai, area);
    }
    if (canopy.peak_lai == 0) series->fail("no leaf area is above 0. Check the series.");
    for (auto& [day, area] : areas) area /= canopy.peak_lai;
    canopy.course = std::make_shared<const LeafAreas>(std::move(areas));
  }
  if (peak != nullptr) {
    canopy.peak_lai = peak->number();
    peak->blame([&] { enforce_range("", "peak_lai", canopy.peak_lai, range); });
  }
  notes("The canopy is prescribed, so litter and soil stand still, and of the management only irrigation acts.");
  return canopy;
}

}  // namespace manyleaf::muso
