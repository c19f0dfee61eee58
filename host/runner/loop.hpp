#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/design/design.hpp"
#include "host/engine/simulation.hpp"
#include "host/runner/sink.hpp"
#include "manyleaf/ensemble.hpp"

namespace manyleaf {

class Checkpoint;
class Ranks;
class Supply;

/// What a long or a large run adds to the plain loop.
struct LoopOptions {
  std::vector<Supply*> supplies;
  std::size_t largest_batch = 0;  ///< 0 leaves it to the back end
  bool skips_spinup = false;      ///< a supply gives the members' starts
  bool keeps_starts = false;      ///< the sinks find what the spin-up left in `Members::starts`
  Notes notes;                    ///< takes the batches' first faults and remarks

  /// Its batches go to the sinks in place of being run, and it takes the new ones before they do.
  Checkpoint* checkpoint = nullptr;

  /// Every rank must make the same call. Rank 0 hands out the batches as they are asked for, and has the only sinks.
  Ranks* ranks = nullptr;
  std::string fingerprint;  ///< of the experiment; a rank with another ends the run
};

/// Runs the members batch by batch. The sinks take one batch while the next is computed, so no more than two are in
/// memory, besides those of other ranks that wait for their turn. An exception from `on_progress` or from a sink ends
/// the run. Returns the member-years simulated.
double run_batches(const Simulation& simulation, const Design& design, Backend& backend,
                   const std::vector<Sink*>& sinks, const std::function<void(const Progress&)>& on_progress = {},
                   const LoopOptions& options = {});

}  // namespace manyleaf
