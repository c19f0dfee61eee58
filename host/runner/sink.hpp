#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "host/engine/members.hpp"
#include "host/engine/series.hpp"

namespace manyleaf {

/// Batches begin at multiples of this many members, memory allowing, so that a sink can write whole blocks.
inline constexpr std::size_t batch_alignment = 64;

/// Consecutive members of an ensemble, and what they gave.
struct Batch {
  std::size_t first = 0;  ///< the place of its first member in the ensemble
  Members members;
  std::vector<Series> series;
  Results results;
  double years = 0;                          ///< the member-years that it took
  std::vector<std::string> faults, remarks;  ///< for the user: why members failed, and what was done for others

  /// A member's values, counting from the batch's first, in a series that a sink asked for.
  std::span<const double> of(std::size_t member, Series wanted) const {
    return results.of(member, std::ranges::find(series, wanted) - series.begin());
  }
};

/// Where results go. It takes the batches in order, beside the computation of the next and so from any thread.
class Sink {
 public:
  virtual ~Sink() = default;

  /// The series that it needs of these members. It is asked while `take` is busy with the batch before.
  virtual std::vector<Series> wants(std::size_t first, std::size_t count) const = 0;
  virtual void take(const Batch& batch) = 0;
};

/// Asks for some series and drops them, for a run that is only timed.
class Drain final : public Sink {
 public:
  explicit Drain(std::vector<Series> series) : series_(std::move(series)) {}

  std::vector<Series> wants(std::size_t /*first*/, std::size_t /*count*/) const override { return series_; }
  void take(const Batch& /*batch*/) override {}

 private:
  std::vector<Series> series_;
};

}  // namespace manyleaf
