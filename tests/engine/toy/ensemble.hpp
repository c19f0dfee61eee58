#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <random>
#include <vector>

#include "host/analysis/scores/target.hpp"
#include "host/engine/backend.hpp"
#include "tests/engine/toy/kernel.hpp"

// NOLINTNEXTLINE(bugprone-macro-parentheses): it takes a field's name
#define TOY_FIELD(name) static_cast<int>(offsetof(::manyleaf::toy::Bucket<double>, name) / sizeof(double))

namespace manyleaf::toy {

/// Varied buckets at three sites, with all that their job points to. A member depends only on its place.
struct Ensemble {
  static constexpr int record_size = TOY_FIELD(days);
  static constexpr int forcing_steps = 50;
  static constexpr int steps_per_period = 10;
  enum Period : int { each_step, ten_steps };

  std::vector<Bucket<double>> members;
  Kernel::Options options{.spill_level = 5};
  int sites = 3;
  std::vector<double> weather;
  std::vector<double> roofs{1, 0.5, 0.25};
  int first_step = 0;
  int steps = 75;

  std::vector<kernels::Probe> probes;
  std::vector<kernels::Term> terms;
  std::vector<kernels::Comparison> comparisons;
  std::vector<kernels::Observation<double>> observations;
  std::vector<int> observed_rows;
  int columns = 0;
  std::vector<double> values;

  explicit Ensemble(std::size_t count) : members(count), weather(sites * forcing_steps * weather_columns) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> share(0.05, 0.95);
    for (double& value : weather) value = 4 * share(random);
    for (std::size_t index = 0; index < count; ++index) {
      members[index] = {.header = {.running = 1, .site = static_cast<double>(index % sites), .effort = share(random)},
                        .capacity = 100,
                        .leak = share(random) / 2,
                        .roof = static_cast<double>(index / sites % roofs.size()),
                        .water = share(random)};
    }
  }

  /// Adds a probe, and returns its first column.
  int record(kernels::Probe::Fold fold, Period period, const std::vector<kernels::Term>& numerator,
             const std::vector<kernels::Term>& denominator = {}) {
    probes.push_back({static_cast<int>(terms.size()), static_cast<int>(numerator.size()),
                      static_cast<int>(denominator.size()), fold, period, columns});
    for (const auto* part : {&numerator, &denominator}) terms.insert(terms.end(), part->begin(), part->end());
    columns += period == each_step ? steps : (steps - 1) / steps_per_period + 1;
    return probes.back().first_column;
  }

  /// Scores a field against a target and keeps its values. Returns the first column.
  int compare(int field, const Target& target, int summed_steps = 0) {
    kernels::Comparison& comparison = comparisons.emplace_back(target.comparison());
    comparison.probe = {static_cast<int>(terms.size()),
                        1,
                        0,
                        comparison.probe.fold,
                        static_cast<int>(ten_steps + comparisons.size()),
                        columns};
    comparison.first_observation = static_cast<int>(observations.size());
    comparison.summed_steps = summed_steps;
    comparison.keeps_values = true;
    terms.push_back({field});
    observations.insert(observations.end(), target.observations().begin(), target.observations().end());
    observed_rows.resize(observed_rows.size() + steps, -1);
    for (std::size_t row = 0; row < target.size(); ++row) {
      const auto [first, count] = target.measurements()[row].steps;
      std::fill_n(observed_rows.end() - steps + first, count, row);
    }
    columns += static_cast<int>(Target::sum_count + target.size());
    return comparison.probe.first_column;
  }

  /// Records every field of the physics at each step.
  Ensemble& record_all() {
    for (int field = TOY_FIELD(water); field < kernels::field_count<double, Bucket<double>>; ++field) {
      record(kernels::Probe::Fold::last, each_step, {{field}});
    }
    return *this;
  }

  Ensemble& run(Backend& backend) {
    std::vector<int> rows(2 * steps);
    for (int step = 0; step < steps; ++step) {
      rows[step] = step;
      rows[steps + step] = step / steps_per_period;
    }
    rows.insert(rows.end(), observed_rows.begin(), observed_rows.end());
    std::vector<double> records(members.size() * record_size);
    constexpr std::size_t bytes = record_size * sizeof(double);
    for (std::size_t at = 0; at < members.size(); ++at) std::memcpy(&records[at * record_size], &members[at], bytes);
    values.assign(members.size() * columns, unwritten);

    backend.advance(
        {.kernel = &kernel_set,
         .options = &options,
         .records = records.data(),
         .members = members.size(),
         .record_size = record_size,
         .forcing = {weather.data(), sites, forcing_steps, weather_columns},
         .tables = roofs.data(),
         .table_size = roofs.size(),
         .first_step = first_step,
         .steps = steps,
         .steps_per_year = forcing_steps,
         .recording = {probes.data(), static_cast<int>(probes.size()), terms.data(), static_cast<int>(terms.size()),
                       rows.data(), static_cast<int>(2 + comparisons.size()), columns, comparisons.data(),
                       static_cast<int>(comparisons.size()), observations.data(),
                       static_cast<int>(observations.size())},
         .values = values.data()});
    for (std::size_t at = 0; at < members.size(); ++at) std::memcpy(&members[at], &records[at * record_size], bytes);
    return *this;
  }

  static constexpr double unwritten = -999;

  double value(std::size_t member, int column) const { return values.at(member * columns + column); }

  double rain(std::size_t site, int step) const {
    return weather.at((site * forcing_steps + step) * weather_columns + rain_column);
  }

  /// A member's record, then its columns.
  std::vector<double> outcome(std::size_t member) const {
    std::vector<double> all(record_size);
    std::memcpy(all.data(), &members.at(member), record_size * sizeof(double));
    for (int column = 0; column < columns; ++column) all.push_back(value(member, column));
    return all;
  }
};

/// Checks each of the ensemble's members against the one in its place in `expected`. The tolerance is relative.
inline void expect_like(const Ensemble& actual, const Ensemble& expected, double tolerance) {
  for (std::size_t member = 0; member < actual.members.size(); ++member) {
    const auto got = actual.outcome(member);
    const auto wanted = expected.outcome(member);
    for (std::size_t index = 0; index < wanted.size(); ++index) {
      ASSERT_NEAR(got.at(index), wanted[index], tolerance * std::abs(wanted[index]))
          << "member " << member << ", value " << index;
    }
  }
}

}  // namespace manyleaf::toy
