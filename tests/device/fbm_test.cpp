#include <gmock/gmock.h>

#include <algorithm>

#include "host/experiment/built_in.hpp"
#include "host/experiment/experiment.hpp"
#include "host/runner/agreement.hpp"
#include "host/runner/sink.hpp"
#include "tests/device/emulation.hpp"
#include "tests/engine/candidate.hpp"

namespace manyleaf::testing {
namespace {

/// The Frankfurt Biosphere Model's built-in trial, with a warp of members and one more.
class FbmOnDevice : public BackendTest {
 protected:
  static Experiment load_trial() {
    std::vector<Setting> all = built_in_trials();
    const auto own = std::ranges::find(all, "fbm", [](const Setting& trial) { return trial.at("model").text(); });
    return load_experiment(*own, {.members = 33}, [](const auto&) {});
  }

  const Experiment trial = load_trial();
  const Simulation& simulation = *trial.simulation;
};

const Candidate emulated_fbm_gpu{
    "emulated-cuda", [](int threads) { return make_emulated_backend(emulated_fbm(), {.threads = threads}); }};
INSTANTIATE_TEST_SUITE_P(Devices, FbmOnDevice, ::testing::Values(emulated_fbm_gpu, shipped("cuda")));

TEST_P(FbmOnDevice, EveryOutputAgreesWithTheReference) {
  std::vector<std::size_t> outputs;
  for (std::size_t output = 0; output < simulation.outputs().size(); ++output) {
    // The balances' errors are rounding and nothing else.
    if (!simulation.outputs()[output].name.ends_with("_error")) outputs.push_back(output);
  }
  Agreement agreement;
  Trial(simulation, trial.design->members(0, 33), series_of(outputs, Period::day), *make_backend({"reference", 1}))
      .compare(*backend, agreement);
  EXPECT_EQ(agreement.members, 33);
  EXPECT_EQ(agreement.tipped, 0) << "by " << agreement.tipped_departure;
}

TEST_P(FbmOnDevice, TheLastOfAWarpAndOneIsTheSameAlone) {
  const auto daily = series_of(trial.kept.daily, Period::day);
  const Results all = simulation.run(trial.design->members(0, 33), daily, *backend);
  const Results alone = simulation.run(trial.design->members(32, 1), daily, *backend);
  EXPECT_TRUE(std::ranges::equal(std::span(all.values).last(alone.values.size()), alone.values));
}

}  // namespace
}  // namespace manyleaf::testing
