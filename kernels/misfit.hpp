#pragma once

#include "kernels/job.hpp"
#include "kernels/lanes/scalar.hpp"

namespace manyleaf::kernels {

/// The logarithm, continued along its tangent below 1, where a simulation can go that undercuts all observations.
template <class Real>
MANYLEAF_INLINE Real continued_log(const Real& value) {
  return select(value < 1.0, Real(value - 1.0), log(max(value, Real(1.0))));
}

/// Adds the next observation of a series, in the lanes whose place has it.
template <class Real>
MANYLEAF_INLINE void add_to_misfit(const Comparison& comparison, const Observation<Real>& observation,
                                   const Real& simulated, Misfit<Real>& misfit) {
  const auto present = observation.present != 0.0;
  const auto add = [&](Real& sum, const Real& term) { sum = select(present, Real(sum + term), sum); };

  const Real error = simulated - observation.value;
  add(misfit.errors, error);
  add(misfit.squared_errors, square(error));
  add(misfit.errors_by_departure, error * observation.departure);
  add(misfit.squared_cumulative_errors, square(misfit.errors));
  if (comparison.takes_logarithms) {
    add(misfit.squared_log_errors,
        square(Real(continued_log(Real(simulated + observation.log_shift)) - observation.logarithm)));
  }

  Real spread = observation.spread;
  if (comparison.spread_per_flux != 0) {
    spread += comparison.spread_per_flux * abs(simulated);
    add(misfit.log_spread_ratios, log(spread / observation.spread));
  }
  const Real scaled_error = error / spread;
  const Real innovation = (scaled_error - observation.memory * misfit.last_scaled_error) * observation.renewal;
  add(misfit.squared_innovations, square(innovation));
  add(misfit.innovation_sizes, abs(innovation));
  misfit.last_scaled_error = select(present, scaled_error, misfit.last_scaled_error);
}

}  // namespace manyleaf::kernels
