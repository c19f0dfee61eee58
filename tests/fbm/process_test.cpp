// Single processes against the paper's equations, written out the long way.

#include <numbers>

#include "host/models/fbm/prepare.hpp"
#include "kernels/fbm/kernel.hpp"
#include "tests/fbm/stand.hpp"

namespace manyleaf::fbm {
namespace {

constexpr double pi = std::numbers::pi;

double h2(const Parameters<double>& p, double temperature) {
  return temperature_factor(p.canopy.response, temperature, respiration_factor(p.turnover.sensitivity, temperature));
}

/// A stand, and a year of the same weather on every day.
struct SteadyWeather {
  SteadyWeather(const std::string& text, const ForcingDay& weather, const Methods& methods = {})
      : setup(setup_in(no_spinup + text)),
        member(prepare_member(setup)),
        drivers(methods, std::vector(year_length, weather)) {
    Kernel::begin_year(member.state);
    Kernel::find_climate(drivers.step(0), member);
  }

  /// The date counts from 1.
  const Fluxes<double>& live(int date) {
    Kernel::live_day(drivers.step(date - 1), date, member);
    return member.scratch.fluxes;
  }

  Setup setup;
  Member<double> member;
  Drivers drivers;
};

TEST(TemperatureFactor, PeaksAtOneAndLeavesNoNetPhotosynthesisAtTheLimits) {
  for (const std::string& text : {forest, evergreen_forest}) {
    const fbm::Setup s = setup_in(text);
    const Parameters<double> p = prepare_member(s).parameters;
    const auto net = [&](double t) {  // Eq 15
      return s.assimilation_capacity * s.specific_leaf_area / 2 * h2(p, t) -
             s.green_respiration_rate * std::exp(s.respiration_sensitivity * (t + 273.15 - 293));
    };
    const double best = net(s.optimum_temperature);
    EXPECT_NEAR(net(s.min_temperature) / best, 0, 1e-12);
    EXPECT_NEAR(net(s.max_temperature) / best, 0, 1e-12);
    EXPECT_THAT((std::array{net(s.optimum_temperature - 0.1), net(s.optimum_temperature + 0.1)}), Each(Lt(best)));
    std::vector<double> factors(4000);
    for (std::size_t step = 0; step < factors.size(); ++step) factors[step] = h2(p, 0.01 * static_cast<double>(step));
    EXPECT_NEAR(std::ranges::max(factors), 1, 1e-6);
    EXPECT_LE(std::ranges::count(factors, 1.0), 1) << "it is cut off at 1";
  }
}

TEST(TemperatureFactor, StaysZeroBeyondThePoleOfItsFraction) {
  const Parameters<double> p = prepare_member(setup_in(forest + "plant.optimum_temperature = 15")).parameters;
  for (const double frost : {-10.0, -22.5, -23.0, -60.0}) EXPECT_EQ(h2(p, frost), 0) << frost;
}

TEST(WaterFactor, IsThreeQuartersHalfWayFromWiltingPointToFieldCapacity) {
  const Bucket<double> bucket = prepare_member(setup_in(forest)).parameters.bucket;
  EXPECT_EQ(water_factor(bucket, 30.0), 0);
  EXPECT_NEAR(water_factor(bucket, (40 + 175) / 2.0), 0.75, 1e-15);
  EXPECT_NEAR(water_factor(bucket, 175.0), 1, 1e-15);
}

TEST(Hours, SumToTheFluxesOfTwentyFourHoursAndOfManyLeafLayers) {
  for (const auto& [date, mean] : {std::pair{172, 16.0}, {20, 0.5}}) {
    SteadyWeather stand(evergreen_forest, {.temperature = mean});
    const fbm::Setup& s = stand.setup;
    const double latitude = s.latitude * pi / 180;
    const double declination = -0.408 * std::cos(pi * (date + 10) / 182.5);
    constexpr int layers = 2000;
    const double layer = s.specific_leaf_area * s.initial_green_carbon / 2 / layers;
    Fluxes<double> expected{};
    for (int hour = 0; hour < 24; ++hour) {
      const double t = mean + 4 * std::cos(pi * (hour + 0.5 - 14) / 12);
      const double warmth = std::exp(s.respiration_sensitivity * (t + 273.15 - 293));
      expected.green_respiration += 3600 * s.green_respiration_rate * s.initial_green_carbon * warmth;
      expected.structural_respiration += 3600 * s.structural_respiration_rate * s.initial_structural_carbon * warmth;
      expected.decomposition += 3600 * s.decomposition_rate * (1 + 0.07 * t) * s.initial_soil_carbon;
      const double sun = std::sin(latitude) * std::sin(declination) +
                         std::cos(latitude) * std::cos(declination) * std::cos(pi * (hour + 0.5 - 12) / 12);
      for (int depth = 0; sun > 0 && depth < layers; ++depth) {  // Eq 9 and 10
        const double light = 640 * sun * std::exp(-0.12 / sun - s.light_extinction * (depth + 0.5) * layer);
        expected.assimilation += 3600 * layer * s.assimilation_capacity * h2(stand.member.parameters, t) * light /
                                 (s.assimilation_capacity / s.quantum_yield + light);
      }
    }
    const Fluxes<double>& found = stand.live(date);
    EXPECT_NEAR(found.assimilation / expected.assimilation, 1, 1e-6);
    EXPECT_NEAR(found.green_respiration / expected.green_respiration, 1, 1e-13);
    EXPECT_NEAR(found.structural_respiration / expected.structural_respiration, 1, 1e-13);
    EXPECT_NEAR(found.decomposition / expected.decomposition, 1, 1e-13);
  }
}

TEST(Hours, TakeTheWeathersLightAndRangeOnlyWhenAsked) {
  const auto assimilation = [](const ForcingDay& weather, const Methods& methods) {
    return SteadyWeather(evergreen_forest, weather, methods).live(172).assimilation;
  };
  SteadyWeather clear(evergreen_forest, {.temperature = 10});
  const double usual = clear.live(172).assimilation;
  const double clear_light = sum_over_day(clear_sky_course(clear.member.scratch.day)) / 24;
  EXPECT_EQ(assimilation({10, 20, 0, 5}, {}), usual);
  EXPECT_NEAR(assimilation({10, 8, 0, clear_light}, {true, true}) / usual, 1, 1e-14);
  EXPECT_LT(assimilation({10, 8, 0, clear_light / 4}, {true, true}), 0.8 * usual);
  EXPECT_NE(assimilation({10, 20, 0, 5}, {.weather_range = true}), usual);
}

TEST(Decomposition, TakesTheReducedTemperatureInGroupsOneAndFour) {
  const auto respired = [](const std::string& keys) {
    return SteadyWeather(forest + keys, {.temperature = 20}).live(100).decomposition;
  };
  EXPECT_NEAR(respired("plant.respiration_group = 4\nplant.decomposition_sensitivity = 6.4") / respired(""), 1, 1e-14);
  EXPECT_EQ(SteadyWeather(forest, {.temperature = -11}).live(10).decomposition, 0);
}

TEST(Thornthwaite, GivesTheHandWorkedMonthsAtTheEquator) {
  const auto month = [](double temperature) {
    const std::string equator = edited(forest, "latitude = 50", "latitude = 0");
    return 30 * SteadyWeather(equator, {.temperature = temperature}).live(100).potential_evapotranspiration;
  };
  // At 20 °C all year the heat index is 12 * 4^1.514 = 97.88 and the exponent 2.141.
  EXPECT_NEAR(month(20), 73.9, 0.1);
  EXPECT_NEAR(month(30), 164.4, 0.1);
  EXPECT_EQ(month(-1), 0);
}

TEST(Allocation, FollowsTableOnesAllocatorInEachPhase) {
  const auto check = [](double green, double temperature, double phenophase, auto allocator) {
    SteadyWeather stand(evergreen_forest, {.temperature = temperature});
    stand.member.state.green = green;
    const State<double> before = stand.member.state;
    const Fluxes<double>& f = stand.live(172);
    const double share = allocator(f, 5.49 * 1.6 * std::pow(green, 0.6));
    const State<double>& after = stand.member.state;
    EXPECT_EQ(after.phase, phenophase);
    EXPECT_NEAR(after.green - before.green, share * f.assimilation - f.green_respiration - f.green_litter, 1e-14);
    EXPECT_NEAR(after.structural - before.structural,
                (1 - share) * f.assimilation - f.structural_respiration - f.structural_litter, 1e-14);
  };
  using F = const Fluxes<double>&;
  const double full = std::pow(11.8 / 5.49, 1 / 1.6);
  check(1.0, 15, phase::shooting,
        [](F f, double) { return (f.assimilation - f.structural_respiration) / f.assimilation; });
  check(full, 15, phase::secondary_growth, [](F f, double slope) {
    return (f.assimilation + slope * f.green_loss() - f.structural_respiration - f.structural_litter) /
           ((1 + slope) * f.assimilation);
  });
  check(full, 36, phase::standby, [](F f, double) { return f.green_loss() / f.plant_loss(); });
}

TEST(Allocation, ShedsAFullCanopyInThirtyDaysAndThenKeepsToTheStore) {
  SteadyWeather stand(forest + "initial.green_carbon = 0.252", {.temperature = -10});
  const State<double>& s = stand.member.state;
  int date = 0;
  while (s.phase != phase::dormancy) EXPECT_EQ(stand.live(++date).assimilation, 0);
  EXPECT_NEAR(date, 30, 1);
  for (const int last = date + 100; date < last;) EXPECT_EQ(stand.live(++date).green_respiration, 0);
  EXPECT_NEAR(769.1 * std::pow(s.green, 1.6) / s.structural, 1, 1e-7);
  EXPECT_NEAR(stand.member.scratch.fluxes.green_litter + stand.member.scratch.fluxes.structural_litter,
              9.41e-10 * 86400 * (s.green + s.structural), 1e-6);
}

TEST(Season, TurnsOnlyAfterEnoughDaysInARow) {
  const Habit<double> habit{.deciduous = 1, .shooting_delay = 3, .shedding_delay = 2};
  State<double> s{.phase = phase::dormancy};
  Year<double> year{};
  int date = 0;
  for (const double gain : {1, 1, -1, 1, 1, 1, -1, 1, -1, -1}) switch_season(habit, {gain, gain}, ++date, s, year);
  EXPECT_EQ(year.shooting_day, 6);
  EXPECT_EQ(year.fall_day, 10);
  EXPECT_EQ(s.phase, phase::shedding);
}

TEST(Season, EndsInDroughtOnlyForTheDroughtDeciduous) {
  for (const double sheds_in_drought : {0, 1}) {
    State<double> s{.phase = phase::secondary_growth};
    Year<double> year{};
    switch_season<double>({1, sheds_in_drought, 1, 1}, {.gain = -1, .unstressed_gain = 1}, 200, s, year);
    EXPECT_EQ(s.phase == phase::shedding, sheds_in_drought == 1);
  }
}

TEST(Accounts, FailAMemberThatLosesCarbonOrWaterOffTheBooks) {
  const auto status_after = [](double State<double>::* pool, double leak) {
    Member<double> member = SteadyWeather(forest, {}).member;
    member.state.*pool -= leak;
    close_accounts(member.state, member.header.status);
    return static_cast<Status>(static_cast<int>(member.header.status));
  };
  EXPECT_EQ(status_after(&State<double>::soil, 0), Status::success);
  EXPECT_EQ(status_after(&State<double>::soil, 1e-7), Status::carbon_balance);
  EXPECT_EQ(status_after(&State<double>::water, 1e-7), Status::water_balance);
  EXPECT_EQ(status_after(&State<double>::green, 1), Status::negative_pool);
  EXPECT_EQ(status_after(&State<double>::green, std::nan("")), Status::not_finite);
}

}  // namespace
}  // namespace manyleaf::fbm
