#include <cmath>
#include <complex>
#include <numbers>

#include "tests/agroc/column.hpp"
#include "tests/agroc/oracles.hpp"

namespace manyleaf::agroc {
namespace {

/// The largest departure from the damped wave over its last period, as a share of the amplitude at the surface.
double wave_error(int period, int periods, double bottom, double seepage) {
  SoilColumn column(loam, graded_nodes(60, bottom), -100);
  Member<double>& m = *column.member;
  const double moisture = m.scratch.layers[0].moisture, frequency = 2 * std::numbers::pi / period;
  const double conductivity = heat_conductivity(moisture, m.parameters.heat_conduction);
  const double capacity = 1.92 * (1 - loam.saturated_water_content) + 4.18 * moisture, carried = 4.18 * seepage;
  const auto decay = (carried - std::sqrt(std::complex(square(carried), 4 * conductivity * capacity * frequency))) /
                     (2 * conductivity);
  for (int i = 0; i < column.count(); ++i) m.scratch.layers[i].passed = seepage;
  double largest = 0;
  for (int hour = 1; hour <= periods * period; ++hour) {
    move_heat(column.step, 10 + std::sin(frequency * hour), m);
    for (int i = 0; hour > (periods - 1) * period && i < column.count(); ++i) {
      const double exact = std::exp(decay * column.nodes[i] + std::complex(0.0, frequency * hour)).imag();
      largest = std::max(largest, std::abs(m.state.nodes[i].temperature - 10 - exact));
    }
  }
  return largest;
}

TEST(Heat, FollowsTheDampedWaveOfADayWithAndWithoutSeepage) {
  EXPECT_LT(reported("daily wave, error over amplitude", wave_error(24, 40, 100, 0)), 0.01);
  EXPECT_LT(reported("with seepage of 2 mm an hour", wave_error(24, 40, 100, 0.2)), 0.01);
}

TEST(Gas, AnEvenSourceGivesTheParabolaAndLeavesByTheSurface) {
  constexpr double source = 0.002, depth = 100;  // [g m-2 h-1 cm-1]
  for (const bool has_macropores : {false, true}) {
    const SoilInputs soil;
    SoilColumn column(loam, graded_nodes(24, depth), -100, soil, has_macropores);
    Member<double>& m = *column.member;
    for (int i = 0; i < column.count(); ++i) m.scratch.layers[i].production = source * column.cells[i].thickness;
    for (int hour = 0; hour < 3000; ++hour) move_gas(column.step, m);

    const double porosity = loam.saturated_water_content, air = porosity - m.scratch.layers[0].moisture;
    const double in_matrix = air - soil.macroporosity;
    const double relative =
        has_macropores ? soil.macropore_factor * soil.macroporosity +
                             std::pow(in_matrix, soil.matrix_exponent) * in_matrix / (porosity - soil.macroporosity)
                       : std::pow(air, 10.0 / 3) / square(porosity);
    double largest = 0;
    for (int i = 1; i < column.count(); ++i) {
      const double z = column.nodes[i];
      const double exact = source / carbon_in_gas / (air_diffusivity * relative) * z * (depth - z / 2);
      largest = std::max(largest, std::abs((m.state.nodes[i].co2 - 380e-6) / exact - 1));
    }
    EXPECT_LT(reported("steady CO2 profile, relative error", largest), 0.01);
    EXPECT_NEAR(m.scratch.fluxes.carbon.efflux / (source * depth), 1, 1e-4);
  }
}

TEST(Gas, ColdWaterHoldsMoreAsTheTablesSay) {
  EXPECT_NEAR(co2_solubility(20.0), 0.94, 0.01);
  EXPECT_NEAR(co2_solubility(10.0), 1.24, 0.04);
}

/// RothC's own monthly factor, from a row of its input: temperature, moisture deficit and plant cover.
double monthly_factor(const std::vector<double>& month, double largest_deficit, double& deficit) {
  const bool covered = month[8] != 0;
  const double driest = covered ? largest_deficit : std::min(0.556 * largest_deficit, deficit);
  deficit = std::max(driest, std::min(0.0, deficit + month[4] - 0.75 * month[5]));
  const double moisture = std::min(1.0, 0.2 + 0.8 * (largest_deficit - deficit) / (0.556 * largest_deficit));
  const double warmth = month[3] < -5 ? 0 : 47.91 / (1 + std::exp(106.06 / (month[3] + 18.27)));
  return warmth * moisture * (covered ? 0.6 : 1);
}

TEST(RothC, ReproducesRothamstedsProgramGivenItsMonthlyFactors) {
  MANYLEAF_NEEDS_SHARED();
  const auto months = oracle_rows("rothc-py/RothC_input.dat", 10);
  const auto results = oracle_rows("rothc-py/month_results.csv", 9);
  ASSERT_EQ(months.size(), 12 + results.size());
  constexpr double clay_percent = 13, largest_deficit = -(20 + 1.3 * 13 - 0.01 * 13 * 13) * 25 / 23;
  const auto rates = soil_parameters({}, {}).turnover.rates;
  Pools<double> pools{};
  double deficit = 0, largest = 0;
  const auto advance = [&](const std::vector<double>& month) {
    const double exposure = monthly_factor(month, largest_deficit, deficit) * hours_per_year / 12;
    decompose(exposure, rates, retained_share(clay_percent), pools);
    add_plant_matter(month[6], pools);
    for (const auto& [pool, share] : {std::pair(decomposable, 0.49), {resistant, 0.49}, {humified, 0.02}}) {
      pools[pool] += share * month[7];
    }
  };
  const double to_equilibrium = oracle_rows("rothc-py/year_results.csv", 9).front()[1];
  for (int month = 0; month < to_equilibrium; ++month) advance(months[month % 12]);
  for (std::size_t month = 0; month < results.size(); ++month) {
    advance(months[12 + month]);
    for (int pool = 0; pool < active_pools; ++pool) {
      largest = std::max(largest, std::abs(pools[pool] / results[month][2 + pool] - 1));
    }
  }
  EXPECT_LT(reported("any pool in any month, relative error", largest), 0.001);
}

TEST(RothC, TheRateFactorIsOneAtTheReferenceAndFallsOnBothSidesOfTheBestMoisture) {
  const Turnover<double> turnover = soil_parameters({}, {}).turnover;
  EXPECT_NEAR(rate_factor(9.25, 0.3, turnover), 1, 1e-12);
  EXPECT_NEAR(rate_factor(19.25, 0.3, turnover), std::exp(55500 * 10 / (8.314 * 282.4 * 292.4)), 1e-9);
  for (const double moisture : {0.15, 0.45}) EXPECT_NEAR(rate_factor(9.25, moisture, turnover), std::exp(-0.5), 1e-12);
  EXPECT_NEAR(oxygen_factor(0.0), 1, 1e-12);
  EXPECT_EQ(oxygen_factor(0.3), 0);
}

}  // namespace
}  // namespace manyleaf::agroc
