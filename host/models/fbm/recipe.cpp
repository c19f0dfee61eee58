#include "host/models/fbm/recipe.hpp"

#include <cstring>
#include <numeric>
#include <utility>

#include "host/engine/stepped_simulation.hpp"
#include "host/models/fbm/forcing.hpp"
#include "host/models/fbm/prepare.hpp"
#include "host/models/fbm/simulation.hpp"
#include "kernels/fbm/balance.hpp"
#include "kernels/kernel_set.hpp"

namespace manyleaf::fbm {

extern const KernelSet kernel_set;

StateLayout state_names() {
  using Lister = StateLister<State<double>>;
  constexpr Lister::Kind carbon{"kg m-2", {0}};
  Lister list;
  const State<double>& s = list.state();
  const auto add_fixed = [&](const std::string& name, const char* unit, const std::string& meaning,
                             const double& field) { list.add(name, {unit}, meaning, field).fixed = true; };
  const auto add_account = [&](const std::string& name, const char* unit, const Account<double>& account) {
    add_fixed(name + "_expected", unit, "all " + name + " at New Year, with the gains and losses since",
              account.expected);
    add_fixed(name + "_when_saved", unit, "all " + name + " then, by which a change is told", account.saved_stock);
    add_fixed(name + "_balance_error", unit, "the largest of any year so far", account.worst_error);
  };
  list.add("green_carbon", carbon, "carbon of leaves, feeder roots and stored assimilate", s.green);
  list.add("structural_carbon", carbon, "carbon of stems, branches and roots", s.structural);
  list.add("soil_carbon", carbon, "carbon of litter and humus", s.soil);
  list.add("soil_water", {"mm", {0}}, "water in the root zone; what is above field capacity runs off", s.water);
  list.add("phenophase", {"1", {phase::shooting, phase::dormancy}},
           "1 shooting, 2 secondary growth, 3 standby, 4 leaf shedding, 5 dormancy", s.phase)
      .fixed = true;
  list.add("streak", {"d", {0}}, "days in a row that have called for shooting, or for shedding", s.streak);
  add_fixed("years_begun", "1", "by the run, along which the trends of the climate go on", s.year.begun);
  add_fixed("peak_lai", "1", "the year's greatest leaf area index so far", s.year.peak_leaf_area);
  add_fixed("leaf_shooting_day", "1", "day of the year on which dormancy first ended; 0 if it has not",
            s.year.shooting_day);
  add_fixed("leaf_fall_day", "1", "day of the year on which leaf shedding last began; 0 if it has not",
            s.year.fall_day);
  add_account("carbon", "kg m-2", s.year.carbon);
  add_account("water", "mm", s.year.water);
  return list.layout();
}

std::vector<int> fields_passed_on() {
  std::vector<int> fields(offsetof(State<double>, soil_survival) / sizeof(double));
  std::iota(fields.begin(), fields.end(), 0);
  return fields;
}

StandRecipe::StandRecipe(const Plan& plan, const ParameterSpace& space, Members members, const Years& years)
    : plan_(plan), members_(std::move(members)), first_year_(years.first) {
  outline_ = Record::outline(kernel_set);
  outline_.forcing_columns = column_count;
  outline_.years = years.count;
  outline_.shared_table = declination_table();
  const SetupChoice choice(plan.setups, space.names_at(members_.varied));
  for (std::size_t member = 0; member < members_.count; ++member) {
    const bool valid = choice.give(members_.of(member), setups_.emplace_back());
    outline_.statuses.push_back(static_cast<int>(valid ? Status::success : Status::invalid_parameters));
  }
  outline_.sites = Sites::by(outline_.statuses, [&](std::size_t member) { return &weather_of(member); });
}

const DailyWeather& StandRecipe::weather_of(std::size_t member) const {
  const auto& own = members_.place_of(member).weather;
  return own ? *own : *plan_.weather;
}

const void* StandRecipe::options(const Recorder* /*recorder*/) {
  return &plan_.methods;
}

void StandRecipe::write_forcing(std::size_t site, int years_before, std::span<double> values) const {
  const Years years{first_year_ + years_before, static_cast<int>(values.size() / column_count / year_length)};
  std::memcpy(values.data(), forcing_days(weather_of(outline_.sites.first_member[site]), years).data(),
              values.size_bytes());
}

Recipe::Prepared StandRecipe::prepare(std::size_t member, std::span<const double> /*forcing*/, double* record) const {
  const Member<double> stand = prepare_member(setups_[member]);
  Record& own = Record::at(record) = {{}, stand.parameters, stand.state};
  if (!members_.starts.empty())
    inherit_from(*members_.starts[member], fields_passed_on(), fields_of<double>(own.state));
  return {};
}

void StandRecipe::save(std::size_t /*member*/, int /*day*/, double* record) const {
  auto& [header, parameters, state] = Record::at(record);
  State<double> closed = state;
  close_accounts(closed, header.status);
  state.year.carbon.saved_stock = carbon_stock(state);
  state.year.water.saved_stock = state.water;
}

void StandRecipe::restore(std::size_t /*member*/, int /*day*/, std::span<const double> /*table*/,
                          double* record) const {
  State<double>& state = Record::at(record).state;
  state.year.carbon.expected += carbon_stock(state) - state.year.carbon.saved_stock;
  state.year.water.expected += state.water - state.year.water.saved_stock;
}

}  // namespace manyleaf::fbm
