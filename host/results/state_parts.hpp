#pragma once

// What the writer and the reader of saved states have in common.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "host/results/state_file.hpp"

namespace manyleaf {

/// Calls `visit(slab, place among the varied, values)` for each varied parameter and each stretch of the samples.
template <class Visit>
void for_sample_values(const Design& samples, Visit visit) {
  constexpr std::size_t samples_at_once = 4096;
  for (std::size_t first = 0; first < samples.size(); first += samples_at_once) {
    const Samples members = samples.members(first, std::min(samples_at_once, samples.size() - first));
    std::vector<double> values(members.count);
    for (std::size_t which = 0; which < members.varied.size(); ++which) {
      for (std::size_t sample = 0; sample < members.count; ++sample) values[sample] = members.of(sample)[which];
      visit(netcdf::Slab{{first}, {members.count}}, which, values);
    }
  }
}

/// A variable's value in a member's state, which may leave out an idle one.
inline double value_in(std::span<const double> state, const StateVariable& variable, std::size_t index) {
  const auto field = static_cast<std::size_t>(variable.values[index].field);
  return field < state.size() ? state[field] : variable.idle.value();
}

bool is_idle(std::span<const double> state, const StateVariable& variable);

/// Checksums of a member's state, which tell whether a user changed it, and which fixed variable that was if any.
struct Seal {
  static constexpr const char* name = "seal";
  static constexpr std::size_t size = 3;

  Seal(const StateLayout& layout, std::span<const double> state);
  /// The fixed variable that was changed since `saved` was its seal: its name, words to that effect if there are
  /// several, or nothing.
  std::string changed_since(std::span<const double> saved, const StateLayout& layout) const;

  /// Sums of small whole numbers: over all variables, over the fixed ones, and over those with weights by their names.
  std::array<double, size> sums{};
};

}  // namespace manyleaf
