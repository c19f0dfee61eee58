#pragma once

#include <cstddef>
#include <functional>

namespace manyleaf {

/// The cores that this process may use.
int available_threads();

/// Calls `work(index, thread)` for each index below `count`; threads take the indices in order as they fall idle.
/// The first exception ends the loop and is thrown again here.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t, int)>& work);

}  // namespace manyleaf
