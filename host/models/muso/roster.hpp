#pragma once

#include <span>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/engine/members.hpp"
#include "host/models/muso/recipe.hpp"
#include "host/models/muso/simulation.hpp"

namespace manyleaf::muso {

/// An ensemble's set-ups, and how its members follow from them.
class Roster {
 public:
  /// Throws InputError if the set-ups cannot share batches.
  Roster(std::vector<Setup> setups, Placing placing);

  /// All share its years and methods.
  const Setup& first() const { return setups_.front(); }
  const ParameterSpace& parameters() const { return space_; }
  /// Of the normal run.
  TimeAxis time() const;

  /// Whether a member lies in the south and reports calendar years, so that its run has half a year more at each end.
  bool is_padded(const Members& members, std::size_t member) const;

  /// Each member's own inputs. One whose values break a rule has failed.
  std::vector<Setup> set_up(const Members& members, std::span<Start> starts, int threads) const;

 private:
  void give_weather(Setup& setup, const std::shared_ptr<const DailyWeather>& weather) const;

  std::vector<Setup> setups_;
  Placing placing_;
  ParameterSpace space_;
};

std::vector<const Run*> spinups_of(const std::vector<Setup>& setups);

}  // namespace manyleaf::muso
