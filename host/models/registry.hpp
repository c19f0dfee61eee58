#pragma once

#include <span>

#include "host/models/model.hpp"

namespace manyleaf {

/// Every model. Files given without an experiment belong to the first.
std::span<const Model> models();

/// Throws InputError, with the nearest name, if there is no such model.
const Model& model_named(const Setting& name);

}  // namespace manyleaf
