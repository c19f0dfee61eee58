#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <optional>

#include "host/runner/checkpoint.hpp"
#include "host/runner/meter.hpp"
#include "host/runner/schedule.hpp"
#include "host/runner/side_thread.hpp"

namespace manyleaf {

/// Hands out the batches of a piece of work, takes them back in any order, and gives them to the sinks in theirs. Any
/// thread may call.
class Dispatcher {
 public:
  Dispatcher(Schedule schedule, Meter& meter, SideThread& delivery);
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;
  /// Leaves no sink working.
  ~Dispatcher() { delivery_.settle(); }

  /// Gives the sinks what the checkpoint holds of this work, and lets it take the other batches before they do.
  void resume(Checkpoint& checkpoint);

  /// None if all are handed out, or for now if too many wait behind a slow one.
  std::optional<Batch> hand_out();
  bool all_handed_out();
  /// `local` tells whether it is the batch that `follow` was told of.
  void take_back(Batch batch, bool local);

  /// Reports the progress, with the member-years done so far in this process's batch.
  void follow(const Batch& batch);
  /// Reports it again, which lets the caller end the run.
  void repeat_progress();

  /// The member-years of the batches that were taken back.
  double years() const { return years_done_; }

 private:
  void deliver(Batch batch);

  Schedule schedule_;
  const Work& work_;
  Meter& meter_;
  SideThread& delivery_;

  std::mutex mutex_;
  std::size_t computed_ = 0, handed_out_ = 0, delivered_ = 0;  ///< members
  std::map<std::size_t, Batch> waiting_;
  std::size_t waiting_values_ = 0;
  double years_done_ = 0;
  double running_ = 0;  ///< as Meter::report takes it
};

}  // namespace manyleaf
