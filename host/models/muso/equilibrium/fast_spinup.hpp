#pragma once

#include <span>
#include <string>
#include <vector>

#include "host/models/muso/spinup.hpp"

namespace manyleaf::muso {

/// "none", "equilibrium", and then the reasons for finding none.
std::span<const std::string> fast_spinup_outcomes();

/// Starts each member from the solution of Wang's tiers, then alternates short runs with solving its slow pools for
/// the mean rates of the last run, until they stand still. Returns the members that found no equilibrium; those have
/// an outcome and their years, but nothing to pass on.
std::vector<std::size_t> seek_equilibrium(std::span<const Run* const> runs, std::span<Start> starts, Stands& stands,
                                          const Advance& advance);

}  // namespace manyleaf::muso
