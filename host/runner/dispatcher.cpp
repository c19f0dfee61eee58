#include "host/runner/dispatcher.hpp"

#include <algorithm>
#include <utility>

namespace manyleaf {

Dispatcher::Dispatcher(Schedule schedule, Meter& meter, SideThread& delivery)
    : schedule_(std::move(schedule)), work_(schedule_.work), meter_(meter), delivery_(delivery) {}

void Dispatcher::resume(Checkpoint& checkpoint) {
  while (auto batch = handed_out_ < work_.members ? checkpoint.read_next(handed_out_) : std::nullopt) {
    handed_out_ += batch->members.count;
    meter_.count_resumed(work_.weight * static_cast<double>(batch->members.count));
    deliver(std::move(*batch));
    meter_.report();
  }
  delivery_.wait();
  schedule_.sinks.insert(schedule_.sinks.begin(), &checkpoint);
}

std::optional<Batch> Dispatcher::hand_out() {
  constexpr std::size_t most_waiting_bytes = std::size_t{1} << 30;
  const std::scoped_lock lock(mutex_);
  if (handed_out_ == work_.members || waiting_values_ * sizeof(double) > most_waiting_bytes) return std::nullopt;
  Batch batch = schedule_.batch_at(handed_out_);
  handed_out_ += batch.members.count;
  return batch;
}

bool Dispatcher::all_handed_out() {
  const std::scoped_lock lock(mutex_);
  return handed_out_ == work_.members;
}

void Dispatcher::take_back(Batch batch, bool local) {
  const auto weight = [](const Batch& held) {
    const auto& starts = held.members.starts;
    return held.results.values.size() + (starts.empty() ? 0 : starts.size() * starts.front()->state.size());
  };
  const std::scoped_lock lock(mutex_);
  computed_ += batch.members.count;
  years_done_ += batch.years;
  meter_.count_done(work_.weight * static_cast<double>(batch.members.count));
  if (local) running_ = 0;

  waiting_values_ += weight(batch);
  waiting_.emplace(batch.first, std::move(batch));
  while (auto next = waiting_.extract(delivered_)) {
    waiting_values_ -= weight(next.mapped());
    deliver(std::move(next.mapped()));
  }
  meter_.report(running_);
}

void Dispatcher::deliver(Batch batch) {
  meter_.pass_on_notes(batch);
  delivered_ += batch.members.count;
  auto job = [this, held = std::move(batch)]() mutable {
    Batch done = std::move(held);  // so that it is freed as soon as it is taken
    // One that came as bytes lacks its values.
    if (done.members.varied.empty())
      static_cast<Samples&>(done.members) = work_.samples(done.first, done.members.count);
    for (Sink* sink : schedule_.sinks) sink->take(done);
  };
  if (delivered_ < work_.members) {
    delivery_.start(std::packaged_task<void()>(std::move(job)));
    return;
  }
  delivery_.wait();
  job();
}

void Dispatcher::follow(const Batch& batch) {
  constexpr double nearly = 0.99;
  const std::scoped_lock lock(mutex_);
  // Spin-ups differ in length, so the finished batches tell.
  const double years_each = computed_ > 0 ? years_done_ / static_cast<double>(computed_) : work_.years_each();
  running_ = work_.weight *
             std::min(batch.years / std::max(years_each, 1.0), nearly * static_cast<double>(batch.members.count));
  meter_.report(running_);
}

void Dispatcher::repeat_progress() {
  const std::scoped_lock lock(mutex_);
  meter_.report(running_);
}

}  // namespace manyleaf
