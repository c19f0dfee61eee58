#include "host/design/unit_map.hpp"

#include <algorithm>

#include "tests/design/space.hpp"

namespace manyleaf::testing {
namespace {

/// Random ranges around the files' values, so that some member is always valid.
std::vector<Prior> random_priors(Random& random) {
  const ParameterSpace space = toy_space();
  std::vector<Prior> priors;
  for (const std::size_t index : random.permutation(space.parameters.size())) {
    if (random.uniform() < 0.3) continue;
    const Parameter& parameter = space.parameters[index];
    const double reach = parameter.highest == 1 ? 0.8 : 300;
    priors.push_back({.parameter = index,
                      .shape = random.uniform() < 0.7 ? Prior::Shape::uniform : Prior::Shape::normal,
                      .low = parameter.value - reach * random.uniform(),
                      .high = parameter.value + reach * random.uniform(),
                      .mean = parameter.value,
                      .standard_deviation = reach / 3});
  }
  return priors;
}

TEST(UnitMap, EveryPointIsAValidMemberEvenOnFacesAndCorners) {
  Random random(1);
  for (int trial = 0; trial < 150; ++trial) {
    const UnitMap map(toy_space(), random_priors(random));
    std::vector<double> points(40 * map.dimensions());
    for (double& coordinate : points) coordinate = std::clamp(3 * random.uniform() - 1, 0.0, 1.0);
    ASSERT_NO_FATAL_FAILURE(expect_valid(map.members(points)));
  }
}

TEST(UnitMap, TheFilesOwnValuesHaveAPoint) {
  Random random(2);
  const ParameterSpace space = toy_space();
  for (int trial = 0; trial < 30; ++trial) {
    const UnitMap map(space, random_priors(random));
    const Samples member = map.members(map.locate_files());
    for (std::size_t slot = 0; slot < member.varied.size(); ++slot) {
      EXPECT_NEAR(member.values[slot], space.parameters[member.varied[slot]].value, 1e-9);
    }
  }
}

TEST(UnitMap, OnlyFreeParametersHaveADimension) {
  const UnitMap map(toy_space(),
                    std::vector{between("area_1", 5, 5), between("to_leaf", 0, 1), between("to_root", 0, 1),
                                between("to_stem", 0.1, 1), between("hot", 0, 40)});
  EXPECT_THAT(map.free(), ::testing::ElementsAre(toy("to_leaf"), toy("to_root"), toy("hot")));
  EXPECT_DOUBLE_EQ(map.range(0).high, 0.9);
  EXPECT_TRUE(map.is_tied(0));
  EXPECT_FALSE(map.is_tied(2));
}

TEST(UnitMap, TheWeightIsTheRoomThatEarlierValuesLeave) {
  const UnitMap map(toy_space(), std::vector{between("leaf_cn", 10, 50), between("litter_cn", 10, 50)});
  const std::vector point{0.75, 0.5};
  EXPECT_THAT(map.members(point).values, ::testing::ElementsAre(40, 45));
  EXPECT_DOUBLE_EQ(map.weight(point), 0.25);
}

}  // namespace
}  // namespace manyleaf::testing
