#pragma once

// The experiments of configs/, which are built into the program.

#include <string_view>
#include <vector>

#include "host/formats/setting.hpp"

namespace manyleaf {

/// The examples' names, with the one to begin with first.
Words built_in_examples();
/// An example's text. Throws InputError, with the nearest name, if there is none.
std::string_view built_in_example(std::string_view name);

/// The experiments on which back ends are compared.
std::vector<Setting> built_in_trials();

}  // namespace manyleaf
