#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <utility>

#include "host/runner/sink.hpp"
#include "manyleaf/ensemble.hpp"

namespace manyleaf {

/// Tells the caller how far a Runner has come, and what its batches have to say. One thread at a time may use it.
class Meter {
 public:
  Meter(Monitor monitor, std::size_t members) : monitor_(std::move(monitor)), expected_(members) {}

  /// Fewer will be run than was expected, as when a search has converged.
  void spare(std::size_t members) { expected_ -= members; }
  void count_done(double members) { done_ += members; }
  /// They were done by an earlier run, so they tell nothing of the time that is left.
  void count_resumed(double members) { resumed_ += members; }
  std::size_t resumed() const;

  /// `running` is the worth, in members, of what is done of unfinished batches. The caller may throw to end the run.
  void report(double running = 0) const;
  void note(const std::string& text) const;
  /// The first few of the faults and of the remarks, each once.
  void pass_on_notes(const Batch& batch);

 private:
  Monitor monitor_;
  std::size_t expected_;
  double done_ = 0, resumed_ = 0;
  std::set<std::string> faults_, remarks_;
};

}  // namespace manyleaf
