#pragma once

#include <span>

namespace manyleaf {

enum class ShortGaps { interpolate, zero };

/// Replaces each NaN of a series that has 365 days a year and at least one value.
///
/// A gap of up to three days, or two hours in finer steps, is bridged by a straight line or by zeros. A longer one is
/// copied from the same dates of the nearest year that has them, and failing that from the days beside it, so that it
/// keeps the weather's variability.
void fill_gaps(std::span<double> series, int steps_per_day, ShortGaps short_gaps);

}  // namespace manyleaf
