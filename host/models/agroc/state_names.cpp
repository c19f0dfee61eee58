#include "host/models/agroc/state_names.hpp"

#include <fmt/core.h>

#include <array>
#include <string>

namespace manyleaf::agroc {
namespace {

using Lister = StateLister<State<double>>;

void name_crop(Lister& list) {
  constexpr Lister::Kind area{"m2 m-2", {0}}, mass{"g m-2", {0}};
  const Crop<double>& crop = list.state().crop;
  list.add("crop", {"1", {0}}, "which of the experiment's crops stands, from 0", crop.kind).fixed = true;
  list.add("last_crop", {"1", {0}}, "which stands, or stood last", list.state().last_crop).fixed = true;
  list.add("development_stage", {"1", {-1, 3}}, "-1 at planting, 0 at emergence, 1 at anthesis, 2 at maturity",
           crop.stage);
  list.add("seedling_lai", area, "leaf area index that is yet to emerge", crop.seed_area);
  list.add("lai", area, "green leaf area index", crop.leaf_area);
  list.add("dead_lai", area, "brown leaf area index", crop.dead_leaf_area);
  list.add("ear_area", area, "area of the ears", crop.ear_area);
  for (int organ = 0; const char* name : {"leaf", "stem", "storage", "root"}) {
    list.add(fmt::format("{}_mass", name), mass, fmt::format("living {} dry matter", name), crop.organs[organ++]);
  }
  list.add("dead_leaf_mass", mass, "dry matter of standing dead leaves", crop.dead_leaves);
  list.add("maintenance_debt", mass, "glucose that assimilation has yet to pay for maintenance", crop.debt);
  list.add("glucose_store", mass, "glucose in a sward's store", crop.store);
  list.add("release_hours", {"h"}, "for which that store goes on feeding the shoot", crop.release_hours);
  list.add("will_flower", {"1", {0, 1}}, "1 until a sward's flowering stems are cut", crop.will_flower);
  list.add("canopy_water", {"cm", {0}}, "water on the leaves", list.state().canopy_water);
}

void name_soil(std::span<const Cell> cells, Lister& list) {
  const auto& nodes = list.state().nodes;
  const auto count = static_cast<int>(cells.size());
  const auto add = [&](const char* name, const Lister::Kind& kind, const char* meaning,
                       double Node<double>::* field) -> auto& {
    return list.add(name, kind, meaning, "node", count, [&](int i) -> auto& { return nodes[i].*field; });
  };
  constexpr Lister::Kind warmth{"degC", {-100, 100}};
  StateVariable& water =
      add("soil_water", {"cm", {0}}, "water in each node's cell, with the pond in the first", &Node<double>::water);
  for (int i = 1; i < count; ++i) water.values[i].bounds.highest = cells[i].thickness;
  add("pressure_head", {"cm"}, "pressure head; where there is soil_water, it follows that", &Node<double>::head).fixed =
      true;
  add("soil_temperature", warmth, "temperature", &Node<double>::temperature);
  add("earlier_soil_temperature", warmth, "temperature an hour before", &Node<double>::earlier_temperature);
  add("co2_concentration", {"m3 m-3", {0}}, "CO2 in the soil's air", &Node<double>::co2);
  add("exposure", {"h", {0}}, "the factor on the rates of turnover, summed over the hours", &Node<double>::exposure)
      .fixed = true;
  constexpr std::array names{"dpm", "rpm", "bio", "hum", "iom"};
  for (int pool = 0; pool < pool_count; ++pool) {
    list.add(fmt::format("{}_carbon", names.at(pool)), {"g m-2", {0}},
             "carbon in this pool of RothC, in each node's cell", "node", count,
             [&](int i) -> auto& { return nodes[i].pools[pool]; });
  }
  list.add("substep", {"h", {0, 1}}, "that the flow of water will try next", list.state().substep).fixed = true;
}

}  // namespace

StateLayout state_names(std::span<const Cell> cells) {
  Lister list;
  name_crop(list);
  name_soil(cells, list);
  const auto add_account = [&](const std::string& name, const char* unit, const Account<double>& account) {
    list.add(name + "_expected", {unit}, "all " + name + " at New Year, with the gains and losses since",
             account.expected)
        .fixed = true;
    list.add(name + "_when_saved", {unit}, "all " + name + " then, by which a change is told", account.saved_stock)
        .fixed = true;
    list.add(name + "_balance_error", {unit}, "the largest of any year so far", account.error).fixed = true;
  };
  add_account("water", "cm", list.state().water_account);
  add_account("carbon", "g m-2", list.state().carbon_account);
  StateLayout layout = list.layout();
  layout.size -= (max_nodes - cells.size()) * field_count<double, Node<double>>;
  return layout;
}

std::vector<int> fields_passed_on(int nodes) {
  static const Lister list;
  std::vector<int> fields;
  const auto add = [&](const double& first, const double& last) {
    for (int field = list.field_of(first); field <= list.field_of(last); ++field) fields.push_back(field);
  };
  add(list.state().crop.kind, list.state().canopy_water);
  for (int i = 0; i < nodes; ++i) add(list.state().nodes[i].head, list.state().nodes[i].exposure);
  return fields;
}

}  // namespace manyleaf::agroc
