#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <string>
#include <vector>

#include "host/design/table/section.hpp"
#include "host/models/setups.hpp"

namespace manyleaf::bucket {
namespace {

/// The inputs of the smallest model that has all that a table can say.
struct Bucket {
  double drains = 0, low = 1, high = 2;
  std::vector<double> sand{10, 10, 10};
};

Keys keys_of(Bucket& bucket) {
  return {{"drains", {bucket.drains}, "1", range::flag, "whether it drains"},
          {"low", {bucket.low}, "mm", range::not_negative, "the lower mark"},
          {"high", {bucket.high}, "mm", range::above(0, 50), "the upper mark"},
          {"sand", row(bucket.sand), "%", range::percentage, "sand in a layer"}};
}

Controls controls_of(Bucket& bucket) {
  Controls controls;
  for (const Key& key : keys_of(bucket)) {
    for (std::size_t index = 0; index < key.values.size(); ++index) {
      controls.emplace_back(key, key.name_of(index), std::string(key.meaning), "", Control::Effect::sets_one,
                            std::vector{key.values[index].real()});
    }
  }
  return controls;
}

Constraints constraints_of(const Bucket& bucket) {
  using on_paper::of;
  return {{of(bucket.low) < of(bucket.high), "the marks rise"}};
}

std::array<Bytes, 2> memory_of(Bucket& bucket) {
  return {bytes_in(std::span(&bucket, 1)), bytes_in(bucket.sand)};
}

Bucket bucket_from(const std::string& text) {
  Bucket bucket;
  read_keys(parse_toml({"e.toml", text}), keys_of(bucket));
  enforce(catalogue_of(keys_of(bucket)), constraints_of(bucket));
  return bucket;
}

std::string refusal_of(const std::string& text) {
  try {
    bucket_from(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Keys, ARowTakesOneNumberAListOrItsValuesOneByOne) {
  EXPECT_THAT(bucket_from("sand = 20").sand, ::testing::ElementsAre(20, 20, 20));
  EXPECT_THAT(bucket_from("sand = [1, 2, 3]\nsand_2 = 7").sand, ::testing::ElementsAre(1, 7, 3));
  EXPECT_EQ(refusal_of("sand = [1, 2]"),
            "e.toml:1: sand: found a list of 2, but it must be one number or a list of 3.");
}

TEST(Keys, OnlyAFlagTakesTrueOrFalse) {
  EXPECT_EQ(bucket_from("drains = true").drains, 1);
  EXPECT_EQ(refusal_of("low = true"), "e.toml:1: low: found true, but it must be a number.");
}

TEST(Keys, AnErrorNamesThePlaceTheValueAndTheRule) {
  EXPECT_EQ(refusal_of("\nhigh = 0"),
            "e.toml:2: high: high is 0, but it must be a number above 0 and at most 50. Its unit is mm.");
  EXPECT_EQ(refusal_of("low = 3"), "low is 3, high is 2, but the marks rise. Change it so that low < high.");
  EXPECT_THAT(refusal_of("drain = 1"), ::testing::HasSubstr("Did you mean 'drains'?"));
}

TEST(Controls, TurnConstraintsIntoRulesAmongParameters) {
  Bucket bucket;
  const ParameterSpace space = parameter_space(controls_of(bucket), constraints_of(bucket));
  ASSERT_EQ(space.rules.size(), 1U);
  EXPECT_EQ(space.rules[0].text, "low < high");
  EXPECT_EQ(space.rules[0].terms[1].parameter, space.index_of("high"));
  EXPECT_EQ(space.parameters[space.index_of("sand_3")].value, 10);
}

TEST(SetupChoice, GivesAMemberItsSetupAndValuesUnlessTheyAreInvalid) {
  const std::vector setups{Bucket{}, Bucket{.high = 9}};
  const SetupChoice choice(setups, Words{"sand_2", "setup", "low"});
  Bucket member;
  ASSERT_TRUE(choice.give(std::array{30.0, 1.0, 5.0}, member));
  EXPECT_THAT(member.sand, ::testing::ElementsAre(10, 30, 10));
  EXPECT_EQ(member.high, 9);
  EXPECT_FALSE(choice.give(std::array{30.0, 0.0, 5.0}, member)) << "low is above this set-up's high";
  EXPECT_FALSE(choice.give(std::array{101.0, 1.0, 5.0}, member)) << "sand is out of its range";
  EXPECT_FALSE(choice.give(std::array{30.0, 2.0, 1.0}, member)) << "there is no such set-up";
}

}  // namespace
}  // namespace manyleaf::bucket
