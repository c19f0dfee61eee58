#pragma once

#include <memory>

#include "host/experiment/experiment.hpp"
#include "host/results/state_file.hpp"
#include "host/runner/supply.hpp"

namespace manyleaf {

/// The members of a run, and all of an experiment that follows from them. It refers to the experiment.
struct Cohort {
  std::shared_ptr<const Design> samples;
  KeptOutputs kept;
  Setting settings;  ///< as Experiment::resolved

  std::unique_ptr<Design> spread;  ///< the samples at every cell; null for a site
  std::unique_ptr<Supply> weather, starts;

  const Design& design() const { return spread ? *spread : *samples; }
};

/// The experiment's own design.
Cohort own_cohort(const Experiment& experiment, const Notes& notes);
/// Throws InputError if a set breaks a rule, or does not fit the experiment's grid or saved state.
Cohort given_cohort(const Experiment& experiment, const ParameterSets& sets, const Notes& notes);

/// Throws InputError for an unknown name.
Samples members_of(const ParameterSets& sets, const ParameterSpace& space);
StateOwner state_owner(const Experiment& experiment, const Design& samples);

}  // namespace manyleaf
