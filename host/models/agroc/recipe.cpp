#include "host/models/agroc/recipe.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <tuple>
#include <utility>

#include "host/engine/stepped_simulation.hpp"
#include "host/models/agroc/keys.hpp"
#include "host/models/agroc/prepare/crops.hpp"
#include "host/models/agroc/prepare/forcing.hpp"
#include "host/models/agroc/state_names.hpp"
#include "kernels/agroc/balance.hpp"
#include "kernels/agroc/soil/richards.hpp"
#include "kernels/kernel_set.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::agroc {

extern const KernelSet kernel_set;

namespace {

template <class Aggregate>
void append(const std::vector<Aggregate>& rows, std::vector<double>& table) {
  const auto* first = reinterpret_cast<const double*>(rows.data());
  table.insert(table.end(), first, first + rows.size() * field_count<double, Aggregate>);
}

/// The whole member of a record, with what its stocks need of the scratch space.
std::unique_ptr<Member<double>> recalled(const Step& step, const Record& record) {
  auto member = std::make_unique<Member<double>>(Member<double>{record.header, record.parameters, record.state});
  recall_water(step, *member);
  recall_gas(step, *member);
  return member;
}

/// A cell whose water was changed, or whose soil is another, gets the head that holds that water, by the inverse of van
/// Genuchten's curve. Water that no head can hold is left out or made up.
void fit_heads_to_water(const Step& step, Record& record) {
  const auto member = recalled(step, record);
  for (int i = 0; i < step.options.nodes; ++i) {
    const double thickness = cells_of(step)[i].thickness;
    const Retention<double>& soil = member->horizon_of(cells_of(step)[i]).retention;
    Node<double>& node = record.state.nodes[i];
    const double content = member->scratch.layers[i].moisture;
    const double held = content * thickness + (i == 0 ? positive_part(node.head) : 0);
    if (std::abs(node.water - held) <= 2 * water_tolerance * (content - soil.residual) * thickness) continue;

    constexpr double driest_head = -1e6;  // [cm]
    const double span = soil.saturated - soil.residual;
    const double driest = std::pow(1 + std::pow(-soil.alpha * driest_head, soil.n), -soil.m);
    const double saturation = std::clamp((node.water / thickness - soil.residual) / span, driest, 1.0);
    const double pond = i == 0 ? positive_part(node.water - soil.saturated * thickness) : 0;
    node.head = pond - std::pow(std::pow(saturation, -1 / soil.m) - 1, 1 / soil.n) * soil.per_alpha;
    node.water = (soil.residual + span * saturation) * thickness + pond;
  }
}

}  // namespace

FieldRecipe::FieldRecipe(const Setup& setup, const ParameterSpace& space, Members members)
    : setup_(setup),
      members_(std::move(members)),
      inputs_(members_.count, setup.inputs),
      cells_(cells_around(setup.nodes, setup.horizon_ends)),
      options_{static_cast<int>(cells_.size()), setup.free_drainage} {
  outline_ = Record::outline(kernel_set);
  outline_.table_field = offsetof(Record, parameters.table) / sizeof(double);
  outline_.forcing_columns = weather_columns;
  outline_.steps_per_day = hours_per_day;
  outline_.years = setup.years.count;
  append(cells_, outline_.shared_table);
  const Variation variation(setup.inputs, space.names_at(members_.varied));
  for (std::size_t member = 0; member < members_.count; ++member) {
    const bool valid = variation.apply(members_.of(member), inputs_[member]);
    outline_.statuses.push_back(static_cast<int>(valid ? Status::success : Status::invalid_parameters));
  }
  outline_.sites = Sites::by(outline_.statuses, [&](std::size_t member) {
    const WeatherSite& site = inputs_[member].site;
    return std::tuple(members_.place_of(member).weather.get(), site.latitude, site.elevation);
  });
}

double FieldRecipe::later_events(std::size_t member) const {
  const std::size_t crops = std::max<std::size_t>(inputs_[member].crops.size(), 1);
  return static_cast<double>(crops * field_count<double, CropTraits<double>> +
                             (setup_.initial_crop ? field_count<double, Event<double>> : 0));
}

void FieldRecipe::write_forcing(std::size_t site, int years_before, std::span<double> values) const {
  const std::size_t member = outline_.sites.first_member[site];
  const auto& own = members_.place_of(member).weather;
  const FieldWeather of_place{own ? cut_to(*own, setup_.years) : DailyWeather()};
  agroc::write_forcing(own ? of_place : *setup_.weather, inputs_[member].site, values, years_before);
}

void FieldRecipe::check_crop(std::size_t member, double crop) const {
  if (crop == 0 || (crop > 0 && crop < static_cast<double>(inputs_[member].crops.size()) && crop == std::floor(crop)))
    return;
  throw InputError("a member's start has a crop that is not under [crops]. Give the crops of the run that saved it.");
}

Recipe::Prepared FieldRecipe::prepare(std::size_t member, std::span<const double> forcing, double* record) const {
  const Inputs& inputs = inputs_[member];
  Prepared prepared{.unused_fields = (max_nodes - options_.nodes) * field_count<double, Node<double>>};
  auto& [header, parameters, state] = Record::at(record);
  parameters = soil_parameters(setup_, inputs);
  state = first_state(setup_, inputs, cells_, forcing);
  append(crop_traits(inputs), prepared.table);
  parameters.first_event = static_cast<double>(prepared.table.size());
  append(initial_events(setup_, inputs), prepared.table);
  append(calendar_of(setup_, inputs), prepared.table);
  if (members_.starts.empty()) return prepared;

  inherit_from(*members_.starts[member], fields_passed_on(options_.nodes), fields_of<double>(state));
  check_crop(member, state.crop.kind);
  parameters.first_event = later_events(member);
  return prepared;
}

void FieldRecipe::save(std::size_t /*member*/, int /*day*/, double* record) const {
  Record& own = Record::at(record);
  const auto member = recalled(step(), own);
  const auto [water, carbon] = take_stock(step(), *member);
  own.state.water_account.saved_stock = water;
  own.state.carbon_account.saved_stock = carbon;
  close_accounts(step(), *member);
  own.header.status = member->header.status;
}

void FieldRecipe::restore(std::size_t member, int day, std::span<const double> table, double* record) const {
  Record& own = Record::at(record);
  State<double>& state = own.state;
  check_crop(member, state.crop.kind);
  check_crop(member, state.last_crop);
  state.next_event = later_events(member);
  while (table[static_cast<std::size_t>(state.next_event)] < day * hours_per_day) {
    state.next_event += field_count<double, Event<double>>;
  }

  fit_heads_to_water(step(), own);
  const auto [water, carbon] = take_stock(step(), *recalled(step(), own));
  state.water_account.expected += water - state.water_account.saved_stock;
  state.carbon_account.expected += carbon - state.carbon_account.saved_stock;
}

}  // namespace manyleaf::agroc
