#pragma once

// A batch as it is kept in a checkpoint and sent between ranks: all but its members' values and places.

#include <string>
#include <string_view>

#include "host/runner/sink.hpp"

namespace manyleaf {

/// With `daily_singles`, daily values are rounded to floats.
std::string to_bytes(const Batch& batch, bool daily_singles);
/// Throws std::runtime_error if the bytes end early or make no batch.
Batch batch_from(std::string_view bytes);

}  // namespace manyleaf
