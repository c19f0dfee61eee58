#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <optional>

#include "host/runner/schedule.hpp"
#include "host/runner/side_thread.hpp"

namespace manyleaf {

/// Hands out batches, takes them back in any order, and gives them to the sinks in theirs. Any thread may call.
class Dispatcher {
 public:
  /// Gives the sinks what the checkpoint holds.
  Dispatcher(const Simulation& simulation, const Design& design, const Backend& backend, std::vector<Sink*> sinks,
             const std::function<void(const Progress&)>& report, const LoopOptions& options);

  /// None if all are handed out, or for now if too many wait behind a slow one.
  std::optional<Batch> hand_out();
  bool all_handed_out();
  /// `local` tells whether it is the batch that `follow` was told of.
  void take_back(Batch batch, bool local);

  /// Reports the progress, with the member-years done so far in this process's batch.
  void follow(double years, std::size_t members);
  /// Reports it again, which lets the caller end the run.
  void repeat_progress();

  /// Waits for the sinks. Returns the member-years simulated.
  double finish();

 private:
  void deliver(Batch batch);
  void pass_on_notes(const Batch& batch);
  void report();

  const Design& design_;
  std::vector<Sink*> sinks_;
  const std::function<void(const Progress&)>& report_;
  const LoopOptions& options_;
  Schedule schedule_;

  std::mutex mutex_;
  std::size_t resumed_ = 0, handed_out_ = 0, taken_back_ = 0, delivered_ = 0;  ///< members
  std::map<std::size_t, Batch> waiting_;
  std::size_t waiting_values_ = 0;
  std::size_t faults_ = 0, remarks_ = 0;
  double years_each_;  ///< spin-ups differ in length, so the finished batches tell
  double years_done_ = 0;
  double local_members_ = 0;  ///< the worth of the years done in this process's batch
  SideThread delivery_;       ///< last: its destructor waits, so no sink is left working when an exception leaves
};

}  // namespace manyleaf
