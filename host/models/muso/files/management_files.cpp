#include "host/models/muso/files/management_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/models/muso/files/parameter_files.hpp"
#include "host/models/muso/files/versions.hpp"

namespace manyleaf::muso {
namespace {

constexpr std::size_t max_events_of_a_kind = 10'000;

std::size_t plant_index(const std::filesystem::path& path, const std::string& name, Run& run, const Notes& notes) {
  const auto known = std::ranges::find_if(run.plants, [&](const Plant& p) { return same_file(p.source->path, path); });
  if (known != run.plants.end()) return static_cast<std::size_t>(known - run.plants.begin());
  run.plants.push_back(load_plant(path, name, notes));
  return run.plants.size() - 1;
}

void skip_event_titles(Form& form) {
  const Word title = form.take_line("its line of column titles");
  if (starts_as_number(title.text)) {
    form.note(title.line, "the first line is taken for column titles, as in MuSo, so an event on it is ignored.");
  }
}

template <class Event>
void load_events(Form& form, std::vector<Event>& events, Finder& finder, Run& run, const Notes& notes) {
  skip_event_titles(form);
  while (form.has_dated_line()) {
    Event event;
    std::string plant_file;
    Cells cells;
    form.find_columns(columns_of(event, plant_file), cells);
    fill(cells);
    event.line = cells.front().word.line;

    if (!run.includes(event.day)) continue;
    if (events.size() == max_events_of_a_kind) {
      form.file().fail(event.line, fmt::format("a run may have {} events of a kind at most.", max_events_of_a_kind));
    }
    if (!events.empty() && event.day <= events.back().day) {
      form.note(event.line,
                "this event is not later than the one above. manyleaf carries it out, but the original "
                "MuSo skips it and all below it.");
    }
    if constexpr (std::is_same_v<Event, Planting>) {
      event.plant = plant_index(finder.named(plant_file, form.file(), event.line), plant_file, run, notes);
    }
    events.push_back(std::move(event));
  }
  if (events.empty() && !run.spinup) form.note(1, "none of these events falls in the run's years.");
}

}  // namespace

Layout layout_of(ManagementFile& file) {
  Layout layout;
  for_each_event_kind([&](const EventNames& kind, auto) {
    ManagementFile::Choice& choice = file.kinds.at(layout.size());
    layout.push_back({kind.heading,
                      {{kind.heading, {choice.on}, "1", range::flag, "1 to take events from the file below"},
                       {kind.name, {choice.file}, "1", range::any_value, "the file of events"}}});
  });
  return layout;
}

Cells find_management(Form& form, ManagementFile& file) {
  refuse_foreign_management(form);
  const Layout layout = layout_of(file);
  Cells cells;
  form.skip_headings(1);
  for (const Section& section : layout) {
    form.skip_headings(1);
    const Word title = form.take_line(section.title);
    if (title.text != section.title && std::ranges::count(layout, title.text, &Section::title) > 0) {
      form.file().fail(title.line, fmt::format("{} should stand here, not {}: the sections are read by position.",
                                               section.title, title.text));
    }
    form.find_lines(section.keys, cells);
  }
  return cells;
}

void load_management(const std::filesystem::path& path, Finder& finder, Run& run, RunSources& sources,
                     const Notes& notes) {
  Form form(path, notes);
  ManagementFile file;
  const Cells cells = find_management(form, file);
  fill(cells);
  const Source source = source_of(form, cells);

  const auto* choice = file.kinds.data();
  for_each_event_kind([&](const EventNames& kind, auto list) {
    const auto& [on, name] = *choice++;
    if (on == 0) return;
    Form events(finder.named(name, form.file(), source.line_of(kind.name)), notes);
    sources.event_files[kind.name] = events.file().path();
    load_events(events, run.management.*list, finder, run, notes);
  });
}

}  // namespace manyleaf::muso
