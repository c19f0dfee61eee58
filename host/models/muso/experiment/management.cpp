#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <map>

#include "host/base/calendar.hpp"
#include "host/models/muso/experiment/sections.hpp"

namespace manyleaf::muso {
namespace {

/// The years in which an event without a year takes place.
struct YearSpan {
  int first = 0, last = 0;
};

/// The days, as events count them, of a date or of a "MM-DD" in every year.
void add_event_days(const Setting& date, YearSpan years, std::vector<double>& days, const Notes& notes) {
  Setting::Date given;
  if (date.is<Setting::Date>()) {
    given = std::get<Setting::Date>(date.value());
    if (given.year < years.first || given.year > years.last) {
      notes(fmt::format("{}: {} is outside the years of the run, so it has no effect.", date.place(), spell(date)));
    }
    years = {given.year, given.year};
  } else if (const auto* text = std::get_if<std::string>(&date.value()); text != nullptr && text->size() == 5) {
    char more = 0;
    if (std::sscanf(text->c_str(), "%2d-%2d%c", &given.month, &given.day, &more) != 2) given.month = 0;
  }
  if (given.month < 1 || given.month > 12 || given.day < 1 ||
      day_of_year(given.month, given.day) >= month_starts.at(given.month)) {
    date.fail(
        fmt::format("found {}, but it must be a date without quotes, such as 2010-06-15, or month and day in "
                    "quotes for every year, such as \"06-15\". No year has 29 February.",
                    spell(date)));
  }
  for (int year = years.first; year <= years.last; ++year) {
    days.push_back(year * days_per_year + day_of_year(given.month, given.day));
  }
}

/// Reads the events of one kind. Every value must be given, but for those that `Kind::optional` names.
class EventReader {
 public:
  EventReader(const Setting& section, YearSpan years, const Notes& notes)
      : section_(section), years_(years), notes_(notes) {}

  template <class Event>
  struct Kind {
    const char* key;
    Event usual{};
    Words optional;
    Words own_keys;  ///< those that `finish` reads, for each date
    std::function<void(const Setting&, Event&)> finish;
  };

  template <class Event>
  std::vector<Event> read(const Kind<Event>& kind) const {
    std::vector<Event> events;
    const Setting* list = section_.find(kind.key);
    if (list == nullptr) return events;

    Event blank;
    Words needed;
    for (const Entry& entry : catalogue_of(keys_of(blank))) {
      const bool is_date = entry.range.kind == Range::Kind::date;
      if (!is_date && std::ranges::count(kind.optional, entry.name) == 0) needed.push_back(entry.name);
    }
    Words own_keys = kind.own_keys;
    own_keys.emplace_back("date");
    for (const Setting& table : list->items()) {
      Event event = kind.usual;
      read_values(table, event, own_keys);
      table.require(needed);
      for (const char* key : {"day", "last_day"}) {
        if (const Setting* given = table.find(key)) given->fail("unknown key. Events go by `date`.");
      }
      std::vector<double> days;
      for (const Setting& date : table.at("date").items()) add_event_days(date, years_, days, notes_);
      for (const double day : days) {
        event.day = day;
        if (kind.finish) kind.finish(table, event);
        events.push_back(event);
      }
    }
    std::ranges::stable_sort(events, {}, &Event::day);
    return events;
  }

 private:
  const Setting& section_;
  YearSpan years_;
  const Notes& notes_;
};

}  // namespace

void read_management(const Setting& section, int first_year, Run& run, Paths& files, const Notes& notes) {
  section.allow_only({"planting", "thinning", "mowing", "grazing", "harvest", "ploughing", "fertilising", "irrigation",
                      "conditional"});
  // A southern site's last year ends in the next calendar year.
  const EventReader reader(section, {first_year, run.first_year + run.years - (run.site.latitude < 0 ? 0 : 1)}, notes);

  std::map<std::string, std::size_t> sown;  // by how the plant is described
  const auto choose_plant = [&](const Setting& table, Planting& planting) {
    const Setting* plant = table.find("plant");
    if (plant == nullptr) return;
    const auto [entry, is_new] = sown.try_emplace(spell(*plant), run.plants.size());
    if (is_new) run.plants.push_back(plant_from(*plant, files, notes));
    planting.plant = entry->second;
  };
  const auto end_grazing = [](const Setting& table, Grazing& grazing) {
    grazing.last_day = grazing.day + table.at("days").integer(1, days_per_year) - 1;
  };

  Management& management = run.management;
  management.plantings = reader.read<Planting>({.key = "planting", .own_keys = {"plant"}, .finish = choose_plant});
  management.thinnings = reader.read<Thinning>({"thinning"});
  management.mowings = reader.read<Mowing>({"mowing"});
  management.grazings =
      reader.read<Grazing>({.key = "grazing",
                            .optional = {"nitrogen_excretion", "n2o_factor", "manure_methane", "enteric_methane"},
                            .own_keys = {"days"},
                            .finish = end_grazing});
  management.harvests = reader.read<Harvest>({"harvest"});
  management.ploughings = reader.read<Ploughing>({"ploughing"});
  management.fertilisings =
      reader.read<Fertilising>({.key = "fertilising",
                                .usual = {.type = "fertiliser", .dry_matter = 100},
                                .optional = {"depth", "dry_matter", "nitrate", "ammonium", "urea", "organic_nitrogen",
                                             "organic_carbon", "labile", "cellulose", "n2o_factor"}});
  management.irrigations = reader.read<Irrigation>({"irrigation"});
  read_values(section.section("conditional"), management.conditional, {}, "conditional_");
}

}  // namespace manyleaf::muso
