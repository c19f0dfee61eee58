#include "host/models/muso/inputs/variation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "host/base/calendar.hpp"
#include "host/formats/text.hpp"
#include "host/models/muso/inputs/catalogue.hpp"
#include "host/models/muso/inputs/tables.hpp"

namespace manyleaf::muso {
namespace {

using Effect = Control::Effect;

constexpr std::string_view spinup_prefix = "spinup_";

/// Where a table's values come from, and how their parameters are named.
struct Origin {
  std::string prefix;
  const Source* source = nullptr;
  std::string_view element{};  ///< what the values of a row stand for
  bool indexed = false;        ///< parameters.csv knows them by their lines
};

std::string place_text(const std::filesystem::path& file, std::size_t line) {
  return line == 0 ? "" : fmt::format("{}:{}", file.filename().string(), line);
}

/// Adds the parameters of a table. `twins` are the tables of all records that are to keep the same values.
void add_table(Controls& controls, std::span<const Keys> twins, const Origin& origin,
               const std::map<std::string_view, std::size_t>& usual_lines = {}) {
  for (std::size_t number = 0; number < twins.front().size(); ++number) {
    const Key& key = twins.front()[number];
    const auto targets = [&](std::size_t first, std::size_t count) {
      std::vector<double*> found;
      for (const Keys& twin : twins) {
        for (const Slot& slot : std::span(twin[number].values).subspan(first, count)) found.push_back(slot.real());
      }
      return found;
    };
    const std::size_t line = origin.source != nullptr ? origin.source->line_of(key.name) : 0;
    const std::string place = origin.source != nullptr ? place_text(origin.source->path, line) : "";
    const bool is_row = key.values.size() > 1;
    if (is_row) {
      controls.emplace_back(key, origin.prefix + std::string(key.name),
                            fmt::format("{}, in every {}", key.meaning, origin.element), place, Effect::sets_all,
                            targets(0, key.values.size()));
    }
    for (std::size_t index = 0; index < key.values.size(); ++index) {
      std::string meaning(key.meaning);
      if (is_row) meaning += fmt::format(", in {} {}", origin.element, index + 1);
      Control& control = controls.emplace_back(key, origin.prefix + key.name_of(index), std::move(meaning), place,
                                               Effect::sets_one, targets(index, 1));
      if (origin.indexed) {
        control.parameter.file_line = static_cast<int>(line != 0 ? line : usual_lines.at(key.name));
        control.parameter.file_column = static_cast<int>(index);
      }
    }
  }
}

/// The lines of a plant file that has no blank ones.
std::map<std::string_view, std::size_t> usual_plant_lines() {
  Plant plant;
  std::map<std::string_view, std::size_t> lines;
  std::size_t line = 1;
  for (const Section& section : layout_of(plant)) {
    line += section.heading_lines();
    for (const Key& key : section.keys) lines[key.name] = ++line;
  }
  return lines;
}

/// A file's stem as the start of a name that is valid in NetCDF and TOML, and that no other file has taken.
std::string prefix_for(const std::string& file, std::string_view kind, std::set<std::string>& taken) {
  std::string stem = lower_case(std::filesystem::path(file.substr(file.find_last_of('\\') + 1)).stem().string());
  stem = plain_name(stem);
  if (stem.empty() || !is_ascii_letter(stem[0])) stem.insert(0, kind);
  std::string prefix = stem + "_";
  for (int number = 2; !taken.insert(prefix).second; ++number) prefix = fmt::format("{}{}_", stem, number);
  return prefix;
}

template <class Record>
bool same_origin(const Record& one, const Record& other) {
  if (one.source && other.source) return same_file(one.source->path, other.source->path);
  return !one.source && !other.source && one.file == other.file;
}

/// Adds the parameters of plants or soils, once for all that come from one file. The first has the plain names.
template <class Record>
void add_records(Controls& controls, std::vector<Record*> records, std::string_view kind, std::string_view element) {
  std::set<std::string> prefixes;
  for (bool first = true; !records.empty(); first = false) {
    Record& leader = *records.front();
    const Keys keys = keys_of(leader);
    std::vector<Keys> twins;
    std::erase_if(records, [&](Record* record) {
      Keys other = keys_of(*record);
      if (record != &leader && !(same_origin(leader, *record) && same_values(keys, other))) return false;
      twins.push_back(std::move(other));
      return true;
    });
    const bool indexed = first && kind == "plant";
    const Origin origin{first ? "" : prefix_for(leader.file, kind, prefixes), leader.source.get(), element, indexed};
    add_table(controls, twins, origin, indexed ? usual_plant_lines() : std::map<std::string_view, std::size_t>{});
  }
}

const Source* ini_source(const Run& run) {
  return run.sources ? &run.sources->ini : nullptr;
}

/// What each ini file sets for its own run alone.
void add_forcing(Controls& controls, Run& run, std::string_view prefix) {
  Keys keys = joined({keys_of(run.climate), keys_of(run.management.conditional)});
  if (run.spinup || !run.co2_by_year) keys.push_back(co2_key(run));
  if (run.spinup || !run.deposition_by_year) keys.push_back(deposition_key(run));
  add_table(controls, {&keys, 1}, {std::string(prefix), ini_source(run)});
}

std::filesystem::path event_file(const Run& run, std::string_view kind) {
  return run.sources && run.sources->event_files.contains(kind) ? run.sources->event_files.at(kind) : "";
}

/// Adds the parameters of one kind of event. `twins` are the spin-up's events from the same file, if any.
void add_events(Controls& controls, const EventTable& table, std::span<const EventTable::Row> twins,
                std::string_view prefix, const std::filesystem::path& file) {
  if (table.rows.empty()) return;
  const std::string kind = fmt::format("{}{}", prefix, table.kind.name);
  const Keys& columns = table.rows.front().keys;
  const bool has_end = columns[1].range.kind == Range::Kind::date;

  const auto add_columns = [&](const std::vector<const EventTable::Row*>& rows, const std::string& suffix,
                               const std::string& scope) {
    const auto targets = [&](std::size_t first, std::size_t count) {
      std::vector<double*> found;
      for (const auto* row : rows) {
        for (const Key& key : std::span(row->keys).subspan(first, count)) found.push_back(key.values[0].real());
      }
      return found;
    };
    const std::string place = place_text(file, rows.front()->line);
    const auto add = [&](std::string_view name, std::size_t column, std::size_t count, std::string_view meaning) {
      const Effect sets = suffix.empty() ? Effect::sets_all : Effect::sets_one;
      const Key days{name, {}, "d", range::whole(-days_per_year, days_per_year)};
      const bool is_date = columns[column].range.kind == Range::Kind::date;
      controls.emplace_back(is_date ? days : columns[column], fmt::format("{}_{}{}", kind, name, suffix),
                            fmt::format("{}, in {}", meaning, scope), place, is_date ? Effect::shifts : sets,
                            targets(column, count));
    };
    add("shift", 0, has_end ? 2 : 1, "days by which the date moves");
    if (has_end) add("extension", 1, 1, "days by which the end moves besides");
    for (std::size_t column = has_end ? 2 : 1; column < columns.size(); ++column) {
      if (columns[column].values[0].word() == nullptr) add(columns[column].name, column, 1, columns[column].meaning);
    }
  };

  std::vector<const EventTable::Row*> all;
  all.reserve(table.rows.size() + twins.size());
  for (const auto& row : table.rows) all.push_back(&row);
  for (const auto& row : twins) all.push_back(&row);
  add_columns(all, "", fmt::format("every {}", table.kind.name));

  const auto identity = [](const EventTable::Row& row) { return std::pair(row.keys[0].values[0].number(), row.line); };
  std::map<std::pair<double, std::size_t>, const EventTable::Row*> twin_of;
  for (const auto& row : twins) twin_of.emplace(identity(row), &row);
  for (std::size_t event = 0; event < table.rows.size(); ++event) {
    const auto& row = table.rows[event];
    std::vector rows{&row};
    if (const auto twin = twin_of.extract(identity(row))) rows.push_back(twin.mapped());
    add_columns(rows, fmt::format("_{}", event + 1),
                fmt::format("the {} of {}", table.kind.name, date_text(identity(row).first)));
  }
}

void add_management(Controls& controls, Setup& setup) {
  const auto tables = event_tables(setup.normal.management);
  const auto earlier = setup.spinup ? event_tables(setup.spinup->management) : std::vector<EventTable>{};
  for (std::size_t kind = 0; kind < tables.size(); ++kind) {
    const auto file = event_file(setup.normal, tables[kind].kind.name);
    if (!setup.spinup) {
      add_events(controls, tables[kind], {}, "", file);
      continue;
    }
    const auto earlier_file = event_file(*setup.spinup, tables[kind].kind.name);
    const bool shared = !tables[kind].rows.empty() && same_file(file, earlier_file);
    add_events(controls, tables[kind], shared ? std::span(earlier[kind].rows) : std::span<const EventTable::Row>{}, "",
               file);
    if (!shared) add_events(controls, earlier[kind], {}, spinup_prefix, earlier_file);
  }
}

/// Narrows the parameter of a value to that value. It is for a method, which all members of a batch must share.
void hold_still(Controls& controls, const double& value) {
  for (Control& control : controls) {
    if (std::ranges::count(control.targets, &value) == 0) continue;
    control.parameter.lowest = control.parameter.highest = control.range.lowest = control.range.highest = value;
  }
}

}  // namespace

Controls controls_of(Setup& setup) {
  std::vector<Plant*> plants;
  std::vector<Soil*> soils;
  std::vector<Keys> sites, canopies;
  const std::vector<Run*> runs = runs_of(setup);
  for (Run* run : runs) {
    for (Plant& plant : run->plants) plants.push_back(&plant);
    soils.push_back(&run->soil);
    sites.push_back(keys_of(run->site));
    if (run->canopy) canopies.push_back(keys_of(*run->canopy));
  }

  Controls controls;
  add_records(controls, plants, "plant", "phase");
  add_records(controls, soils, "soil", "layer");
  add_table(controls, sites, {"", ini_source(setup.normal)});
  if (!canopies.empty()) add_table(controls, canopies, {});
  add_forcing(controls, setup.normal, "");
  if (setup.spinup) add_forcing(controls, *setup.spinup, spinup_prefix);
  if (Run& first = *runs.back(); !first.start) {
    const Keys initial = keys_of(first.initial);
    add_table(controls, {&initial, 1}, {"", ini_source(first), "layer"});
  }
  add_management(controls, setup);
  for (Run* run : runs) {
    const Keys factors = keys_of(run->factors);
    add_table(controls, {&factors, 1}, {std::string(run->spinup ? spinup_prefix : "")});
    if (run->water_table) hold_still(controls, run->soil.groundwater_method);
  }
  return controls;
}

ParameterSpace parameter_space(Setup setup) {
  Catalogue values;
  for (Run* run : runs_of(setup)) std::ranges::move(catalogue_of(*run), std::back_inserter(values));
  return parameter_space(controls_of(setup), constraints_of(setup), values);
}

Memory memory_of(Setup& setup) {
  Memory memory{bytes_in(std::span(&setup, 1))};
  Bytes* next = &memory[1];
  const auto add = [&](Run& run) {
    *next++ = bytes_in(run.plants);
    for_each_event_kind([&](const EventNames&, auto list) { *next++ = bytes_in(run.management.*list); });
  };
  add(setup.normal);
  if (setup.spinup) add(*setup.spinup);
  return memory;
}

}  // namespace manyleaf::muso
