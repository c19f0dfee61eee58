#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/study/fitted.hpp"
#include "host/study/prediction.hpp"

namespace manyleaf {

/// Gathers what a calibration finds at the cells of a grid, and sums it up by the medians across them.
class GridSummary {
 public:
  explicit GridSummary(const Study& study);

  /// A cell's own search, which has a best.
  void add(const Fitted& fitted);
  /// A cell's series.
  void add(std::span<const Prediction> predictions);

  /// The costs, the parameters and their warnings, if the cells had their own searches.
  void sum_up_searches(Calibration& summary) const;
  /// The cells and the scores, whose counts are of all cells.
  void sum_up_scores(Calibration& summary) const;

 private:
  struct Cell {
    double cost_before, cost, sample_size;
    bool converged;
  };
  struct Dimension {
    std::vector<Calibration::Parameter> cells;
    std::size_t bounded = 0, loose = 0, unmixed = 0;
  };

  const Study& study_;
  std::size_t predicted_ = 0;
  std::vector<Cell> cells_;
  std::vector<Dimension> dimensions_;
  std::vector<std::vector<Calibration::Score>> scores_;  ///< [series and period][cell with observations]
};

/// Adds the warnings that name any: parameters at a bound, those not constrained, and those of chains that disagree.
void warn_of_parameters(const Words& bounded, const Words& loose, const Words& unmixed, Words& warnings);

}  // namespace manyleaf
