#include "host/study/lineup.hpp"

#include <algorithm>

namespace manyleaf {

void Lineup::add(const Samples& samples, std::span<const std::size_t> places) {
  if (samples.count == 0) return;
  samples_.count += samples.count;
  samples_.varied = samples.varied;
  samples_.values.insert(samples_.values.end(), samples.values.begin(), samples.values.end());
  for (const std::size_t place : places) visits_.push_back({place, samples_.count, members() + samples.count});
}

Lineup::Seat Lineup::seat_of(std::size_t member) const {
  const Visit& visit = *std::ranges::upper_bound(visits_, member, {}, &Visit::end_member);
  return {visit.place, visit.end_sample - (visit.end_member - member)};
}

}  // namespace manyleaf
