#pragma once

#include <algorithm>

#include "host/base/calendar.hpp"

namespace manyleaf {

inline constexpr int earliest_year = 1;
inline constexpr int latest_year = 9999;

/// Consecutive calendar years.
struct Years {
  int first = 0;
  int count = 0;
  int lacking_days = 0;  ///< at the end of the last year, where the weather has ended and the run stops before them

  int last() const { return first + count - 1; }
  /// Without a last year that lacks days, unless it is the only one.
  Years whole() const { return {first, lacking_days > 0 && count > 1 ? count - 1 : count}; }
  bool covers(const Years& other) const { return first <= other.first && other.last() <= last(); }
  /// From the start of the earlier to the end of the later.
  Years joined(const Years& other) const {
    const int start = std::min(first, other.first);
    return {start, std::max(last(), other.last()) - start + 1};
  }
};

}  // namespace manyleaf
