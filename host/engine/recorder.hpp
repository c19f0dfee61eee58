#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "host/analysis/scores/target.hpp"
#include "host/engine/formula.hpp"
#include "host/engine/series.hpp"
#include "kernels/job.hpp"

namespace manyleaf {

/// Turns the wanted series into a kernel's probes, and what those gathered into the series' values.
class Recorder {
 public:
  /// `formulas` has one entry for each of the `outputs`. If a job of `years` begins on a later `first_day`
  /// of the calendar year than 0, the series have every calendar year that it touches, and targets count their steps
  /// from its first New Year.
  Recorder(std::span<const Output> outputs, std::span<const Formula> formulas, std::span<const Series> wanted,
           int years, int first_day = 0, int steps_per_day = 1, std::span<const Target> targets = {});

  /// Valid while the recorder lives.
  kernels::Recording recording() const;
  /// Whether any series reads a field from `first` up to `end`.
  bool reads(int first, int end) const;

  /// Results for that many members, all of status 0, whose values a job can fill.
  Results make_results(std::size_t members) const;
  /// Makes means and running sums of one member's row.
  void finish(std::span<double> row) const;

 private:
  struct Finishing {
    Period period = Period::day;
    bool mean = false;
    double scale = 1;
    Formula::Summed summed = Formula::Summed::no;
  };

  kernels::Probe make_probe(const Formula& formula, kernels::Probe::Fold fold, int period);
  void add_series(Output::Kind kind, const Formula& formula, Period period);
  void add_comparison(const Formula& formula, const Series& series, const Target& target);

  TimeAxis time_;
  int steps_;
  std::vector<kernels::Probe> probes_;
  std::vector<kernels::Term> terms_;
  std::vector<kernels::Comparison> comparisons_;
  std::vector<kernels::Observation> observations_;
  std::vector<int> rows_;
  std::vector<Finishing> finishing_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace manyleaf
