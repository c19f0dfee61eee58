#include "host/results/quantiles.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <random>
#include <utility>

#include "host/base/parallel.hpp"

namespace manyleaf {
namespace {

/// 1024 members, which is a balanced set of Sobol points; in a long run fewer, to bound the memory.
std::size_t subsample_size(std::size_t values_per_member) {
  constexpr std::size_t most_bytes = std::size_t{256} << 20;
  const std::size_t fitting = most_bytes / sizeof(float) / std::max<std::size_t>(values_per_member, 1);
  return std::bit_floor(std::clamp<std::size_t>(fitting, 64, 1024));
}

/// One member from each of `size` equal stretches. A fixed step would fall in with the period of a sweep.
std::vector<std::size_t> spread_over(std::size_t members, std::size_t size) {
  std::mt19937_64 random;
  std::vector<std::size_t> chosen(size);
  for (std::size_t stretch = 0; stretch < size; ++stretch) {
    const std::size_t begin = stretch * members / size;
    const std::size_t end = (stretch + 1) * members / size;
    chosen[stretch] = begin + random() % (end - begin);
  }
  return chosen;
}

/// One member's values on consecutive days.
using DayStretch = std::array<float, 16>;

void order_each_day(DayStretch& low, DayStretch& high) {
  const DayStretch first = low;
  const DayStretch second = high;
  for (std::size_t day = 0; day < first.size(); ++day) low[day] = first[day] < second[day] ? first[day] : second[day];
  for (std::size_t day = 0; day < first.size(); ++day) high[day] = first[day] > second[day] ? first[day] : second[day];
}

/// Sorts each day across the members by Batcher's merge exchange. Its steps do not depend on the values, so vector
/// instructions sort the days side by side.
void sort_each_day(std::vector<DayStretch>& members) {
  const std::size_t half = std::bit_ceil(members.size()) / 2;
  for (std::size_t bit = half; bit > 0; bit /= 2) {
    const auto exchange = [&](std::size_t distance, std::size_t wanted) {
      for (std::size_t low = 0; low + distance < members.size(); ++low) {
        if ((low & bit) == wanted) order_each_day(members[low], members[low + distance]);
      }
    };
    exchange(bit, 0);
    for (std::size_t span = half; span > bit; span /= 2) exchange(span - bit, bit);
  }
}

float quantile_of(const std::vector<DayStretch>& sorted, std::size_t day, double level) {
  const double place = level * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const std::size_t above = std::min(below + 1, sorted.size() - 1);
  return static_cast<float>(std::lerp(double{sorted[below][day]}, double{sorted[above][day]}, place - below));
}

}  // namespace

DailyQuantiles::DailyQuantiles(std::vector<std::size_t> outputs, std::size_t days, const Design& design)
    : outputs_(std::move(outputs)), days_(days), values_(outputs_.size()) {
  const std::size_t size = std::min(design.size(), subsample_size(days * outputs_.size()));
  subsample_ = spread_over(design.starts_fairly() ? size : design.size(), size);
  for (auto& values : values_) values.reserve(size * days);
}

std::span<const std::size_t> DailyQuantiles::subsample_within(std::size_t first, std::size_t count) const {
  return {std::ranges::lower_bound(subsample_, first), std::ranges::lower_bound(subsample_, first + count)};
}

std::vector<Series> DailyQuantiles::wants(std::size_t first, std::size_t count) const {
  return subsample_within(first, count).empty() ? std::vector<Series>() : series_of(outputs_, Period::day);
}

void DailyQuantiles::take(const Batch& batch) {
  for (const std::size_t member : subsample_within(batch.first, batch.members.count)) {
    if (batch.results.status[member - batch.first] != 0) continue;
    for (std::size_t which = 0; which < outputs_.size(); ++which) {
      const auto days = batch.of(member - batch.first, {outputs_[which], Period::day});
      values_[which].insert(values_[which].end(), days.begin(), days.end());
    }
  }
}

std::vector<float> DailyQuantiles::compute(std::size_t which, int threads) const {
  const std::vector<float>& values = values_[which];
  std::vector<float> quantiles(days_ * levels.size(), std::numeric_limits<float>::quiet_NaN());
  if (values.empty()) return quantiles;

  constexpr std::size_t stretch = std::tuple_size_v<DayStretch>;
  parallel_for((days_ + stretch - 1) / stretch, threads, [&](std::size_t index, int) {
    const std::size_t first = index * stretch;
    const std::size_t count = std::min(stretch, days_ - first);
    std::vector<DayStretch> members(values.size() / days_);
    for (std::size_t member = 0; member < members.size(); ++member) {
      std::copy_n(&values[member * days_ + first], count, members[member].begin());
    }
    sort_each_day(members);
    for (std::size_t day = 0; day < count; ++day) {
      std::ranges::transform(levels, &quantiles[(first + day) * levels.size()],
                             [&](double level) { return quantile_of(members, day, level); });
    }
  });
  return quantiles;
}

}  // namespace manyleaf
