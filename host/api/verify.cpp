#include "manyleaf/verify.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "host/api/trials.hpp"
#include "host/experiment/built_in.hpp"
#include "host/experiment/experiment.hpp"
#include "host/runner/agreement.hpp"
#include "host/runner/sink.hpp"

namespace manyleaf {
namespace {

/// Runs the built-in trials of one model, or of all, with the given number of members or with their own.
std::vector<Agreement> run_trials(const std::vector<Backend*>& backends, int threads, const Model* only,
                                  std::optional<std::int64_t> members) {
  const auto reference = make_backend({"reference", threads});
  std::vector<Agreement> agreements(backends.size());
  for (Setting& settings : built_in_trials()) {
    if (only != nullptr && settings.at("model").text() != only->name) continue;
    const Experiment experiment = load_experiment(std::move(settings), {.members = members}, [](const auto&) {});
    const Trial trial(*experiment.simulation, experiment.design->members(0, experiment.design->size()),
                      series_of(experiment.kept.daily, Period::day), *reference);
    for (std::size_t which = 0; which < backends.size(); ++which) trial.compare(*backends[which], agreements[which]);
  }
  return agreements;
}

}  // namespace

std::vector<Agreement> verify(int threads) {
  std::vector<BackendInfo> present = list_backends();
  std::erase_if(present, [](const BackendInfo& info) { return !info.present || info.name == "reference"; });
  std::vector<std::unique_ptr<Backend>> owned;
  std::vector<Backend*> backends;
  backends.reserve(present.size());
  for (const auto& info : present) backends.push_back(owned.emplace_back(make_backend({info.name, threads})).get());

  std::vector<Agreement> agreements = run_trials(backends, threads, nullptr, std::nullopt);
  for (std::size_t which = 0; which < present.size(); ++which) {
    agreements[which].backend = present[which].name;
    agreements[which].hardware = backends[which]->description();
  }
  return agreements;
}

void check_gpu(Backend& backend, const Model& model) {
  if (backend.name() != "cuda") return;
  constexpr std::int64_t warp_and_one = 33;
  const Agreement agreement = run_trials({&backend}, backend.threads(), &model, warp_and_one).front();
  if (agreement.holds()) return;
  throw std::runtime_error(fmt::format(
      "{} ({}) disagrees with the reference: {} of {} trial members depart, by up to {:.1e}. Nothing was "
      "run. Use --backend simd, and see `manyleaf verify`.",
      backend.name(), backend.description(), agreement.tipped, agreement.members, agreement.tipped_departure));
}

}  // namespace manyleaf
