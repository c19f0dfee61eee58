#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/job.hpp"

namespace manyleaf {

/// Consecutive steps of a simulation, which count from its first.
struct Steps {
  int first = 0;
  int count = 1;
};

struct Measurement {
  Steps steps;
  double value = 0;
  double spread = 1;  ///< the standard deviation of its error where the simulated value is zero
  int gap = 0;        ///< how many measurements are missing before it
};

/// How observations scatter about a simulation.
struct ErrorModel {
  enum class Shape { gaussian, laplace };

  Shape shape = Shape::gaussian;
  /// An error's standard deviation is its measurement's spread + spread_per_flux * |simulated value|.
  double spread_per_flux = 0;
  /// Of consecutive errors, after division by their standard deviations: an AR(1) process, which runs on in gaps.
  double autocorrelation = 0;
  /// Multiplies the standard deviations by the factor that is most likely, for errors of unknown size.
  bool fits_scale = false;
};

class Target;

/// How one member fits a target, which must outlive it. The sums of a member that failed are NaN.
struct Fit {
  const Target* target = nullptr;
  kernels::Misfit<double> sums{};
  std::span<const double> values;  ///< the simulated value of each measurement, if they were kept
};

/// Measurements of one output, in the form in which a back end scores members against them while they run.
class Target {
 public:
  /// What a measurement is of its steps. A sum is of rates per day, with `steps_per_day` steps in one.
  enum class Statistic { mean, sum, last, max };

  static constexpr std::size_t sum_count = sizeof(kernels::Misfit<double>) / sizeof(double);

  /// What the measurements give on their own.
  struct Moments {
    double mean = 0, variance = 0, range = 0;
    double mean_cumulative = 0;  ///< of their running sums
    double mean_logarithm = 0;   ///< of x + |least x| + 1
    double log_spreads = 0;      ///< the sum of the logarithms of the innovations' spreads, at a simulated value of 0
  };

  /// The measurements are in order and share no step. Errors of logarithms are summed only if asked for.
  Target(std::vector<Measurement> measurements, Statistic statistic, ErrorModel errors = {}, bool logarithms = false,
         int steps_per_day = 1);

  std::size_t size() const { return measurements_.size(); }
  const std::vector<Measurement>& measurements() const { return measurements_; }
  const ErrorModel& errors() const { return errors_; }
  const Moments& moments() const { return moments_; }

  /// All but its place among a job's terms, columns and observations.
  const kernels::Comparison& comparison() const { return comparison_; }
  const std::vector<kernels::Observation<double>>& observations() const { return observations_; }

  /// From a member's results for a Series with this target.
  Fit fit(std::span<const double> series) const;
  /// From a simulated value for each measurement.
  Fit compare(std::span<const double> simulated) const;

 private:
  std::vector<Measurement> measurements_;
  ErrorModel errors_;
  Moments moments_;
  kernels::Comparison comparison_;
  std::vector<kernels::Observation<double>> observations_;
};

}  // namespace manyleaf
