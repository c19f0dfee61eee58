#pragma once

#include <cstddef>
#include <span>

#include "host/engine/recipe.hpp"
#include "host/models/muso/inputs/run.hpp"
#include "host/models/muso/prepare/climate.hpp"
#include "host/models/muso/prepare/mode.hpp"
#include "host/models/muso/prepare/seasons.hpp"
#include "kernels/muso/member/member.hpp"

namespace manyleaf::muso {

using Record = RecordOf<Parameters<double>, State<double>>;
static_assert(sizeof(Record) == offsetof(Member<double>, scratch));

Parameters<double> parameters_of(const Run& run, Mode mode, const ForcingSummary& forcing,
                                 std::span<const SeasonDates> seasons);

/// The state on a run's first morning: with the pools of `start`, or if that has none of the run's endpoint or ini
/// file.
void set_first_state(const Run& run, Mode mode, const Parameters<double>& parameters, const Start& start,
                     State<double>& state);

}  // namespace manyleaf::muso
