#pragma once

#include <cstddef>
#include <vector>

#include "host/formats/netcdf/file.hpp"
#include "host/places/grid/grid.hpp"
#include "host/runner/sink.hpp"
#include "manyleaf/ensemble.hpp"

namespace manyleaf {

/// Sums yearly outputs over the cells at which a sample succeeded, each weighted by its area.
class AreaTotals {
 public:
  /// `annual` are indices into `outputs`. The grid must have areas.
  AreaTotals(const Grid& grid, const std::vector<Output>& outputs, std::vector<std::size_t> annual,
             const TimeAxis& time, std::size_t samples);

  void take(const Batch& batch);
  /// Adds the area, the means and the totals to a file that has the dimensions `year` and, with several samples,
  /// `member`.
  void write(const netcdf::File& file) const;
  /// Of those of these outputs that have a total.
  std::vector<Summary::Total> summary(const std::vector<std::size_t>& wanted) const;

 private:
  const Grid& grid_;
  const std::vector<Output>& outputs_;
  std::vector<std::size_t> annual_;
  TimeAxis time_;
  std::size_t years_, samples_;
  std::vector<double> areas_;              ///< [sample]
  std::vector<std::vector<double>> sums_;  ///< [output][year][sample]
};

}  // namespace manyleaf
