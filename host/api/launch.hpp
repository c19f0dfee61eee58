#pragma once

// Runs that mpirun or srun has launched. Open MPI is loaded only for those, so the program needs none otherwise.

#include <memory>

#include "host/runner/ranks.hpp"

namespace manyleaf {

struct Launch {
  int rank = 0, count = 1;
  int rank_on_node = 0, count_on_node = 1;
};

/// From the launcher's environment variables. Without any, a lone process.
Launch find_launch();

/// The ranks of Open MPI.
class MpiRanks : public Ranks {
 public:
  /// Ends MPI after a run that went well. A process that exits without this makes its launcher end the others.
  virtual void leave() = 0;
};

/// Starts MPI, which a process can do only once. Throws InputError if this build or this machine lacks it.
std::unique_ptr<MpiRanks> join_ranks(const Launch& launch);

}  // namespace manyleaf
