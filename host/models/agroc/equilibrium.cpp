#include "host/models/agroc/equilibrium.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/engine/stepped_simulation.hpp"
#include "host/models/agroc/state_names.hpp"
#include "kernels/agroc/soil/rothc.hpp"

namespace manyleaf::agroc {
namespace {

using ActivePools = std::array<double, active_pools>;

/// Soil that exchanges no carbon with the rest, over one pass.
struct Box {
  double thickness = 0, exposure = 0, retained = 0;
  ActivePools gains{};
};

/// How far the pools are, after the pass, from those that it would leave unchanged.
ActivePools distance_to_equilibrium(const Box& box, const Turnover<double>& turnover, int years) {
  // Where nothing decays there is no equilibrium, so no pool is taken to last longer than this [years].
  constexpr double longest_life = 10'000;
  // In equilibrium all that was gained would have been respired, and so much more decomposed.
  const double recycled = std::reduce(box.gains.begin(), box.gains.end()) * box.retained / (1 - box.retained);
  const ActivePools shares{0, 0, microbial_share, 1 - microbial_share};
  ActivePools distance{};
  for (int pool = 0; pool < active_pools; ++pool) {
    const double decay = std::max(turnover.rates[pool] * box.exposure, years / longest_life);
    distance.at(pool) = box.gains.at(pool) / std::expm1(decay) + shares.at(pool) * recycled / decay;
  }
  return distance;
}

/// The cells that ploughing mixes.
std::size_t ploughed_cells(const Inputs& inputs, std::span<const Cell> cells) {
  double depth = 0;
  for (const EventInputs& event : inputs.events) {
    if (event.work == Work::tillage && !event.days.empty()) depth = std::max(depth, event.depth);
  }
  return std::ranges::count_if(cells, [&](const Cell& cell) { return cell.top < depth; });
}

/// Moves the pools to their equilibrium. Returns whether they were all but there.
bool jump(std::span<const Node<double>> before, std::span<const Cell> cells, std::size_t ploughed, int years,
          Record& record) {
  constexpr double tolerance = 0.005, negligible = 1;  // of the soil's carbon; [g m-2]
  double moved = 0, carbon = 0;
  for (std::size_t first = 0, end = std::max<std::size_t>(ploughed, 1); first < cells.size(); first = end++) {
    Box box{.thickness = cells[end - 1].bottom() - cells[first].top};
    for (std::size_t i = first; i < end; ++i) {
      const Node<double>& node = record.state.nodes[i];
      const double weight = cells[i].thickness / box.thickness;
      box.exposure += weight * (node.exposure - before[i].exposure);
      box.retained += weight * record.parameters.horizons[cells[i].horizon()].retained;
      for (int pool = 0; pool < active_pools; ++pool) box.gains.at(pool) += node.pools[pool] - before[i].pools[pool];
    }
    const ActivePools distance = distance_to_equilibrium(box, record.parameters.turnover, years);
    for (std::size_t i = first; i < end; ++i) {
      Pools<double>& pools = record.state.nodes[i].pools;
      for (int pool = 0; pool < active_pools; ++pool) {
        const double change = std::max(distance.at(pool) * cells[i].thickness / box.thickness, -pools[pool]);
        pools[pool] += change;
        moved += std::abs(change);
      }
      carbon += std::reduce(pools.begin(), pools.end());
    }
  }
  return moved <= tolerance * carbon + negligible;
}

}  // namespace

Starts find_equilibria(PopulationOf<FieldRecipe>& fields, int years) {
  constexpr int most_passes = 30;
  const FieldRecipe& recipe = fields.recipe();
  const std::span<const Cell> cells = recipe.cells();
  std::vector<int> passes(fields.size());
  std::vector<std::vector<Node<double>>> before(fields.size());
  for (auto running = fields.running(); !running.empty(); running = fields.running()) {
    for (const std::size_t member : running) {
      const Node<double>* nodes = fields[member].state.nodes.begin();
      before[member].assign(nodes, nodes + cells.size());
    }
    fields.rewind();
    fields.advance(years * days_per_year);
    for (const std::size_t member : running) {
      Record& record = fields[member];
      record.parameters.first_event = recipe.later_events(member);
      ++passes[member];
      if (record.header.status != 0) continue;
      const bool steady = jump(before[member], cells, ploughed_cells(recipe.inputs(member), cells), years, record);
      if (!steady && passes[member] == most_passes) record.header.status = static_cast<double>(Status::no_equilibrium);
      if (steady || record.header.status != 0) record.header.running = 0;
    }
  }

  const std::vector<int> passed_on = fields_passed_on(static_cast<int>(cells.size()));
  std::vector<Start> starts(fields.size());
  for (std::size_t member = 0; member < fields.size(); ++member) {
    starts[member] = start_after_spinup(static_cast<int>(fields.header(member).status),
                                        fields_of<double>(fields[member].state), passed_on);
    starts[member].spinup_years = passes[member] * years;
  }
  return shared(std::move(starts));
}

}  // namespace manyleaf::agroc
