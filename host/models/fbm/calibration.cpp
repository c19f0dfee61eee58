#include "host/models/fbm/calibration.hpp"

#include <algorithm>
#include <cmath>

#include "host/models/fbm/keys.hpp"
#include "host/models/fbm/prepare.hpp"
#include "kernels/fbm/kernel.hpp"

namespace manyleaf::fbm {
namespace {

double climax_gpp(const Setup& type) {
  return type.climax_npp + type.climax_green_respiration + type.climax_structural_respiration;
}

std::vector<Condition> conditions_of(const Setup& type) {
  using F = Fluxes<double>;
  std::vector<Condition> conditions{
      {&Setup::assimilation_capacity, &F::assimilation, "gpp", climax_gpp(type)},
      {&Setup::green_respiration_rate, &F::green_respiration, "green_respiration", type.climax_green_respiration},
      {&Setup::structural_respiration_rate, &F::structural_respiration, "structural_respiration",
       type.climax_structural_respiration},
      {&Setup::structural_litter_rate, &F::structural_litter, "structural_litterfall",
       type.climax_npp - type.climax_green_litter},
      {&Setup::green_litter_rate, &F::green_litter, "green_litterfall", type.climax_green_litter},
      {&Setup::decomposition_rate, &F::decomposition, "heterotrophic_respiration", type.climax_npp}};
  if (type.deciduous != 0) std::erase_if(conditions, [](const Condition& c) { return c.flux == &F::green_litter; });
  return conditions;
}

/// One year of a climax stand in its characteristic climate. The climax's pools are those of the yearly peak, so the
/// year begins on the day after it, and then comes full circle.
class ClimaxYear {
 public:
  ClimaxYear(const Setup& type, const Habitat& habitat)
      : drivers_({.weather_range = true, .weather_light = true}, habitat.days()) {
    constexpr int years_to_settle = 100;
    Member<double> member = prepare_member(type);
    for (int index = 0; index < years_to_settle * year_length; ++index) {
      morning_water_.at(index % year_length) = member.state.water;
      Kernel::run<Kernel::Stage::day>(drivers_.step(index % year_length), member);
    }
  }

  /// Sums the fluxes from `first_day`, which counts from 0. Returns the day after the biomass has peaked.
  int run(CalibratedType& trial, int first_day) const {
    Member<double> member = prepare_member(trial.setup);
    member.state.water = morning_water_.at(first_day);
    Kernel::begin_year(member.state);
    Kernel::find_climate(drivers_.step(0), member);
    for (Condition& condition : trial.conditions) condition.reached = 0;
    Seasons biomass{};
    for (int done = 0; done < year_length; ++done) {
      const int day = (first_day + done) % year_length;
      biomass.at(day) = member.state.green + member.state.structural;
      Kernel::live_day(drivers_.step(day), day + 1, member);
      for (Condition& condition : trial.conditions) condition.reached += member.scratch.fluxes.*condition.flux;
    }
    biomass.at(first_day) = std::max(biomass.at(first_day), member.state.green + member.state.structural);
    return static_cast<int>(std::ranges::max_element(biomass) - biomass.begin());
  }

 private:
  Drivers drivers_;
  Seasons morning_water_{};
};

/// The type's climax in that habitat, under a climate that is smooth and does not change.
Setup climax_in(const Habitat& habitat, Setup type) {
  type.latitude = habitat.latitude;
  type.field_capacity = habitat.field_capacity;
  type.wilting_point = habitat.wilting_point;
  type.initial_green_carbon = type.climax_green_carbon;
  type.initial_structural_carbon = type.climax_structural_carbon;
  type.initial_soil_carbon = type.climax_soil_carbon;
  type.shooting_delay = type.shedding_delay = type.precipitation_factor = 1;
  type.temperature_offset = type.temperature_trend = type.precipitation_trend = 0;
  return type;
}

/// Each flux is nearly proportional to its own rate, so scaling each rate by its flux's shortfall converges. The
/// corrections fade in the end, and the best round is kept. It aims past the targets of the losses by the share `lean`.
CalibratedType search_rates(CalibratedType trial, const ClimaxYear& year, double lean) {
  constexpr int rounds = 300;
  constexpr int free_rounds = 150;  // in which the year's first day may move, and the corrections do not fade
  constexpr double largest_correction = 1.5;
  constexpr double near_enough = 1e-7;

  CalibratedType best = trial;
  int first_day = day_of_year(10, 1);
  double vigour = 0.5;
  for (int round = 0; round < rounds && best.miss() > near_enough && find_fault(trial.setup).empty(); ++round) {
    const int after_peak = year.run(trial, first_day);
    if (after_peak == first_day || round >= free_rounds) {
      if (trial.miss() < best.miss()) best = trial;
    } else if (trial.miss() < 0.01) {  // farther off, the stand grows or wastes all year and has no peak
      first_day = after_peak;
    }
    if (round >= free_rounds) vigour *= 0.96;
    for (const Condition& condition : trial.conditions) {
      const double aim = condition.target * (condition.flux == &Fluxes<double>::assimilation ? 1 : 1 + lean);
      const double shortfall = std::clamp(aim / condition.reached, 1 / largest_correction, largest_correction);
      trial.setup.*condition.rate *= std::pow(shortfall, vigour);
    }
  }
  return best;
}

}  // namespace

double CalibratedType::miss() const {
  double largest = 0;
  for (const Condition& condition : conditions) {
    const double departure = std::abs(condition.reached / condition.target - 1);
    largest = std::max(largest, std::isnan(departure) ? HUGE_VAL : departure);
  }
  return largest;
}

Setup with_first_guess(Setup type) {
  constexpr double year = days_per_year * seconds_per_day;
  constexpr double used_capacity = 0.1;  // after night, shade, cold and drought
  const double leaf_area = type.specific_leaf_area * type.climax_green_carbon / 2;
  type.assimilation_capacity = climax_gpp(type) / (used_capacity * leaf_area * year);
  type.green_respiration_rate = type.climax_green_respiration / (type.climax_green_carbon * year);
  type.structural_respiration_rate = type.climax_structural_respiration / (type.climax_structural_carbon * year);
  type.structural_litter_rate = (type.climax_npp - type.climax_green_litter) / (type.climax_structural_carbon * year);
  type.green_litter_rate = type.deciduous != 0 ? 0 : type.climax_green_litter / (type.climax_green_carbon * year);
  type.decomposition_rate = type.climax_npp / (type.climax_soil_carbon * year);
  return type;
}

// The days of shooting and shedding are whole, so GPP rises with α in small steps, and its target may lie within one.
// Slightly greater or smaller losses then move that step aside.
CalibratedType calibrate_rates(const Setup& type, const Habitat& habitat) {
  const CalibratedType guess{with_first_guess(climax_in(habitat, type)), conditions_of(type)};
  const ClimaxYear year(guess.setup, habitat);
  CalibratedType best = guess;
  for (const double lean : {0.0, 0.4, -0.4, 0.8, -0.8}) {
    best = std::min(best, search_rates(guess, year, lean * calibration_aim),
                    [](const auto& a, const auto& b) { return a.miss() < b.miss(); });
    if (best.miss() < calibration_aim) break;
  }
  return best;
}

}  // namespace manyleaf::fbm
