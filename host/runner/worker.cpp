#include "host/runner/worker.hpp"

#include <utility>

#include "host/runner/side_thread.hpp"
#include "host/runner/supply.hpp"

namespace manyleaf {

Worker::Worker(const Simulation& simulation, const Design& design, Backend& backend, const LoopOptions& options,
               OnYears on_years)
    : simulation_(simulation), design_(design), backend_(backend), options_(options), on_years_(std::move(on_years)) {}

Batch Worker::prepare(Batch batch) const {
  batch.members = design_.members(batch.first, batch.members.count);
  for (Supply* supply : options_.supplies) supply->equip(batch, backend_.threads());
  return batch;
}

void Worker::compute(Batch& batch) {
  backend_.on_progress = [this, &batch](double years) { on_years_(batch.years += years, batch.members.count); };
  on_years_(0, batch.members.count);
  if (options_.keeps_starts) batch.members.starts = simulation_.spin_up(batch.members, backend_);
  batch.results = simulation_.run(batch.members, batch.series, backend_);
  batch.members.places.clear();
  if (!options_.keeps_starts) batch.members.starts.clear();
}

void Worker::work(const Source& next, const std::function<void(Batch)>& hand_in) {
  std::optional<Batch> coming;
  SideThread reader;
  const auto fetch = [&](bool wait) {
    coming = next(wait);
    if (!coming) return false;
    reader.start(std::packaged_task<void()>([&] { coming = prepare(std::move(*coming)); }));
    return true;
  };
  for (bool fetched = false; fetched || fetch(true);) {
    reader.wait();
    Batch batch = std::move(*coming);
    fetched = !options_.supplies.empty() && fetch(false);
    compute(batch);
    hand_in(std::move(batch));
  }
}

}  // namespace manyleaf
