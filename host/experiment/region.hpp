#pragma once

// The sections `grid` and `maps`, and a grid's `weather`; docs/grids.md describes them.

#include <memory>

#include "host/experiment/experiment.hpp"
#include "host/places/grid/weather.hpp"

namespace manyleaf {

/// Opens the weather's files, and adds them to the experiment's. `until` is as read_until gives it.
std::unique_ptr<GridWeather> open_grid_weather(const Setting& weather, std::optional<int> until, Experiment& experiment,
                                               const Notes& notes);

/// A parameter's value at each cell, in its unit, from an entry like those of [maps]. It adds the file to the
/// experiment's.
MapValues read_parameter_map(const Setting& entry, const Parameter& parameter, const Grid& grid,
                             Experiment& experiment);

/// Finds the cells and reads their maps, once the experiment has its model's inputs, simulation and design.
std::shared_ptr<const Region> read_region(const Setting& settings, std::unique_ptr<GridWeather> weather,
                                          Experiment& experiment, const Notes& notes);

}  // namespace manyleaf
