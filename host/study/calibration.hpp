#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "host/analysis/calibration/chain_diagnostics.hpp"
#include "host/study/calibration_plan.hpp"
#include "host/study/journal.hpp"
#include "host/study/study_file.hpp"

namespace manyleaf {

/// Turns points of the cube into costs. It must not outlive its study.
class CostFunction {
 public:
  /// Throws InputError if a series has too few observations to give the objective a meaning.
  CostFunction(Study& study, Objective objective);
  CostFunction(const CostFunction&) = delete;
  CostFunction& operator=(const CostFunction&) = delete;
  ~CostFunction() = default;

  enum class Form { costs, residuals };
  /// Each member's status, and its cost or residuals.
  Journal::Entry operator()(const Samples& members, Form form = Form::costs) const;

 private:
  Study& study_;
  Objective objective_;
  std::vector<Target> targets_;
};

/// What a search found, and the way there.
struct Searched {
  struct Stage {
    double members, least_cost, median_cost;  ///< so far, so far, and of this batch
  };

  Candidate best;
  bool converged = false;
  std::vector<Stage> stages;
  std::vector<Candidate> trials;  ///< a few thousand from all over the search

  std::vector<Candidate> sample;  ///< behavioural or posterior; empty for an optimiser
  std::vector<double> weights;    ///< with a sum of 1
  std::size_t chains = 0;         ///< the sample is one chain after the other
  double acceptance = 0;
  std::vector<ChainDiagnostics> diagnostics;  ///< [dimension]
};

/// Replays the journal, and adds to it. Throws if every member fails.
Searched run_search(Study& study, const CalibrationPlan& plan, const CostFunction& cost_of, Journal& journal);

/// The cost with one coordinate of the best point at a time moved across its range.
struct Profiles {
  static constexpr std::size_t points_each = 9;

  Samples members;            ///< [dimension][point]
  std::vector<double> costs;  ///< likewise
};

/// One observed series as the calibrated model gives it. All vectors are by window.
struct Prediction {
  static constexpr std::array levels{0.05, 0.25, 0.5, 0.75, 0.95};

  std::vector<double> before, best, own_spinup;  ///< the last is empty unless the spin-up was shared
  std::vector<double> quantiles;                 ///< [window][level], across the sample; empty without one
  std::vector<double> predictive;                ///< likewise, with the observations' errors
  std::vector<double> filled;                    ///< observed, or else the best set's
  std::vector<double> cumulative;                ///< of `filled`; empty unless the output is a flux
};

struct Calibrated {
  Calibration summary;
  Searched searched;
  Profiles profiles;
  std::vector<Prediction> predictions;  ///< [compared series]
};

Samples members_at(const Study& study, std::span<const Candidate> candidates);
/// So many of the sample, each as often as its weight says.
std::vector<Candidate> resample(const Searched& searched, std::size_t count);

std::vector<Prediction> predict(Study& study, const Searched& searched);
/// The scores of the values of every window, over one period.
Scores score_windows(const Study& study, const Compared& series, int period, std::span<const double> values);

/// The search, and all that follows from it.
Calibrated run_calibration(Study& study, const CalibrationPlan& plan, Journal& journal);

void write_calibration(StudyFile& file, const Study& study, const CalibrationPlan& plan, const Calibrated& calibrated);

}  // namespace manyleaf
