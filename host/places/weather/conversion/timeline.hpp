#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/base/dates.hpp"

namespace manyleaf {

/// Times [s] from one step after midnight up to midnight mark the ends of their steps.
bool marks_ends_of_steps(std::span<const std::int64_t> sorted, std::int64_t step);

/// Places the rows of a record on the models' calendar: equal steps from 1 January, 365 days a year.
///
/// - 29 February is left out. A daily record that has it, but no 31 December in leap years, is taken as it is.
/// - A year of 360 days is stretched by repeating five days, 73 apart.
/// - A record that starts after January is used from the next year. One that starts in January starts with a gap.
/// - A last day that is not whole is left out.
class Timeline {
 public:
  /// A row that has no step of its own, and the step of the day before that takes its precipitation.
  struct LeapRow {
    std::size_t row;
    std::size_t step;
  };

  /// The rows may be in any order. Throws WeatherFault for a time that comes twice, steps that are neither a day nor
  /// an even part of one, and a record that is mostly gaps.
  explicit Timeline(const RowTimes& axis);

  int first_year() const { return first_year_; }
  int steps_per_day() const { return steps_per_day_; }
  std::size_t step_count() const { return rows_.size(); }

  /// Nothing where the record has no row.
  std::optional<std::size_t> row_of(std::size_t step) const { return rows_[step]; }
  std::span<const LeapRow> leap_rows() const { return leap_rows_; }
  /// The steps that repeat those of the day before, and so take no precipitation.
  std::span<const std::size_t> repeated_steps() const { return repeated_steps_; }

  /// A step's date on the record's own calendar, with the time if steps are shorter than a day.
  std::string when(std::size_t step) const;
  /// What was left out or repeated.
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  /// The record's number for a day of the models.
  std::int64_t source_day(std::size_t day) const;
  void place_rows(std::span<const std::optional<std::size_t>> rows, std::int64_t first_day);

  Calendar calendar_;
  bool lacks_day_366_ = false;
  int first_year_ = 0;
  int steps_per_day_ = 1;
  std::vector<std::optional<std::size_t>> rows_;
  std::vector<LeapRow> leap_rows_;
  std::vector<std::size_t> repeated_steps_;
  std::vector<std::string> notes_;
};

}  // namespace manyleaf
