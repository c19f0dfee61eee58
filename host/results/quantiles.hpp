#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "host/design/design.hpp"
#include "host/runner/sink.hpp"

namespace manyleaf {

/// Keeps the daily values of a fixed subsample of the members, and gives each day's quantiles across those that
/// succeeded.
class DailyQuantiles final : public Sink {
 public:
  static constexpr std::array levels{0.05, 0.25, 0.5, 0.75, 0.95};

  /// If the design starts fairly, as drawn ones do, its first members stand for all and the later batches need record
  /// no days. Otherwise the subsample is spread over the whole ensemble.
  DailyQuantiles(std::vector<std::size_t> outputs, std::size_t days, const Design& design);

  /// In ascending order.
  const std::vector<std::size_t>& subsample() const { return subsample_; }

  std::vector<Series> wants(std::size_t first, std::size_t count) const override;
  void take(const Batch& batch) override;

  /// [day][level] of one of the outputs, interpolated between order statistics. NaN if no member succeeded.
  std::vector<float> compute(std::size_t which, int threads) const;

 private:
  std::span<const std::size_t> subsample_within(std::size_t first, std::size_t count) const;

  std::vector<std::size_t> outputs_;
  std::size_t days_;
  std::vector<std::size_t> subsample_;
  std::vector<std::vector<float>> values_;  ///< [output][member kept][day]
};

}  // namespace manyleaf
