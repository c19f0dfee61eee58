#include "host/runner/schedule.hpp"

#include <algorithm>

namespace manyleaf {
namespace {

std::size_t divide_up(std::size_t total, std::size_t parts) {
  return (total + parts - 1) / parts;
}

}  // namespace

std::vector<Series> Schedule::series_wanted(std::size_t first, std::size_t count) const {
  std::vector<Series> all;
  for (const Sink* sink : sinks) {
    for (const Series& series : sink->wants(first, count)) {
      if (std::ranges::find(all, series) == all.end()) all.push_back(series);
    }
  }
  return all;
}

std::size_t Schedule::largest_at(std::size_t first) const {
  if (largest_batch > 0) return largest_batch;
  constexpr std::size_t copies = 4;  // the next batch's, this one's, and about two in the form that a model takes
  std::size_t bytes = least_member_bytes + copies * work.places.bytes_each() / work.members_per_place;
  bytes += work.simulation.forcing_bytes(work.samples(first, 1).varied, work.members_per_place);
  for (const Series& series : series_wanted(first, std::min(work.members - first, backend.batch_size(bytes)))) {
    const std::size_t kept =
        series.keeps_values ? work.places.targets_at(work.place_of(first))->at(*series.target).size() : 0;
    bytes += sizeof(double) * (series.target ? Target::sum_count + kept : work.simulation.time().length(series.period));
  }
  return std::max<std::size_t>(backend.batch_size(bytes), 1);
}

std::size_t Schedule::size_at(std::size_t first) const {
  const std::size_t left = work.members - first;
  const std::size_t most = largest_at(first);
  if (ranks > 1) {
    // Spin-ups differ in length, so batches shrink towards the end, and the ranks finish together. Without spin-ups,
    // the few members of a search's round are dealt out at once.
    constexpr std::size_t vector_width = 16;
    const bool at_once = work.starts && work.members <= most * ranks;
    const std::size_t least = std::min(most / 8, divide_up(work.members, 2 * ranks));
    const std::size_t share = at_once ? divide_up(work.members, ranks) : std::max(divide_up(left, 3 * ranks), least);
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
