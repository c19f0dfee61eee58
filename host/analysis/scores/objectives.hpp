#pragma once

#include <cstddef>
#include <span>

#include "host/analysis/scores/target.hpp"

namespace manyleaf {

/// What a calibration makes small. The last four are the ways in which Table 2 of the AgroC paper compares net
/// ecosystem exchange; each with or without soil respiration makes its eight objectives.
enum class Objective {
  nse,             ///< the mean of 1 - NSE
  kge,             ///< the mean of 1 - KGE
  likelihood,      ///< the sum of the negative logarithms of the likelihoods
  instantaneous,   ///< the RMSE (NEE inst)
  cumulative,      ///< the RMSE of the running sums (NEE Cum)
  logarithmic,     ///< the RMSE of ln(x + |least observed x| + 1) (NEE Log); the targets must sum logarithms
  bias_corrected,  ///< the RMSE plus the size of the bias (NEE BSc)
};

/// One series' part in an objective.
struct WeightedFit {
  Fit fit;
  double weight = 1;
  /// It is neither summed up nor charged for its bias, as in the AgroC paper.
  bool is_soil_respiration = false;
};

/// All the parts of an objective together.
struct Whole {
  double weight = 0;
  std::size_t parts = 0;
};

/// What a part adds to the cost; NaN for a failed member. Except for `bias_corrected`, the RMSE of one of several parts
/// is divided by the mean of its observations, so that their sizes match.
double cost(Objective objective, const WeightedFit& part, const Whole& whole);

/// A part's errors, scaled so that their squares add up to its cost `nse`. The fit must have its values.
void write_residuals(const WeightedFit& part, const Whole& whole, std::span<double> residuals);

}  // namespace manyleaf
