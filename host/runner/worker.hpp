#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "host/runner/loop.hpp"

namespace manyleaf {

/// Runs batches on one back end.
class Worker {
 public:
  /// Told, as the back end tells it, the member-years done so far in a batch of this many members. It may throw.
  using OnYears = std::function<void(double years, std::size_t members)>;
  /// Gives a batch's place, size and series. It may give none for now unless told to wait, and then none are left.
  using Source = std::function<std::optional<Batch>(bool wait)>;

  Worker(const Simulation& simulation, const Design& design, Backend& backend, const LoopOptions& options,
         OnYears on_years);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { backend_.on_progress = nullptr; }

  /// Gives a batch its members, and has the supplies equip them.
  Batch prepare(Batch batch) const;
  void compute(Batch& batch);
  /// Works until no batch is left. With supplies, the next is prepared while one is computed.
  void work(const Source& next, const std::function<void(Batch)>& hand_in);

 private:
  const Simulation& simulation_;
  const Design& design_;
  Backend& backend_;
  const LoopOptions& options_;
  OnYears on_years_;
};

}  // namespace manyleaf
