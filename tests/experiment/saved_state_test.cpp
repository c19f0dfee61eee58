#include "manyleaf/saved_state.hpp"

#include <gmock/gmock.h>

#include "manyleaf/ensemble.hpp"
#include "tests/support/files.hpp"
#include "tests/support/meadow.hpp"

namespace manyleaf::testing {
namespace {

TEST(SavedState, SnowThatIsAddedInJuneMeltsAndIsBooked) {
  const Scratch scratch;
  const auto experiment = scratch.write("e.toml", meadow);
  Overrides stopping;
  stopping.until = "2001-06-15";
  stopping.save_state = scratch / "june.nc";
  Ensemble({experiment}, stopping).evaluate();

  SavedState state(scratch / "june.nc");
  EXPECT_EQ(state.last_day(), "2001-06-15");
  EXPECT_THAT([&] { state.set("snow", {-1}); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("snow is -1 mm")));
  state.set("snow", {200});
  state.save(scratch / "snowy.nc");

  Overrides resuming;
  resuming.start_from = scratch / "snowy.nc";
  resuming.daily = {{"snow", "water_balance_error"}};
  const Dataset rest = Ensemble({experiment}, resuming).evaluate();
  const std::vector<double> snow = rest.at("snow").numbers();
  ASSERT_EQ(snow.size(), 730U - 166U);
  EXPECT_GT(snow.front(), 150);
  EXPECT_EQ(snow[60], 0);
  EXPECT_THAT(rest.at("water_balance_error").numbers(), ::testing::Each(::testing::Lt(1e-7)));
}

}  // namespace
}  // namespace manyleaf::testing
