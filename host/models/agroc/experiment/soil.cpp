#include <fmt/core.h>

#include <algorithm>

#include "host/models/agroc/experiment/sections.hpp"
#include "host/models/agroc/prepare/record.hpp"

namespace manyleaf::agroc {
namespace {

std::vector<double> read_depths(const Setting& list, double shallowest, int fewest, int most) {
  constexpr double deepest = 5000, closest = 0.01;  // [cm]
  if (std::ssize(list.items()) < fewest || std::ssize(list.items()) > most) {
    list.fail(fmt::format("found {} depths, but there must be {} to {}.", list.items().size(), fewest, most));
  }
  std::vector<double> depths;
  for (const Setting& item : list.items()) {
    const double depth = read_number(item, "a depth", {shallowest, deepest}, "cm");
    if (!depths.empty() && depth < depths.back() + closest) {
      item.fail(fmt::format("{:g} follows {:g}, but each depth must be at least {} cm below the one before.", depth,
                            depths.back(), closest));
    }
    depths.push_back(depth);
  }
  return depths;
}

/// A preset's, and then the section's. Another number of horizons starts them anew.
void read_soil_values(const Setting& table, Setup& setup) {
  constexpr double thinnest = 2;  // [cm]
  if (table.find("horizons") != nullptr || setup.horizon_ends.empty()) {
    setup.horizon_ends = read_depths(table.at("horizons"), thinnest, 1, max_horizons);
  }
  auto& horizons = setup.inputs.horizons;
  if (horizons.size() != setup.horizon_ends.size()) horizons.assign(setup.horizon_ends.size(), {});
  read_keys(table, joined({keys_of(horizons), keys_of(setup.inputs.soil)}),
            {{"preset", "horizons", "nodes", "output_depths", "bottom", "diffusion"}});
  table.require(unset_names(keys_of(horizons)));
  if (const Setting* bottom = table.find("bottom"))
    setup.free_drainage = bottom->choice({"free_drainage", "head"}) == 0;
  if (const Setting* diffusion = table.find("diffusion")) {
    setup.has_macropores = diffusion->choice({"millington_quirk", "macropores"}) == 1;
  }
}

void read_nodes(const Setting& section, Setup& setup) {
  constexpr int usual = 24, fewest = 3;
  const double bottom = setup.horizon_ends.back();
  const Setting* given = section.find("nodes");
  if (given != nullptr && given->is<Setting::List>()) {
    setup.nodes = read_depths(*given, 0, fewest, max_nodes);
    if (setup.nodes.front() != 0 || setup.nodes.back() != bottom) {
      given->fail(fmt::format("the nodes must run from 0 to the bottom of the last horizon, at {:g} cm.", bottom));
    }
  } else {
    setup.nodes = graded_nodes(given != nullptr ? given->integer(fewest, max_nodes) : usual, bottom);
  }
  const std::vector<Cell> cells = cells_around(setup.nodes, setup.horizon_ends);
  for (int horizon = 0; horizon < std::ssize(setup.horizon_ends); ++horizon) {
    if (std::ranges::count(cells, horizon, &Cell::horizon) > 0) continue;
    (given != nullptr ? *given : section)
        .fail(fmt::format("no node lies in horizon {}. Give more `nodes`, or list their depths.", horizon + 1));
  }
}

void read_output_depths(const Setting& section, Setup& setup) {
  const auto bottom = static_cast<int>(setup.horizon_ends.back());
  std::vector<int>& depths = setup.output_depths;
  if (const Setting* given = section.find("output_depths")) {
    for (const Setting& item : given->items()) depths.push_back(item.integer(0, bottom));
  } else {
    depths = {0, 5, 10, 20, 30, 40, 60, 80, 100, 150, 200};
    std::erase_if(depths, [&](int depth) { return depth > bottom; });
  }
  std::ranges::sort(depths);
  depths.erase(std::ranges::unique(depths).begin(), depths.end());
}

}  // namespace

void read_soil(const Setting& section, Setup& setup) {
  if (section.find("preset") != nullptr) {
    read_soil_values(preset_of(section, "soil"), setup);
  } else if (section.find("horizons") == nullptr) {
    section.fail("give a `preset`, or `horizons` and their values. `manyleaf list presets` shows the presets.");
  }
  read_soil_values(section, setup);
  SoilInputs& soil = setup.inputs.soil;
  if (setup.free_drainage) refuse_idle_keys(section, bottom_keys(soil), R"(bottom = "head")");
  if (!setup.has_macropores) refuse_idle_keys(section, macropore_keys(soil), R"(diffusion = "macropores")");
  read_nodes(section, setup);
  read_output_depths(section, setup);
}

}  // namespace manyleaf::agroc
