#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>

#include "host/base/dates.hpp"
#include "host/results/result_parts.hpp"
#include "host/results/state_parts.hpp"

namespace manyleaf {

StateWriter::StateWriter(const std::filesystem::path& path, const StateOwner& owner, const Provenance& provenance)
    : file_(path, netcdf::File::Mode::create) {
  const Simulation& simulation = owner.simulation;
  const std::optional<int> end = simulation.handover().end;
  layout_ = simulation.state_layout(end.has_value()).value();
  const netcdf::Attributes attributes = file_.attributes();
  describe_run(attributes, provenance);
  attributes.set("state_format_version", state_format_version);
  attributes.set("model_state_version", owner.state_version);
  attributes.set("makeup", owner.makeup.text());
  if (end) attributes.set("last_day", to_string(date_of(simulation.time().date_of(*end - 1), Calendar::no_leap)));

  if (!owner.latitudes.empty()) rows_.dimensions.push_back({"cell", owner.cells()});
  rows_.dimensions.push_back({"member", owner.samples.size()});
  for (const auto& [name, length] : rows_.dimensions) file_.add_dimension(name, length);
  for (const auto& [name, unit, values] : {std::tuple("cell_latitude", "degrees_north", &owner.latitudes),
                                           std::tuple("cell_longitude", "degrees_east", &owner.longitudes)}) {
    if (values->empty()) continue;
    const auto coordinate = file_.add_variable(name, netcdf::Type::float64, {"cell"});
    coordinate.set("units", unit);
    coordinate.write(*values);
  }
  describe_status(file_.add_variable("status", netcdf::Type::int32, rows_.names()), simulation);
  describe_spinup_years(file_.add_variable("spinup_years", netcdf::Type::int32, rows_.names()));
  if (!simulation.spinup_outcomes().empty()) {
    describe_spinup_outcome(file_.add_variable("spinup_outcome", netcdf::Type::int32, rows_.names()), simulation);
  }
  for (const StateVariable& variable : layout_.variables) {
    variables_.push_back(variable.idle ? std::nullopt : std::optional(define(variable)));
  }
  const auto seal = define(Seal::name, "seal_part", Seal::size);
  seal.set("long_name", "checksums, by which a change to a member is told");
  seal.set("units", "1");
  seal.set("fixed", 1);

  std::vector<netcdf::Variable> parameters;
  for (const std::size_t index : owner.samples.varied()) {
    parameters.push_back(add_parameter(file_, simulation.parameters().parameters[index], {"member"}, {}));
  }
  for_sample_values(owner.samples, [&](const netcdf::Slab& slab, std::size_t which, const std::vector<double>& values) {
    parameters[which].write(values, slab);
  });
}

netcdf::Variable StateWriter::define(const std::string& name, const std::string& dimension, std::size_t length) {
  constexpr std::size_t members_a_chunk = 4 * batch_alignment;
  const std::size_t samples = std::min(rows_.dimensions.back().length, members_a_chunk);
  std::vector chunk{samples};
  if (rows_.dimensions.size() > 1) chunk.insert(chunk.begin(), members_a_chunk / samples);
  if (!dimension.empty()) {
    if (std::ranges::count(further_dimensions_, dimension) == 0)
      file_.add_dimension(further_dimensions_.emplace_back(dimension), length);
    chunk.push_back(length);
  }
  const auto variable = file_.add_variable(name, netcdf::Type::float64, rows_.names(dimension),
                                           {.chunk = chunk, .compressed = true, .filled = true});
  variable.set("_FillValue", std::nan(""));
  return variable;
}

netcdf::Variable StateWriter::define(const StateVariable& variable) {
  const auto stored = define(variable.name, variable.dimension, variable.values.size());
  stored.set("long_name", variable.meaning);
  stored.set("units", variable.unit);
  if (variable.fixed) {
    stored.set("fixed", 1);
    return stored;
  }
  std::vector<double> highest;
  highest.reserve(variable.values.size());
  for (const auto& value : variable.values) highest.push_back(value.bounds.highest);
  if (std::isinf(std::ranges::min(highest))) highest.resize(1);
  stored.set("lowest", variable.values.front().bounds.lowest);
  stored.set("highest", highest);
  return stored;
}

template <class Number>
void StateWriter::write(const netcdf::Variable& variable, const Batch& batch, const std::vector<Number>& values,
                        std::size_t width) const {
  auto next = values.begin();
  for (const netcdf::Slab& slab : rows_.slabs(batch.first, batch.members.count, width)) {
    const auto size = std::reduce(slab.count.begin(), slab.count.end(), std::size_t{1}, std::multiplies());
    variable.write(std::vector(next, next + size), slab);
    next += size;
  }
}

void StateWriter::take(const Batch& batch) {
  const Starts& starts = batch.members.starts;
  for (const auto& [name, field] :
       {std::pair("status", &Start::status), std::pair("spinup_years", &Start::spinup_years),
        std::pair("spinup_outcome", &Start::spinup_outcome)}) {
    std::vector<std::int32_t> values(starts.size());
    std::ranges::transform(starts, values.begin(), field);
    if (const auto variable = file_.find(name)) write(*variable, batch, values, 0);
  }

  // A member that failed has the fill value throughout.
  const auto gathered = [&](std::size_t length, const auto& fill) {
    std::vector values(starts.size() * length, std::nan(""));
    for (std::size_t row = 0; row < starts.size(); ++row) {
      if (starts[row]->status == 0) fill(starts[row]->state, &values[row * length]);
    }
    return values;
  };
  for (std::size_t which = 0; which < variables_.size(); ++which) {
    const StateVariable& variable = layout_.variables[which];
    const auto has_none = [&](const auto& start) { return start->status != 0 || is_idle(start->state, variable); };
    if (std::ranges::all_of(starts, has_none)) continue;
    if (!variables_[which]) variables_[which] = define(variable);
    const std::size_t length = variable.values.size();
    const auto copy = [&](std::span<const double> state, double* row) {
      for (std::size_t index = 0; index < length; ++index) row[index] = value_in(state, variable, index);
    };
    write(*variables_[which], batch, gathered(length, copy), variable.dimension.empty() ? 0 : length);
  }
  const auto seal = [&](std::span<const double> state, double* row) {
    std::ranges::copy(Seal(layout_, state).sums, row);
  };
  write(*file_.find(Seal::name), batch, gathered(Seal::size, seal), Seal::size);
}

}  // namespace manyleaf
