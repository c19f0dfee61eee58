#include "host/runner/schedule.hpp"

#include <algorithm>

#include "host/runner/ranks.hpp"
#include "host/runner/supply.hpp"

namespace manyleaf {
namespace {

std::size_t divide_up(std::size_t total, std::size_t parts) {
  return (total + parts - 1) / parts;
}

}  // namespace

Schedule::Schedule(const Simulation& simulation, std::size_t members, const Backend& backend,
                   const std::vector<Sink*>& sinks, const LoopOptions& options)
    : time_(simulation.time()),
      members_(members),
      backend_(backend),
      sinks_(sinks),
      largest_batch_(options.largest_batch),
      ranks_(options.ranks != nullptr ? options.ranks->count() : 1) {
  for (const Supply* supply : options.supplies) member_bytes_ += supply->bytes_per_member();
}

std::vector<Series> Schedule::series_wanted(std::size_t first, std::size_t count) const {
  std::vector<Series> all;
  for (const Sink* sink : sinks_) {
    for (const Series& series : sink->wants(first, count)) {
      if (std::ranges::find(all, series) == all.end()) all.push_back(series);
    }
  }
  return all;
}

std::size_t Schedule::size_at(std::size_t first) const {
  const std::size_t left = members_ - first;
  std::size_t bytes = member_bytes_;
  for (const Series& series : series_wanted(first, std::min(left, backend_.batch_size(member_bytes_)))) {
    bytes += time_.length(series.period) * sizeof(double);
  }
  const std::size_t most = largest_batch_ > 0 ? largest_batch_ : std::max<std::size_t>(backend_.batch_size(bytes), 1);
  if (ranks_ > 1) {
    // Spin-ups differ in length. Batches shrink towards the end, so that the ranks finish together.
    constexpr std::size_t vector_width = 16;
    const std::size_t least = std::min(most / 8, divide_up(members_, 2 * ranks_));
    const std::size_t share = std::max(divide_up(left, 3 * ranks_), least);
    const std::size_t unit = share < batch_alignment ? vector_width : batch_alignment;
    return std::min({divide_up(share, unit) * unit, most, left});
  }
  // Equal batches avoid a last one too small to keep the hardware busy.
  if (left <= most || most < batch_alignment) return std::min(left, most);
  const std::size_t blocks = divide_up(left, batch_alignment);
  return divide_up(blocks, divide_up(blocks, most / batch_alignment)) * batch_alignment;
}

Batch Schedule::batch_at(std::size_t first) const {
  const std::size_t count = size_at(first);
  return {.first = first, .members = Samples{.count = count}, .series = series_wanted(first, count)};
}

}  // namespace manyleaf
