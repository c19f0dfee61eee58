#include "host/runner/dispatcher.hpp"

#include <algorithm>
#include <utility>

#include "host/runner/checkpoint.hpp"
#include "host/runner/supply.hpp"

namespace manyleaf {

Dispatcher::Dispatcher(const Simulation& simulation, const Design& design, const Backend& backend,
                       std::vector<Sink*> sinks, const std::function<void(const Progress&)>& report,
                       const LoopOptions& options)
    : design_(design),
      sinks_(std::move(sinks)),
      report_(report),
      options_(options),
      schedule_(simulation, design.size(), backend, sinks_, options),
      years_each_(options.skips_spinup ? simulation.time().years : simulation.expected_years()) {
  if (options.checkpoint == nullptr) return;
  while (auto batch = options.checkpoint->read_next()) {
    resumed_ = handed_out_ = taken_back_ += batch->members.count;
    deliver(std::move(*batch));
    this->report();
  }
  delivery_.wait();
  sinks_.insert(sinks_.begin(), options.checkpoint);
  if (resumed_ > 0 && options.notes) {
    options.notes("Took " + std::to_string(resumed_) + " members from " + options.checkpoint->path().string() + ".");
  }
}

std::optional<Batch> Dispatcher::hand_out() {
  constexpr std::size_t most_waiting_bytes = std::size_t{1} << 30;
  const std::scoped_lock lock(mutex_);
  if (handed_out_ == design_.size() || waiting_values_ * sizeof(double) > most_waiting_bytes) return std::nullopt;
  Batch batch = schedule_.batch_at(handed_out_);
  handed_out_ += batch.members.count;
  return batch;
}

bool Dispatcher::all_handed_out() {
  const std::scoped_lock lock(mutex_);
  return handed_out_ == design_.size();
}

void Dispatcher::take_back(Batch batch, bool local) {
  const auto weight = [](const Batch& held) {
    const auto& starts = held.members.starts;
    return held.results.values.size() + (starts.empty() ? 0 : starts.size() * starts.front()->state.size());
  };
  const std::scoped_lock lock(mutex_);
  taken_back_ += batch.members.count;
  years_done_ += batch.years;
  years_each_ = years_done_ / static_cast<double>(taken_back_ - resumed_);
  if (local) local_members_ = 0;

  waiting_values_ += weight(batch);
  waiting_.emplace(batch.first, std::move(batch));
  while (auto next = waiting_.extract(delivered_)) {
    waiting_values_ -= weight(next.mapped());
    deliver(std::move(next.mapped()));
  }
  report();
}

void Dispatcher::deliver(Batch batch) {
  pass_on_notes(batch);
  delivered_ += batch.members.count;
  delivery_.start(std::packaged_task<void()>([this, held = std::move(batch)]() mutable {
    Batch done = std::move(held);       // so that it is freed as soon as it is taken
    if (done.members.varied.empty()) {  // it came as bytes
      Members members = design_.members(done.first, done.members.count);
      members.starts = std::move(done.members.starts);
      done.members = std::move(members);
    }
    for (Sink* sink : sinks_) sink->take(done);
  }));
}

void Dispatcher::pass_on_notes(const Batch& batch) {
  const auto pass_on = [&](const std::vector<std::string>& notes, std::size_t& count, const char* enough) {
    for (const std::string& note : notes) {
      if (options_.notes && count <= most_member_notes) options_.notes(count < most_member_notes ? note : enough);
      ++count;
    }
  };
  pass_on(batch.faults, faults_, "More fail, and are not listed. The variable `status` shows them.");
  pass_on(batch.remarks, remarks_, "More such remarks are left out.");
}

void Dispatcher::follow(double years, std::size_t members) {
  constexpr double nearly = 0.99;
  const std::scoped_lock lock(mutex_);
  local_members_ = std::min(years / std::max(years_each_, 1.0), nearly * static_cast<double>(members));
  report();
}

void Dispatcher::repeat_progress() {
  const std::scoped_lock lock(mutex_);
  report();
}

void Dispatcher::report() {
  const auto work = static_cast<double>(design_.size() - resumed_);
  const double done = static_cast<double>(taken_back_ - resumed_) + local_members_;
  if (report_) report_({taken_back_, design_.size(), work > 0 ? done / work : 1});
}

double Dispatcher::finish() {
  delivery_.wait();
  return years_done_;
}

}  // namespace manyleaf
