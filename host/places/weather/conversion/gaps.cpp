#include "host/places/weather/conversion/gaps.hpp"

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "host/base/calendar.hpp"

namespace manyleaf {
namespace {

/// The nearest value that lies a whole number of strides away, the earlier of two.
std::optional<double> nearest_value(std::span<const double> series, std::size_t index, std::size_t stride) {
  for (std::size_t distance = stride; distance < series.size(); distance += stride) {
    if (distance <= index && !std::isnan(series[index - distance])) return series[index - distance];
    if (index + distance < series.size() && !std::isnan(series[index + distance])) return series[index + distance];
  }
  return std::nullopt;
}

/// `beside` is the gap's length, rounded up to whole days.
double borrowed_value(std::span<const double> series, std::size_t index, std::size_t day, std::size_t beside) {
  for (const std::size_t stride : {day * days_per_year, beside, day}) {
    if (const auto value = nearest_value(series, index, stride)) return *value;
  }
  return nearest_value(series, index, 1).value();
}

}  // namespace

void fill_gaps(std::span<double> series, int steps_per_day, ShortGaps short_gaps) {
  const std::vector<double> known(series.begin(), series.end());
  const auto day = static_cast<std::size_t>(steps_per_day);
  const std::size_t longest_short = day == 1 ? 3 : day / 12;
  for (std::size_t start = 0, end = 0; start < known.size(); start = ++end) {
    while (end < known.size() && std::isnan(known[end])) ++end;
    const std::size_t length = end - start;
    const bool is_short = length <= longest_short && start > 0 && end < known.size();
    for (std::size_t i = start; i < end; ++i) {
      if (!is_short) {
        series[i] = borrowed_value(known, i, day, (length + day - 1) / day * day);
      } else if (short_gaps == ShortGaps::zero) {
        series[i] = 0;
      } else {
        series[i] = std::lerp(known[start - 1], known[end],
                              static_cast<double>(i - start + 1) / static_cast<double>(length + 1));
      }
    }
  }
}

}  // namespace manyleaf
