#include "host/runner/work.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "manyleaf/error.hpp"

namespace manyleaf {

void Work::prepare(Batch& batch, int threads) const {
  const std::size_t count = batch.members.count;
  std::vector<std::size_t> visited;
  std::vector<std::size_t> visit_of(count);
  for (std::size_t member = 0; member < count; ++member) {
    const std::size_t place = place_of(batch.first + member);
    if (visited.empty() || visited.back() != place) visited.push_back(place);
    visit_of[member] = visited.size() - 1;
  }
  const std::vector<Places::Loaded> loaded = places.load(visited, threads);
  for (const auto& [place, note] : loaded) {
    auto& notes = place->faulty ? batch.faults : batch.remarks;
    // One may have been the last batch's too, and one more shows that some are left out.
    if (!note.empty() && notes.size() < most_member_notes + 2) notes.push_back(note);
  }

  const Samples own = samples(batch.first, count);
  Members& seated = batch.members = Samples{.count = count, .varied = own.varied};
  seated.varied.insert(seated.varied.end(), places.overridden().begin(), places.overridden().end());
  seated.values.reserve(count * seated.varied.size());
  for (std::size_t member = 0; member < count; ++member) {
    const Place& place = *seated.places.emplace_back(loaded[visit_of[member]].place);
    std::ranges::copy(own.of(member), std::back_inserter(seated.values));
    std::ranges::copy(place.overrides, std::back_inserter(seated.values));
  }
  if (starts) seated.starts = starts(batch.first, count);
}

void Work::compute(Batch& batch, Backend& backend) const {
  Members& seated = batch.members;
  if (goal == Goal::starts) {
    batch.results = {std::vector<int>(seated.count), std::vector<int>(seated.count), {0}};
    seated.starts = simulation.spin_up(seated, backend);
  } else {
    batch.results = simulation.run(seated, batch.series, backend);
    seated.starts = std::exchange(batch.results.states, {});
  }
  seated.places.clear();
}

Work at_every_place(const Simulation& simulation, const Design& design, Places& places) {
  const std::size_t each = design.size();
  Work work{simulation,
            places,
            places.size() * each,
            each,
            std::bind_front(&Design::members, &design),
            [each](std::size_t member) { return member / each; }};
  if (!places.is_grid()) return work;

  const ParameterSpace& space = simulation.parameters();
  for (const std::size_t index : design.varied()) {
    if (std::ranges::count(places.overridden(), index) == 0 && index != space.index_of("elevation")) continue;
    throw InputError(fmt::format("{} cannot be varied, since the grid gives each cell its own. Remove it.",
                                 space.parameters[index].name));
  }
  if (work.members > limits::members) {
    throw InputError(fmt::format("{} cells of {} members each are more than the {} that a run may have. Split the box.",
                                 places.size(), each, limits::members));
  }
  work.samples = [all = std::make_shared<const Samples>(design.members(0, each))](std::size_t first,
                                                                                  std::size_t count) {
    return all->pick(count, [&](std::size_t member) { return (first + member) % all->count; });
  };
  return work;
}

}  // namespace manyleaf
