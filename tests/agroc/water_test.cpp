#include <cmath>
#include <random>

#include "tests/agroc/column.hpp"
#include "tests/agroc/oracles.hpp"

namespace manyleaf::agroc {
namespace {

TEST(Retention, FollowsVanGenuchtenAndMualemAndItsSlopesAreTheirs) {
  for (const HorizonInputs& soil : {loam, sand, clay}) {
    const auto curves_at = [&](double head) {
      return SoilColumn(soil, {0, 1}, head).member->scratch.layers[0].hydraulics;
    };
    for (const double head : {-0.5, -3.0, -40.0, -900.0}) {
      const auto at = curves_at(head);
      const double nudge = -1e-4 * head;
      const auto wetter = curves_at(head + nudge), drier = curves_at(head - nudge);
      EXPECT_NEAR((wetter.content - drier.content) / (2 * nudge) / at.capacity, 1, 1e-4);
      EXPECT_NEAR((wetter.conductivity - drier.conductivity) / (2 * nudge) / at.steepness, 1, 1e-4);
      if (head > -straight_suction) continue;
      const double m = 1 - 1 / soil.n, saturation = std::pow(1 + std::pow(-soil.alpha * head, soil.n), -m);
      const double relative = std::sqrt(saturation) * square(1 - std::pow(1 - std::pow(saturation, 1 / m), m));
      EXPECT_NEAR(at.content, std::lerp(soil.residual_water_content, soil.saturated_water_content, saturation), 1e-12);
      EXPECT_NEAR(at.conductivity / soil.saturated_conductivity / relative, 1, 1e-7);
    }
  }
}

TEST(Richards, ReproducesHydrusOverTenYearsOnItsMesh) {
  MANYLEAF_NEEDS_SHARED();
  const auto days = oracle_rows("hydrus1d-infiltration/ATMOSPH.IN", 8);
  const auto probes = oracle_rows("hydrus1d-infiltration/Obs_Node.out", 19);
  ASSERT_EQ(days.size(), 3653);
  SoilColumn column({0.131, 0.396, 0.00423, 2.06, 4.96 / 24, 0, 0}, even_nodes(16, 150), -359);
  double drainage = 0, squares = 0, count = 0;
  auto probe = probes.begin();
  for (const auto& day : days) {
    for (int hour = 0; hour < 24; ++hour) drainage += column.flow(-100 * day[1] / 24).drainage;
    while (probe->front() < day[0] - 1e-6) ++probe;
    const std::array nodes{0, 1, 5, 6, 10, 11};
    for (std::size_t which = 0; which < nodes.size(); ++which, ++count) {
      squares += square(column.member->scratch.layers[nodes.at(which)].moisture - probe->at(2 + 3 * which));
    }
  }
  const double theirs = -100 * oracle_rows("hydrus1d-infiltration/A_Level.out", 10).back().at(5);
  EXPECT_LT(reported("summed drainage, relative error", std::abs(drainage / theirs - 1)), 0.005);
  EXPECT_LT(reported("water content, RMS error", std::sqrt(squares / count)), 0.005);
}

TEST(Richards, ConvergesAsTheMeshIsRefined) {
  const auto profile = [](int refinement) {
    SoilColumn column(loam, even_nodes(7 * refinement + 1, 56), -150);
    for (int hour = 0; hour < 48; ++hour) column.flow(hour < 24 ? 0.1 : 0);
    std::vector<double> contents(8);
    for (int i = 0; i < 8; ++i) contents[i] = column.member->scratch.layers[i * refinement].moisture;
    return contents;
  };
  const std::vector<double> finest = profile(16);
  double coarser = HUGE_VAL;
  for (const int refinement : {1, 2, 4, 8}) {
    const std::vector<double> found = profile(refinement);
    double squares = 0;
    for (int i = 0; i < 8; ++i) squares += square(found[i] - finest[i]) / 8;
    const double error = reported(fmt::format("RMS error at {} cm", 8 / refinement), std::sqrt(squares));
    EXPECT_LT(error, coarser / 2);
    coarser = error;
  }
}

/// Of the cells' water and of what their heads hold, over the throughput of two days of rain and one without.
std::pair<double, double> mass_errors(const HorizonInputs& soil, double head, double rain) {
  SoilColumn column(soil, graded_nodes(40, 100), head);
  double expected = column.storage(), throughput = 0;
  for (int hour = 0; hour < 72; ++hour) {
    const auto& f = column.flow(hour < 48 ? rain : 0, 0.01);
    expected += f.throughfall - f.runoff - f.evaporation - f.drainage;
    throughput += f.throughfall - f.runoff;
  }
  EXPECT_EQ(column.member->header.status, 0);
  return {std::abs(take_stock(column.step, *column.member).water - expected) / throughput,
          std::abs(column.storage() - expected) / throughput};
}

TEST(Richards, ConservesMassInDryAndInSaturatedSoil) {
  double of_cells = 0, of_heads = 0;
  for (const HorizonInputs& soil : {loam, sand, clay}) {
    for (const double head : {-15000.0, 0.0}) {
      const auto [cells, heads] = mass_errors(soil, head, 2);
      of_cells = std::max(of_cells, cells);
      of_heads = std::max(of_heads, heads);
    }
  }
  EXPECT_LT(reported("mass error over throughput", of_cells), 1e-6);
  EXPECT_LT(reported("the same, from the heads", of_heads), 1e-6);
}

TEST(Richards, RainBeyondTheConductivityPondsAndThenRunsOff) {
  SoilColumn column(clay, graded_nodes(24, 100), 0, {.max_pond_depth = 2});
  EXPECT_EQ(column.flow(1).runoff, 0);
  for (int hour = 0; hour < 5; ++hour) column.flow(1);
  EXPECT_EQ(column.member->state.nodes[0].head, 2);
  EXPECT_NEAR(column.flow(1).runoff, 1 - clay.saturated_conductivity, 1e-4);
}

TEST(Richards, ADryingSurfaceEvaporatesLessThanTheDemand) {
  SoilColumn column(loam, graded_nodes(24, 100), -50);
  EXPECT_DOUBLE_EQ(column.flow(0, 0.03).evaporation, 0.03);
  for (int hour = 0; hour < 500; ++hour) column.flow(0, 0.03);
  EXPECT_EQ(column.member->state.nodes[0].head, SoilInputs().min_surface_head);
  EXPECT_THAT(column.flow(0, 0.03).evaporation, ::testing::AllOf(::testing::Gt(0), ::testing::Lt(0.01)));
}

TEST(Richards, APrescribedHeadBringsTheProfileToRest) {
  SoilColumn column(loam, even_nodes(11, 50), -100, {.bottom_head = 10});
  column.step.options.free_drainage = false;
  double risen = -column.storage();
  for (int hour = 0; hour < 2000; ++hour) risen += column.flow(0).drainage;
  EXPECT_NEAR(column.member->state.nodes[0].head, -40, 0.01);
  EXPECT_NEAR(risen + column.storage(), 0, 1e-4);
}

TEST(Richards, TheBottomsSineIsLowestOnItsDay) {
  SoilColumn column(loam, even_nodes(3, 50), -100, {.bottom_head_amplitude = 60, .bottom_head_lowest_day = 11});
  column.step.options.free_drainage = false;
  for (const auto& [hour, head] : {std::pair(240, -160), std::pair(240 + hours_per_year / 2, -40)}) {
    column.step.index = hour;
    column.flow(0);
    EXPECT_NEAR(column.member->state.nodes[2].head, head, 1e-9);
  }
}

TEST(Richards, RandomSoilsComeThroughRandomStorms) {
  std::mt19937 random(7);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::uniform_real_distribution()(random));
  };
  for (int trial = 0; trial < 40; ++trial) {
    const HorizonInputs soil{0.05, 0.45, between(0.001, 0.15), between(1.05, 3), between(0.01, 30), 20, 1};
    SoilColumn column(soil, graded_nodes(16, 100), -between(1, 1e4));
    column.step.options.free_drainage = trial % 2 == 0;
    for (int hour = 0; hour < 150; ++hour) {
      const auto& f = column.flow(random() % 12 == 0 ? between(0.01, 5) : 0, between(0.001, 0.08));
      ASSERT_EQ(column.member->header.status, 0) << "trial " << trial << ", hour " << hour;
      ASSERT_GE(f.evaporation, -1e-15);
      ASSERT_LE(f.evaporation, f.potential_evaporation + 1e-15);
    }
  }
}

}  // namespace
}  // namespace manyleaf::agroc
