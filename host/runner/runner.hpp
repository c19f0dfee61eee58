#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/runner/checkpoint.hpp"
#include "host/runner/meter.hpp"
#include "host/runner/ranks.hpp"
#include "host/runner/side_thread.hpp"
#include "host/runner/work.hpp"

namespace manyleaf {

class Dispatcher;

/// What a few seconds of one batch showed.
struct Rehearsal {
  Batch batch;
  bool ended = false;  ///< if not, its years are a guess
  double years_each = 0, seconds_each = 0;
};

/// The loop over samples and places, with its batches, threads, ranks, progress and checkpoint. It takes one piece of
/// work after another, at little cost for each.
///
/// With several ranks, all must make the same calls. Rank 0 hands out the batches as they are asked for, and only its
/// sinks and its checkpoint are used.
class Runner {
 public:
  struct Options {
    Monitor monitor;
    std::size_t largest_batch = 0;     ///< 0 leaves it to the back end
    Checkpoint* checkpoint = nullptr;  ///< its batches go to the sinks in place of being run, and it takes the others
    std::unique_ptr<Ranks> ranks;      ///< null for a lone process
  };

  /// Progress is a share of `members`, which is about what all the work will come to.
  Runner(Backend& backend, std::size_t members, Options options);
  Runner(Backend& backend, std::size_t members) : Runner(backend, members, Options()) {}

  bool leads() const { return !ranks_ || ranks_->rank() == 0; }
  const Backend& backend() const { return backend_; }
  Meter& meter() { return meter_; }

  /// While one batch is computed, the next is prepared and the sinks take the last. So no more than three are in
  /// memory, besides those of other ranks that wait for their turn. An exception from the monitor or from a sink ends
  /// the run. Returns the member-years simulated, on rank 0.
  double run(const Work& work, const std::vector<Sink*>& sinks);
  /// Runs a batch from the middle of the work for a few seconds. The sinks are asked, and are given nothing.
  Rehearsal rehearse(const Work& work, const std::vector<Sink*>& sinks);

  /// Gives every rank the values of rank 0.
  template <class Number>
  void share(std::vector<Number>& values) {
    if (!ranks_) return;
    std::string bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number));
    share(bytes);
    values.resize(bytes.size() / sizeof(Number));
    bytes.copy(reinterpret_cast<char*>(values.data()), bytes.size());
  }
  void share(Starts& starts);

  /// After the last piece of work, if all went well.
  void finish();

 private:
  /// Gives a batch's first member, size and series. It may give none for now unless told to wait, and then none are
  /// left.
  using Source = std::function<std::optional<Batch>(bool wait)>;
  /// Told of the batch in hand whenever its years grow. It may throw.
  using Follower = std::function<void(const Batch&)>;

  void share(std::string& bytes);
  void compute(const Work& work, Batch& batch, const Follower& follow);
  void work_through(const Work& work, const Source& next, const Follower& follow,
                    const std::function<void(Batch)>& hand_in);
  void work_for_rank_zero(const Work& work);
  void serve_ranks(Dispatcher& dispatcher, const std::function<void()>& meanwhile);
  void tell_of_resumed();

  Backend& backend_;
  Meter meter_;
  std::size_t largest_batch_;
  Checkpoint* checkpoint_;
  std::unique_ptr<Ranks> ranks_;
  bool told_of_resumed_ = false;
  SideThread preparation_, computation_, delivery_;
};

}  // namespace manyleaf
