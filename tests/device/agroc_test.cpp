#include <gmock/gmock.h>

#include "host/experiment/built_in.hpp"
#include "host/experiment/experiment.hpp"
#include "host/runner/agreement.hpp"
#include "host/runner/sink.hpp"
#include "tests/device/emulation.hpp"
#include "tests/engine/candidate.hpp"

namespace manyleaf::testing {
namespace {

using AgrocOnDevice = BackendTest;

const Candidate emulated_agroc_gpu{
    "emulated-cuda", [](int threads) { return make_emulated_backend(emulated_agroc(), {.threads = threads}); }};
INSTANTIATE_TEST_SUITE_P(Devices, AgrocOnDevice, ::testing::Values(emulated_agroc_gpu, shipped("cuda")));

TEST_P(AgrocOnDevice, AWarpAndOneAgreeWithTheReferenceHourByHour) {
  Agreement agreement;
  for (Setting& settings : built_in_trials()) {
    if (settings.at("model").text() != "agroc") continue;
    const Experiment trial = load_experiment(std::move(settings), {.members = 33}, [](const auto&) {});
    const auto hourly = series_of(trial.kept.daily, Period::hour);
    Trial(*trial.simulation, trial.design->members(0, 33), hourly, *make_backend({"reference", 1}))
        .compare(*backend, agreement);
  }
  EXPECT_EQ(agreement.members, 33);
  EXPECT_EQ(agreement.tipped, 0) << "by " << agreement.tipped_departure;
}

}  // namespace
}  // namespace manyleaf::testing
