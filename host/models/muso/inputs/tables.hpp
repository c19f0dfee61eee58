#pragma once

// Every value of MuSo's input files, in the files' order, with its name, unit, range and meaning.

#include <cstddef>
#include <string_view>
#include <vector>

#include "host/design/table/keys.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// A part of a file. Each key is a line.
struct Section {
  std::string_view title;
  Keys keys;
  std::string_view column_titles{};  ///< a further line of heading, if the file has one

  /// In a plant or soil file, where a rule stands above the title.
  int heading_lines() const { return column_titles.empty() ? 2 : 3; }
};

using Layout = std::vector<Section>;

/// The keys of all sections, in order.
Keys flatten(Layout layout);
/// Whether two tables of one kind hold the same numbers.
bool same_values(const Keys& one, const Keys& other);

Layout layout_of(Plant& plant);
Layout layout_of(Soil& soil);
Keys keys_of(Plant& plant);
Keys keys_of(Soil& soil);

// The parts of an ini file.
Keys period_keys(Run& run);
Key last_year_key(Run& run);
Key spinup_cycles_key(Run& run);
Key co2_key(Run& run);
Key deposition_key(Run& run);
Keys keys_of(Site& site);
Keys keys_of(Canopy& canopy);
Keys keys_of(AirFactors& factors);
Keys keys_of(Switches& switches);
Keys water_keys(InitialState& initial);
Keys pool_keys(InitialState& initial);
Keys keys_of(InitialState& initial);
Keys keys_of(ClimateChange& climate);
Keys keys_of(ConditionalManagement& conditional);

// The columns of the event files. A planting's last column, its plant file, is not among them.
Keys keys_of(Planting& event);
Keys keys_of(Thinning& event);
Keys keys_of(Mowing& event);
Keys keys_of(Grazing& event);
Keys keys_of(Harvest& event);
Keys keys_of(Ploughing& event);
Keys keys_of(Fertilising& event);
Keys keys_of(Irrigation& event);

struct EventNames {
  std::string_view name;
  std::string_view heading;  ///< in the management file
  std::string_view extension;
};

inline constexpr int event_kind_count = 8;

/// Calls `visit(kind, list)` with a pointer to each list of events in Management, in the management file's order.
template <class Visit>
void for_each_event_kind(const Visit& visit) {
  visit(EventNames{"planting", "PLANTING", "plt"}, &Management::plantings);
  visit(EventNames{"thinning", "THINNING", "thn"}, &Management::thinnings);
  visit(EventNames{"mowing", "MOWING", "mow"}, &Management::mowings);
  visit(EventNames{"grazing", "GRAZING", "grz"}, &Management::grazings);
  visit(EventNames{"harvest", "HARVESTING", "hrv"}, &Management::harvests);
  visit(EventNames{"ploughing", "PLOUGHING", "plg"}, &Management::ploughings);
  visit(EventNames{"fertilising", "FERTILIZING", "frz"}, &Management::fertilisings);
  visit(EventNames{"irrigation", "IRRIGATING", "irg"}, &Management::irrigations);
}

/// The events of one kind, for code that treats all kinds alike.
struct EventTable {
  struct Row {
    Keys keys;  ///< the first is the day
    std::size_t line;
  };

  EventNames kind;
  std::vector<Row> rows;
};

std::vector<EventTable> event_tables(Management& management);

}  // namespace manyleaf::muso
