#pragma once

#include <memory>
#include <vector>

#include "host/engine/simulation.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// Where an ensemble's members lie, and so which years it reports.
enum class Placing {
  site,           ///< on the set-up's side of the equator, with MuSo's own years
  calendar_site,  ///< on either side, with calendar years
  grid,           ///< the same, and each brings its weather, from which its site's climate follows
};

/// Biome-BGCMuSo 6.2 for one set-up, or for several that share their years and methods. With several, members choose
/// among them by the parameter `setup`, from 0, and the other parameters are those of the first.
std::unique_ptr<Simulation> make_simulation(std::vector<Setup> setups, Placing placing = Placing::site);

/// Sets the site's mean temperature and its yearly range from the weather of the run's years.
void estimate_site_climate(Run& run);

/// In the order of muso::Status.
const Words& status_names();

}  // namespace manyleaf::muso
