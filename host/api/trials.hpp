#pragma once

#include "host/engine/backend.hpp"
#include "host/models/model.hpp"

namespace manyleaf {

/// The short form of `verify`, for one model: throws if the back end is a GPU that disagrees with the reference.
/// Drivers and cards differ from one machine to the next in ways that the project's tests cannot cover.
void check_gpu(Backend& backend, const Model& model);

}  // namespace manyleaf
