#pragma once

// What a model hands to a back end. Everything here is plain data, so that it can be copied to a device as it is.

#include <cstddef>

namespace manyleaf::kernels {

/// The first fields of every model's member.
template <class Real>
struct Header {
  Real running;  ///< 1 if the member takes part in the job, else 0; the kernel leaves it alone
  Real status;   ///< 0 until the member fails
  Real site;     ///< which of the job's forcing series it takes
  Real place;    ///< and which of its sets of observations
  Real effort;   ///< the kernel's count of its sub-steps; members of like effort are put side by side
};

/// A weight times up to three fields of a member, which is seen as an array of Real.
struct Term {
  static constexpr int no_factor = -1;

  int field = 0;
  int factor = no_factor;
  double weight = 1;
  int second_factor = no_factor;  ///< only beside a first
};

/// One recorded series: a sum of terms, or a ratio of two sums, taken after each step and folded into rows.
struct Probe {
  enum class Fold : int { last, sum, max };

  int first_term = 0;
  int numerator_terms = 0;
  int denominator_terms = 0;  ///< they follow the numerator's; a ratio to zero is zero
  Fold fold = Fold::last;
  int period = 0;        ///< which of Recording::rows it follows
  int first_column = 0;  ///< where its rows begin among a member's columns
};

/// A measured value, with all that scoring it takes and that is the same for every member at its place.
template <class Real>
struct Observation {
  Real value = 0.0;
  Real departure = 0.0;  ///< from the mean of its series
  Real logarithm = 0.0;  ///< of the value plus `log_shift`
  Real scale = 1.0;      ///< turns the folded steps into a value like this one, as a sum into a mean
  Real spread = 1.0;     ///< the standard deviation of its error where the simulated value is zero
  Real memory = 0.0;     ///< the correlation of its error with the one before
  Real renewal = 1.0;    ///< 1 / sqrt(1 - memory^2)
  Real log_shift = 0.0;  ///< of its series
  Real present = 0.0;    ///< 0 if only other places have one for these steps
};

/// A series that is scored against observations while the member runs.
struct Comparison {
  /// Its rows are the observations, and a step that belongs to none has the row -1. Its columns are a Misfit, and with
  /// `keeps_values` one more for each observation.
  Probe probe;
  int first_observation = 0;
  int summed_steps = 0;  ///< if not 0, the series is a running total that begins anew after so many steps
  bool keeps_values = false;
  double spread_per_flux = 0;
  bool takes_logarithms = false;
  bool begun_before = false;  ///< the job begins within an observation
  bool ends_later = false;    ///< and it ends within one
};

/// The sums over a series' observations from which every score follows. An error is simulated less observed.
template <class Real>
struct Misfit {
  Real errors;
  Real squared_errors;
  Real errors_by_departure;
  Real squared_cumulative_errors;
  Real squared_log_errors;
  Real log_spread_ratios;    ///< of each error's spread to Observation::spread
  Real squared_innovations;  ///< of the errors in units of their spreads, less what the one before foretells
  Real innovation_sizes;

  Real last_scaled_error;  ///< these three are carried from step to step
  Real folded;
  Real total;
};

template <class Number>
struct RecordingOf {
  const Probe* probes = nullptr;
  int probe_count = 0;
  const Term* terms = nullptr;
  int term_count = 0;
  const int* rows = nullptr;  ///< [period][step of the job]: the row that the step belongs to
  int period_count = 0;
  int column_count = 0;  ///< values for each member

  const Comparison* comparisons = nullptr;
  int comparison_count = 0;
  const Observation<Number>* observations = nullptr;  ///< [observation][place]
  int observation_count = 0;
  int place_count = 1;

  int steps_before = 0;  ///< that earlier jobs recorded. With any, the columns go on from their values, and not from 0.
};

/// Series that drive the model, such as weather: [site][step][column].
template <class Number>
struct ForcingOf {
  const Number* values = nullptr;
  int sites = 1;
  int steps = 0;
  int columns = 0;
  int first = 0;  ///< the index of its first step, if it is a later part of a long run
};

struct KernelSet;

/// A stretch of time for a batch of members.
template <class Number>
struct JobOf {
  const KernelSet* kernel = nullptr;
  const void* options = nullptr;  ///< the kernel's Options

  Number* records = nullptr;  ///< [member][record_size]: the leading fields of each member, in and out
  std::size_t members = 0;
  int record_size = 0;  ///< the member's other fields start at zero

  ForcingOf<Number> forcing;
  const Number* tables = nullptr;  ///< whatever members look up by index, such as their calendars
  std::size_t table_size = 0;

  int first_step = 0;  ///< the job starts here in the forcing, and goes round it as often as `steps` takes
  int steps = 0;
  int steps_per_year = 365;

  RecordingOf<Number> recording;
  Number* values = nullptr;  ///< [member][recording.column_count]; written for the running members

  bool resumes = false;  ///< the members come from an earlier run, even if `first_step` is 0
};

using Recording = RecordingOf<double>;
using Forcing = ForcingOf<double>;
using Job = JobOf<double>;

}  // namespace manyleaf::kernels
