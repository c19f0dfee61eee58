#include <fmt/core.h>

#include "host/base/dates.hpp"
#include "host/models/agroc/experiment/sections.hpp"

namespace manyleaf::agroc {
namespace {

/// A date, or "MM-DD" as one in the first year.
CalendarDate read_event_date(const Setting& given, int first_year) {
  CalendarDate date{.month = 0};
  if (const auto* dated = std::get_if<Setting::Date>(&given.value())) date = {dated->year, dated->month, dated->day};
  if (given.is<std::string>() && given.text().size() == 5) {
    if (const auto read = parse_date_and_time("2001-" + given.text()))
      date = {first_year, read->date.month, read->date.day};
  }
  if (!is_valid(date, Calendar::no_leap)) {
    given.fail(fmt::format(
        R"(found {}, but it must be a date such as 2010-06-15, or "06-15" for every year. No year has 29 February.)",
        spell(given)));
  }
  return date;
}

/// The days of the run on which a table's events take place.
std::vector<int> read_event_days(const Setting& table, const Years& years, const Notes& notes) {
  const Setting* every = table.find("every");
  std::vector<int> days;
  for (const Setting& given : table.at("date").items()) {
    const CalendarDate date = read_event_date(given, years.first);
    const int interval = every != nullptr ? every->integer(1, 100) : given.is<std::string>() ? 1 : latest_year + 1;
    const std::size_t before = days.size();
    for (int year = date.year; year <= years.last(); year += interval) {
      if (year >= years.first) days.push_back((year - years.first) * days_per_year + day_of_year(date.month, date.day));
    }
    if (days.size() == before) {
      notes(fmt::format("{}: {} is outside the years of the run, so it has no effect.", given.place(), spell(given)));
    }
  }
  return days;
}

}  // namespace

void read_management(const Setting& section, Setup& setup, const Notes& notes) {
  constexpr std::array works{Work::planting, Work::mowing, Work::harvest, Work::tillage};
  Words names;
  for (const Work work : works) names.emplace_back(name_of(work));
  section.allow_only(names);

  for (const Work work : works) {
    const Setting* tables = section.find(name_of(work));
    int number = 0;
    for (const Setting& table : tables != nullptr ? tables->items() : std::span<const Setting>()) {
      const bool plants = work == Work::planting;
      EventInputs event{work, ++number};
      read_keys(table, keys_of(event), {plants ? Words{"date", "every", "crop"} : Words{"date", "every"}});
      event.days = read_event_days(table, setup.years, notes);
      if (plants) event.crop = crop_named(table, setup.inputs.crops);
      setup.inputs.events.push_back(event);
    }
  }
}

}  // namespace manyleaf::agroc
