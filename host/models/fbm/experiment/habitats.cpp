#include "host/models/fbm/experiment/habitats.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/parallel.hpp"
#include "host/models/fbm/experiment/inputs.hpp"
#include "host/runner/work.hpp"

namespace manyleaf::fbm {

std::vector<Habitat> read_habitats(const Experiment& experiment, const Notes& notes) {
  const Plan& plan = dynamic_cast<const Inputs&>(*experiment.inputs).plan();
  const auto habitat_under = [&](const Setup& setup, const DailyWeather* weather) {
    return habitat_of(setup, plan.methods, forcing_days({&weather, 1}, plan.cycle));
  };
  if (!experiment.region) return {habitat_under(plan.setups.front(), plan.weather.get())};

  const Grid& grid = experiment.region->grid;
  const ParameterSpace& space = experiment.simulation->parameters();
  const auto own = sampled_design(space, {}, Sampling::random, 1, 0);
  Places cells(experiment.region.get(), space);
  const Work work = at_every_place(*experiment.simulation, *own, cells);
  constexpr std::size_t cells_at_once = 256;
  std::vector<Habitat> habitats;
  for (std::size_t first = 0; first < cells.size(); first += cells_at_once) {
    manyleaf::Batch batch{first, Samples{.count = std::min(cells_at_once, cells.size() - first)}};
    work.prepare(batch, available_threads());
    const SetupChoice choice(plan.setups, space.names_at(batch.members.varied));
    for (std::size_t cell = 0; cell < batch.members.count; ++cell) {
      Setup setup;
      if (!choice.give(batch.members.of(cell), setup) || batch.members.place_of(cell).faulty) continue;
      habitats.push_back(habitat_under(setup, batch.members.place_of(cell).weather.get()));
      if (grid.has_areas()) habitats.back().area = grid.area_of(grid.cells()[first + cell]);
    }
  }
  if (habitats.empty()) throw InputError("every cell has faulty weather or invalid values. `manyleaf run` says which.");
  if (const std::size_t faulty = cells.size() - habitats.size(); faulty > 0) {
    notes(fmt::format("Warning: {} cells have faulty weather or invalid values, and are left out.", faulty));
  }
  return habitats;
}

}  // namespace manyleaf::fbm
