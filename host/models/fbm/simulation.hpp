#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "host/engine/simulation.hpp"
#include "host/models/fbm/keys.hpp"
#include "host/models/fbm/spinup.hpp"
#include "host/models/setups.hpp"

namespace manyleaf::fbm {

/// All of an experiment that concerns the model.
struct Plan {
  std::vector<Setup> setups;  ///< complete, and without faults
  Methods methods;
  Years years;
  Years cycle;  ///< whose weather the run takes: its own years, or the first alone if all are alike
  std::optional<Spinup> spinup;
  std::shared_ptr<const DailyWeather> weather;  ///< null on a grid, whose members bring theirs

  Years weather_years() const { return spinup ? cycle.joined(spinup->years) : cycle; }
};

std::unique_ptr<Simulation> make_simulation(Plan plan);

}  // namespace manyleaf::fbm
