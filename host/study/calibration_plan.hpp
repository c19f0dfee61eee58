#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "host/analysis/calibration/glue.hpp"
#include "host/analysis/scores/objectives.hpp"
#include "host/study/study.hpp"

namespace manyleaf {

/// The section [calibration], checked.
struct CalibrationPlan {
  enum class Method { cma_es, sce_ua, nelder_mead, levenberg_marquardt, glue, de_mcz };

  Method method = Method::cma_es;
  Objective objective = Objective::nse;
  std::string method_name, objective_name;
  SearchSettings search;
  GlueSettings glue;
  bool shared_spinup = true;
  bool per_place = false;  ///< each cell of a grid has a search of its own
  /// How many cells are taken at once. It does not depend on the hardware, since the journal holds the groups in turn.
  std::size_t group = 1;

  /// For the places that every round visits again.
  static constexpr std::size_t kept_bytes = std::size_t{512} << 20;
};

/// Writes the flags and the defaults into the study's settings. Throws InputError.
CalibrationPlan plan_calibration(Study& study, const CalibrationOptions& options);

/// Sets the size of the batches: the user's, else that of a resumed calibration, else one that suits hardware which
/// `capacity` members fill.
void choose_batch(Study& study, CalibrationPlan& plan, std::size_t capacity, std::optional<std::size_t> resumed);

/// What the cost is, for people.
std::string describe_cost(const CalibrationPlan& plan);

}  // namespace manyleaf
