#include <gtest/gtest.h>

#include <array>

#include "kernels/cpu/block.hpp"
#include "tests/engine/toy/kernel.hpp"

namespace manyleaf::toy {
namespace {

/// The water in a bucket after two steps with this rain.
template <class Number>
Number water_after_two_steps(Number rain) {
  using Block = kernels::Block<Kernel, Number>;
  Bucket<Number> bucket{.header = {.running = 1}, .capacity = 100, .leak = 0.5, .water = 1};
  const Kernel::Options options{.spill_level = 5};
  const std::array<Number, weather_columns> weather{rain, 1};
  const Number open_roof = 1;
  const std::size_t member = 0;
  std::array<Number, Block::member_fields> space{};
  Block::advance({.options = &options,
                  .records = &bucket.header.running,
                  .members = 1,
                  .record_size = Block::member_fields,
                  .forcing = {weather.data(), 1, 1, weather_columns},
                  .tables = &open_roof,
                  .steps = 2},
                 &member, 1, space.data());
  return bucket.water;
}

TEST(Block, ComputesInTheNumberTypeOfItsReal) {
  EXPECT_EQ(water_after_two_steps(0.1), 1 + 0.1 + 0.1);
  EXPECT_EQ(water_after_two_steps(0.1F), 1 + 0.1F + 0.1F);
}

}  // namespace
}  // namespace manyleaf::toy
