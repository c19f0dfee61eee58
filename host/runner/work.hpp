#pragma once

#include <cstddef>
#include <functional>

#include "host/design/design.hpp"
#include "host/engine/simulation.hpp"
#include "host/places/grid/places.hpp"
#include "host/runner/sink.hpp"

namespace manyleaf {

/// Of a run's faults, and of its remarks, this many are passed on.
inline constexpr std::size_t most_member_notes = 10;
/// An allowance for a member's inputs and state.
inline constexpr std::size_t least_member_bytes = std::size_t{32} << 10;

/// What each of some consecutive members starts from.
using StartSource = std::function<Starts(std::size_t first, std::size_t count)>;

/// Members for a Runner, each a sample at a place. They are told by functions, so that they take no memory before
/// their batch is due. Any thread may call those.
struct Work {
  enum class Goal {
    series,  ///< those that the sinks want. They find the states that the simulation keeps in `Members::starts`.
    starts,  ///< what the spin-up leaves, in that place: the run ends there
  };

  const Simulation& simulation;
  Places& places;
  std::size_t members = 0;
  std::size_t members_per_place = 1;  ///< about
  std::function<Samples(std::size_t first, std::size_t count)> samples;
  std::function<std::size_t(std::size_t member)> place_of;  ///< the members of a place follow one another
  StartSource starts;                                       ///< empty if each does its own spin-up
  Goal goal = Goal::series;
  double weight = 1;  ///< for how many of the members that the Runner expects each of these counts

  /// Gives a batch, which has its first member and its size, the samples, places and starts, and the places' notes.
  void prepare(Batch& batch, int threads) const;
  void compute(Batch& batch, Backend& backend) const;
  /// A guess at what one member simulates.
  double years_each() const { return simulation.expected_years(!starts); }
};

/// Each sample at each place: member = place * samples + sample. It refers to all three. Throws InputError if the
/// design varies what the places override.
Work at_every_place(const Simulation& simulation, const Design& design, Places& places);

}  // namespace manyleaf
