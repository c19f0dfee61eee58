#pragma once

// The [[observations]] of an experiment; docs/observations.md describes them.

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "host/formats/setting.hpp"
#include "host/places/observations/windows.hpp"

namespace manyleaf {

/// Observations of one output, on a simulation's time axis and in its unit.
struct Observed {
  std::size_t output = 0;
  std::string unit;  ///< the output's, but for a flux's yearly sums
  std::vector<std::filesystem::path>
      files;           ///< none if the values are still to be made by the model, as in a twin experiment
  std::string source;  ///< the file and column, for people
  Setting entry;       ///< which gave it, for messages
  Target::Statistic statistic = Target::Statistic::mean;
  ErrorModel errors;
  double weight = 1;
  Windows windows;  ///< of a site; on a grid, the steps that all cells share, without values
  std::function<Windows(std::size_t)> of_cell;  ///< of gridded files

  /// A cell's, which may all be gaps; a site is cell 0. Gridded files are read by tiles, so cells are best asked for in
  /// their order. Safe to call from any thread.
  Windows at(std::size_t cell) const { return of_cell ? of_cell(cell) : windows; }
};

/// One for each output of each entry. The notes say what was read and left out. With a grid, the files
/// must be gridded. Throws InputError.
std::vector<Observed> read_observations(const Setting& experiment, std::span<const Output> outputs,
                                        const TimeAxis& time, const Notes& notes, const Grid* grid = nullptr);

/// Days of a simulation from `first` up to `end`, which may reach beyond it.
struct Days {
  int first = 0, end = 0;
  int every = 0;  ///< if not 0, they come again after so many days

  /// Whether all the steps lie within them, and whether any does.
  bool holds(Steps steps, int per_day) const;
  bool touches(Steps steps, int per_day) const;
};

/// From a year, from a list of the first and last year or date, or from `{ days = 7, every = 21 }`.
Days read_days(const Setting& period, const TimeAxis& time);

}  // namespace manyleaf
