#include "tests/agroc/column.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace manyleaf::agroc {

SoilColumn::SoilColumn(const HorizonInputs& horizon, std::vector<double> depths, double head, const SoilInputs& soil,
                       bool has_macropores)
    : nodes(std::move(depths)), cells(cells_around(nodes, {&nodes.back(), 1})) {
  step = {.options = {count()}, .tables = reinterpret_cast<const double*>(cells.data())};
  member->parameters = soil_parameters({.has_macropores = has_macropores}, {.soil = soil, .horizons = {horizon}});
  for (int i = 0; i < count(); ++i) member->state.nodes[i] = {.head = head, .temperature = 10};
  recall_water(step, *member);
  begin_water(step, *member);
  begin_heat(step, *member);
  recall_gas(step, *member);
}

double SoilColumn::storage() const {
  double water = positive_part(member->state.nodes[0].head);
  for (int i = 0; i < count(); ++i) water += member->scratch.layers[i].moisture * cells[i].thickness;
  return water;
}

const WaterFluxes<double>& SoilColumn::flow(double rain, double demand) {
  member->scratch.fluxes.water = {.throughfall = rain, .potential_evaporation = demand};
  move_water(step, *member);
  ++step.index;
  return member->scratch.fluxes.water;
}

std::vector<double> even_nodes(int count, double bottom) {
  std::vector<double> depths(count);
  for (int i = 0; i < count; ++i) depths[i] = bottom * i / (count - 1);
  return depths;
}

Experiment load(const std::string& text) {
  return load_experiment(parse_toml({"e.toml", text}), {}, [](const std::string&) {});
}

Outcomes::Outcomes(const std::string& text, Words outputs, Period period, const std::string& backend)
    : names_(std::move(outputs)) {
  const Experiment experiment = load(text);
  results = experiment.simulation->run(experiment.design->members(0, experiment.design->size()),
                                       series_of(find_outputs(*experiment.simulation, names_), period),
                                       *make_backend({backend, 1}));
}

std::span<const double> Outcomes::operator()(const std::string& output, std::size_t member) const {
  const auto name = std::ranges::find(names_, output);
  if (name == names_.end()) throw std::logic_error(output + " was not kept");
  return results.of(member, name - names_.begin());
}

double Outcomes::sum(const std::string& output) const {
  return std::reduce((*this)(output).begin(), (*this)(output).end());
}

}  // namespace manyleaf::agroc
