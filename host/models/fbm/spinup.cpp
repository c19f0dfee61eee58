#include "host/models/fbm/spinup.hpp"

#include <cmath>
#include <utility>

namespace manyleaf::fbm {
namespace {

/// Some whole cycles of one member, up to the present.
struct Bytes {
  State<double> opening{};
  int years = 0;
  double soil_survival = 1;

  /// The paper's rule. The stretch's NPP less its litterfall is what the plant has gained.
  bool is_steady(const State<double>& now, double tolerance) const {
    constexpr double water_tolerance = 0.1;  // [mm]
    const double gain = now.green + now.structural - opening.green - opening.structural;
    return 1000 * std::abs(gain) < tolerance * years && std::abs(now.water - opening.water) < water_tolerance;
  }

  /// The soil's carbon acts on nothing else, and the stretch takes it from x to `soil_survival * x + input`. So its
  /// repetition for a long time has a closed form, which is finite even where nothing decomposes.
  double aged_soil(double now) const {
    constexpr double long_time = 10'000;  // [years]
    const double repeats = long_time / years;
    const double input = now - soil_survival * opening.soil;
    const double decay = std::log(soil_survival);
    return now * std::exp(decay * repeats) +
           input * (decay < 0 ? std::expm1(decay * repeats) / std::expm1(decay) : repeats);
  }
};

/// Follows one member from cycle to cycle.
class Watch {
 public:
  void open_cycle(Member<double>& member) {
    member.soil_survival = 1;
    cycle_ = {member.state};
    if (era_.years == 0 || era_.years >= 2 * least_era) era_ = cycle_;
  }

  /// If the member has turned out to be steady, its soil is made so too.
  Settling::Outcome close_cycle(Member<double>& member, const Spinup& spinup) {
    State<double>& now = member.state;
    for (Bytes* stretch : {&cycle_, &era_}) {
      stretch->years += spinup.years.count;
      stretch->soil_survival *= member.soil_survival;
    }
    // One cycle alone may balance by chance, while one pool falls and the other rises.
    const bool was_steady = std::exchange(steady_, cycle_.is_steady(now, spinup.tolerance));
    if (was_steady && steady_) {
      now.soil = cycle_.aged_soil(now.soil);
      return Settling::Outcome::equilibrium;
    }
    // A stand may swing between good and bad years for ever.
    if (era_.years >= least_era && era_.years > cycle_.years && era_.is_steady(now, spinup.tolerance)) {
      now.soil = era_.aged_soil(now.soil);
      return Settling::Outcome::equilibrium_in_the_mean;
    }
    return Settling::Outcome::none;
  }

 private:
  static constexpr int least_era = 100;  ///< [years]

  Bytes cycle_, era_;
  bool steady_ = false;
};

}  // namespace

std::vector<Settling> run_to_equilibrium(std::span<Member<double>> members, const Spinup& spinup,
                                         const Drivers& drivers, Backend& backend) {
  std::vector<std::size_t> unsettled;
  for (std::size_t index = 0; index < members.size(); ++index) {
    ClimateChange<double>& change = members[index].parameters.change;
    if (!spinup.changed_climate) change = {.precipitation_factor = 1};
    change.temperature_trend = change.precipitation_trend = 0;
    if (members[index].header.running != 0) unsettled.push_back(index);
  }

  std::vector<Settling> settlings(members.size());
  std::vector<Watch> watches(members.size());
  for (int cycle = 1; !unsettled.empty(); ++cycle) {
    for (const std::size_t index : unsettled) watches[index].open_cycle(members[index]);
    drivers.advance(members, spinup.years.count, backend);
    for (const std::size_t index : unsettled) {
      Member<double>& member = members[index];
      double& status = member.header.status;
      settlings[index] = {cycle * spinup.years.count, watches[index].close_cycle(member, spinup)};
      const bool steady = settlings[index].outcome != Settling::Outcome::none;
      if (!steady && status == 0 && cycle == spinup.max_cycles) status = static_cast<double>(Status::no_equilibrium);
      if (steady || status != 0) member.header.running = 0;
    }
    std::erase_if(unsettled, [&](std::size_t index) { return members[index].header.running == 0; });
  }
  return settlings;
}

}  // namespace manyleaf::fbm
