#include <cstring>

#include "host/experiment/experiment.hpp"
#include "host/runner/sink.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/meadow.hpp"

namespace manyleaf::testing {
namespace {

/// Three members of the meadow, of which the second breaks a rule.
class Starts : public ::testing::Test {
 protected:
  static Experiment load(const std::string& text) {
    return load_experiment(parse_toml({"e.toml", text}), {}, [](const std::string&) {});
  }
  Results run() const { return simulation.run(members, series_of(experiment.kept.daily, Period::day), *backend); }

  const Experiment experiment = load(meadow);
  const Simulation& simulation = *experiment.simulation;
  const std::unique_ptr<Backend> backend = make_backend({"simd", 1});
  Members members =
      Samples{.count = 3, .varied = {simulation.parameters().index_of("leaf_cn")}, .values = {22, 500, 30}};
};

TEST_F(Starts, ASpinUpFollowedByARunEqualsAPlainRunBitForBit) {
  const Results plain = run();
  members.starts = simulation.spin_up(members, *backend);
  double years = 0;
  backend->on_progress = [&](double more) { years += more; };
  const Results split = run();
  EXPECT_EQ(years, 2 * 2);
  EXPECT_THAT(split.status, ::testing::ElementsAre(0, 1, 0));
  EXPECT_EQ(split.spinup_years, plain.spinup_years);
  ASSERT_EQ(split.values.size(), plain.values.size());
  EXPECT_EQ(std::memcmp(split.values.data(), plain.values.data(), plain.values.size() * sizeof(double)), 0);
}

TEST_F(Starts, AMemberWhoseSpinUpFailedFailsAgain) {
  members.starts.assign(3, simulation.spin_up(members, *backend).at(1));
  EXPECT_THAT(run().status, ::testing::Each(1));
}

TEST_F(Starts, AStateOfAnotherSizeIsRefused) {
  members.starts.assign(3, std::make_shared<Start>(Start{.state = {1, 2}}));
  EXPECT_THAT([&] { run(); }, is_refused_with("has 2 values"));
}

TEST_F(Starts, ASimulationWithoutASpinUpGivesNone) {
  EXPECT_TRUE(load(edited(meadow, "cycles = 2", "enabled = false")).simulation->spin_up(members, *backend).empty());
}

}  // namespace
}  // namespace manyleaf::testing
