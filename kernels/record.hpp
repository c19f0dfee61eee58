#pragma once

#include "kernels/job.hpp"
#include "kernels/lanes/scalar.hpp"
#include "kernels/misfit.hpp"

namespace manyleaf::kernels {

template <class Real>
MANYLEAF_INLINE Real sum_terms(const Term* terms, int count, const Real* fields) {
  Real sum = 0.0;
  for (const Term* term = terms; term != terms + count; ++term) {
    Real value = fields[term->field];
    if (term->factor != Term::no_factor) {
      value *= fields[term->factor];
      if (term->second_factor != Term::no_factor) value *= fields[term->second_factor];
    }
    sum += term->weight * value;
  }
  return sum;
}

template <class Real>
MANYLEAF_INLINE Real read_probe(const Probe& probe, const Term* all_terms, const Real* fields) {
  const Term* terms = all_terms + probe.first_term;
  const Real value = sum_terms(terms, probe.numerator_terms, fields);
  if (probe.denominator_terms == 0) return value;
  return ratio(value, sum_terms(terms + probe.numerator_terms, probe.denominator_terms, fields));
}

/// One of the job's observations, at each lane's place.
template <class Real>
MANYLEAF_INLINE Observation<Real> observation_at(const RecordingOf<NumberOf<Real>>& recording, int index,
                                                 const Real& place) {
  constexpr int size = field_count<Real, Observation<Real>>;
  const auto* first =
      fields_of<const NumberOf<Real>>(recording.observations[static_cast<std::size_t>(index) * recording.place_count]);
  Observation<Real> observation;
  MANYLEAF_UNROLL
  for (int field = 0; field < size; ++field) {
    fields_of<Real>(observation)[field] = recording.place_count == 1
                                              ? Real(first[field])
                                              : Real(gather(first + field, place * static_cast<double>(size)));
  }
  return observation;
}

/// Scores the steps that end an observation, and folds those before them.
template <class Real>
MANYLEAF_PROCESS void compare(const RecordingOf<NumberOf<Real>>& recording, int step, int steps, const Real* fields,
                              Real* columns) {
  for (int index = 0; index < recording.comparison_count; ++index) {
    const Comparison& comparison = recording.comparisons[index];
    const Probe& probe = comparison.probe;
    const int* row = recording.rows + static_cast<std::size_t>(probe.period) * steps + step;
    if (*row < 0 && comparison.summed_steps == 0) continue;

    auto& misfit = *reinterpret_cast<Misfit<Real>*>(columns + probe.first_column);
    Real value = read_probe(probe, recording.terms, fields);
    if (comparison.summed_steps > 0) {
      if ((recording.steps_before + step) % comparison.summed_steps != 0) value += misfit.total;
      misfit.total = value;
      if (*row < 0) continue;
    }
    if (step > 0 ? row[-1] == row[0] : comparison.begun_before) {
      if (probe.fold == Probe::Fold::sum) value += misfit.folded;
      if (probe.fold == Probe::Fold::max) value = max(value, misfit.folded);
    }
    misfit.folded = value;
    if (step + 1 < steps ? row[1] == row[0] : comparison.ends_later) continue;

    const Real& place = reinterpret_cast<const Header<Real>*>(fields)->place;
    const Observation<Real> observation = observation_at(recording, comparison.first_observation + *row, place);
    value *= observation.scale;
    add_to_misfit(comparison, observation, value, misfit);
    if (comparison.keeps_values) columns[probe.first_column + field_count<Real, Misfit<Real>> + *row] = value;
  }
}

/// Folds a member's values after one of the job's `steps` into its columns.
template <class Real>
MANYLEAF_INLINE void record(const RecordingOf<NumberOf<Real>>& recording, int step, int steps, const Real* fields,
                            Real* columns) {
  for (const Probe* probe = recording.probes; probe != recording.probes + recording.probe_count; ++probe) {
    const int* row = recording.rows + static_cast<std::size_t>(probe->period) * steps + step;
    if (probe->fold == Probe::Fold::last && step + 1 < steps && row[1] == row[0]) continue;

    Real value = read_probe(*probe, recording.terms, fields);
    Real& column = columns[probe->first_column + *row];
    if (probe->fold == Probe::Fold::sum) value += column;
    if (probe->fold == Probe::Fold::max) value = max(value, column);
    column = value;
  }
  if (recording.comparison_count > 0) compare(recording, step, steps, fields, columns);
}

}  // namespace manyleaf::kernels
