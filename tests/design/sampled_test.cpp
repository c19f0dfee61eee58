#include <algorithm>
#include <numbers>
#include <numeric>
#include <set>

#include "host/design/points.hpp"
#include "tests/design/space.hpp"

namespace manyleaf::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::unique_ptr<Design> sobol(const std::vector<Prior>& priors, std::size_t members = 4096) {
  return sampled_design(toy_space(), priors, Sampling::sobol, members, 1);
}

double mean_of(const Design& design, std::size_t slot, double power = 1) {
  const Samples members = design.members(0, design.size());
  double sum = 0;
  for (std::size_t member = 0; member < members.count; ++member) sum += std::pow(members.of(member)[slot], power);
  return sum / static_cast<double>(members.count);
}

/// How many cells of a grid over two dimensions hold a point.
std::size_t filled_cells(Sampling sampling, std::size_t count, std::size_t dimension, int columns, int rows) {
  const UnitPoints points(sampling, 20, count, 7);
  std::set<std::pair<int, int>> cells;
  std::vector<double> point(20);
  for (std::size_t index = 0; index < count; ++index) {
    points.fill(index, point);
    cells.emplace(static_cast<int>(point[dimension] * columns), static_cast<int>(point[1] * rows));
  }
  return cells.size();
}

TEST(Points, ScrambledSobolPointsStayANet) {
  for (int columns = 1; columns <= 256; columns *= 2)
    EXPECT_EQ(filled_cells(Sampling::sobol, 256, 0, columns, 256 / columns), 256);
  EXPECT_EQ(filled_cells(Sampling::sobol, 1024, 19, 1024, 1), 1024);
}

TEST(Points, ALatinHypercubeHasOnePointInEachStratumAndNoPattern) {
  for (const int count : {1, 2, 37, 1000})
    EXPECT_EQ(filled_cells(Sampling::latin_hypercube, count, 5, count, 1), count);
  EXPECT_EQ(filled_cells(Sampling::latin_hypercube, 1000, 0, 8, 8), 64);
}

TEST(Sampling, AMemberDependsOnlyOnSeedAndPlace) {
  const std::vector priors{between("leaf_cn", 10, 60), between("litter_cn", 10, 60), between("area_1", 0, 1)};
  for (const char* name : {"sobol", "lhs", "random"}) {
    const auto make = [&](int seed) {
      return sampled_design(toy_space(), priors, sampling_named(name), limits::members, seed);
    };
    const Samples last = make(1)->members(limits::members - 5, 5);
    EXPECT_EQ(make(1)->name(), name);
    EXPECT_THAT(make(1)->members(limits::members - 2, 1).values, ::testing::ElementsAreArray(last.of(3)));
    EXPECT_NE(make(2)->members(limits::members - 5, 5).values, last.values);
  }
}

TEST(Sampling, TheFirstMembersAreAFairSample) {
  for (const Sampling sampling : {Sampling::sobol, Sampling::latin_hypercube, Sampling::random}) {
    const auto design = sampled_design(toy_space(), std::vector{between("area_1", 0, 1)}, sampling, 1'000'000, 3);
    const auto values = design->members(0, 2000).values;
    EXPECT_TRUE(design->starts_fairly());
    EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0) / 2000, 0.5, 0.02);
  }
}

TEST(Sampling, WithoutPriorsMembersAreTheFilesOwn) {
  const Samples members = sobol({}, 3)->members(0, 3);
  EXPECT_EQ(members.count, 3);
  EXPECT_TRUE(members.varied.empty());
}

TEST(Priors, EachShapeHasItsMean) {
  const std::size_t area = toy("area_1");
  using enum Prior::Shape;
  EXPECT_NEAR(mean_of(*sobol({{area, log_uniform, 1, 100}}), 0), 99 / std::log(100), 0.01);
  EXPECT_NEAR(mean_of(*sobol({{.parameter = area, .shape = beta, .low = 10, .high = 20, .alpha = 2, .beta = 6}}), 0),
              12.5, 1e-3);
  Prior bell{.parameter = area, .shape = normal, .mean = 0, .standard_deviation = 2};
  EXPECT_NEAR(mean_of(*sobol({bell}), 0, 2), 4, 0.02);
  bell.low = 0;
  EXPECT_NEAR(mean_of(*sobol({bell}), 0), 2 * std::sqrt(2 / std::numbers::pi), 1e-3);
  bell.low = 40;  // 20 deviations out, where the mean excess is close to 1 / 20 of one
  EXPECT_NEAR(mean_of(*sobol({bell}), 0), 40.1, 1e-3);
}

TEST(Priors, WholeNumbersAreEquallyLikelyAtTheEndsToo) {
  const auto values = sobol({between("first_day", 0.5, 4)}, 64)->members(0, 64).values;
  for (const double day : {1, 2, 3, 4}) EXPECT_EQ(std::ranges::count(values, day), 16);
}

TEST(Priors, OneThatMakesNoSenseIsRefused) {
  using enum Prior::Shape;
  EXPECT_THAT([] { sobol({{.parameter = 0, .low = 5, .high = 2, .origin = "e.toml:3"}}); },
              is_refused_with("e.toml:3", "leaf_cn", "Swap"));
  EXPECT_THAT([] { sobol({{0, log_uniform, 0, 2}}); }, is_refused_with("above 0"));
  EXPECT_THAT([] { sobol({{0, normal}}); }, is_refused_with("standard deviation"));
  EXPECT_THAT([] { sobol({{0, beta, 1, 2}}); }, is_refused_with("alpha"));
  EXPECT_THAT([] { sobol({{0}}); }, is_refused_with("a minimum and a maximum"));
  EXPECT_THAT([] { sobol({between("first_day", 1.2, 1.8)}); }, is_refused_with("no whole number"));
  EXPECT_THAT([] { sobol({between("hot", 20, 30), between("hot", 20, 30)}); }, is_refused_with("hot is varied twice"));
  EXPECT_THAT([] { prior_shape("loguniform"); }, is_refused_with("Did you mean 'log-uniform'"));
  EXPECT_THAT([] { sobol({}, 0); }, is_refused_with("0 members"));
}

TEST(Rules, AFixedParameterNarrowsARangeAndIsNamed) {
  const auto design = sobol({between("leaf_cn", 15, 60)});
  EXPECT_THAT(design->remarks(), ElementsAre("leaf_cn runs from 15 to 45 instead of 15 to 60, because leaf_cn <= "
                                             "litter_cn (the files give litter_cn = 45)."));
  EXPECT_NEAR(mean_of(*design, 0), 30, 1e-3);
}

TEST(Rules, NarrowingPassesAlongAChain) {
  EXPECT_THAT(sobol({between("cold", 0, 50), between("mild", 0, 50)})->remarks(),
              Contains(::testing::AllOf(HasSubstr("cold runs from 0 to 30"), HasSubstr("hot = 30"))));
}

TEST(Rules, TheParametersOwnLimitsNarrowARange) {
  EXPECT_THAT(sobol({between("leaf_cn", -5, 20)})->remarks(),
              ElementsAre(HasSubstr("from 1 to 20 instead of -5 to 20")));
}

TEST(Rules, ThoseThatCannotBindAreNotReported) {
  EXPECT_THAT(sobol({between("leaf_cn", 10, 20), between("litter_cn", 20, 60)})->remarks(), ElementsAre());
}

TEST(Rules, OrderedParametersAreUniformOverTheValidRegion) {
  const auto design = sobol({between("cold", 0, 4), between("mild", 0, 4), between("hot", 0, 4)});
  for (int slot = 0; slot < 3; ++slot) EXPECT_NEAR(mean_of(*design, slot), slot + 1, 0.04);
}

TEST(Rules, SharesThatAllVaryAreUniformOverTheSimplex) {
  const auto design =
      sobol({between("to_leaf", 0, 1), between("to_root", 0, 1), between("to_stem", 0, 1), between("to_fruit", 0, 1)});
  for (int slot = 0; slot < 4; ++slot) EXPECT_NEAR(mean_of(*design, slot), 0.25, 0.01);
}

TEST(Rules, TheShareThatClosesASumKeepsItsPrior) {
  const Prior stem{.parameter = toy("to_stem"), .shape = Prior::Shape::normal, .mean = 0.2, .standard_deviation = 0.03};
  EXPECT_NEAR(mean_of(*sobol({between("to_leaf", 0.3, 0.4), between("to_root", 0, 1), stem}, 1024), 2), 0.2, 0.004);
}

TEST(Rules, OtherSharesAreRescaledInProportionAndZerosStay) {
  const auto design = sobol({between("to_leaf", 0.1, 0.9)});
  EXPECT_THAT(design->varied(), ElementsAre(toy("to_leaf"), toy("to_root"), toy("to_stem")));
  EXPECT_THAT(design->remarks(), ElementsAre(HasSubstr("to_root and to_stem are rescaled")));
  const auto values = design->members(5, 1).values;
  EXPECT_DOUBLE_EQ(values[1], (1 - values[0]) * 5 / 7);
  EXPECT_DOUBLE_EQ(values[2], (1 - values[0]) * 2 / 7);
}

TEST(Rules, ImpossibleRangesAreRefusedWithTheirCause) {
  EXPECT_THAT([] { sobol({between("leaf_cn", 50, 60)}); },
              is_refused_with("leaf_cn is from 50 to 60", "litter_cn = 45"));
  EXPECT_THAT([] { sobol({between("leaf_cn", 50, 50)}); }, is_refused_with("leaf_cn = 50", "litter_cn = 45"));
  EXPECT_THAT([] { sobol({between("mild", 30, 40)}); }, is_refused_with("mild < hot"));
  EXPECT_THAT([] { sobol({between("first_day", 300, 310)}); }, is_refused_with("first_day < last_day"));
  EXPECT_THAT([] { sobol({between("to_leaf", 0.6, 1), between("to_root", 0.5, 1)}); },
              is_refused_with("sum to 1", "to_leaf", "to_root"));
  EXPECT_THAT([] { sobol({between("labile", 20, 60)}); }, is_refused_with("between 0 and 1", "unit"));
}

}  // namespace
}  // namespace manyleaf::testing
