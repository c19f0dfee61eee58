#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/calendar.hpp"

namespace manyleaf {

/// A quantity that a model can report.
struct Output {
  /// What a month or a year of it is.
  enum class Kind {
    flux,     ///< per day, so a year has its sum
    state,    ///< a year has its mean
    running,  ///< already a sum or a maximum to date, so a year has its last value
  };

  std::string name;
  std::string unit;  ///< as UDUNITS spells it; a flux's ends in "d-1"
  std::string meaning;
  std::string standard_name;  ///< of the CF conventions; empty if there is none
  Kind kind = Kind::state;
  int code = -1;                     ///< the number by which the original program knows it; -1 if none
  bool is_soil_respiration = false;  ///< which some objectives treat apart
};

/// The index of an output, given by name or by code. Throws InputError, with the nearest name, if there is none.
std::size_t find_output(std::span<const Output> outputs, std::string_view name_or_code);

/// As find_output, but a name that ends in * stands for all those that begin so.
std::vector<std::size_t> match_outputs(std::span<const Output> outputs, std::string_view pattern);

/// The unit of an output's yearly values: a flux's sum is per year, and the others keep theirs.
inline std::string yearly_unit(const Output& output) {
  constexpr std::string_view per_day = "d-1";
  if (output.kind != Output::Kind::flux || !output.unit.ends_with(per_day)) return output.unit;
  return output.unit.substr(0, output.unit.size() - per_day.size()) + "yr-1";
}

/// An hour, a day and a month have the mean of fluxes and states alike; for a year, see Output::Kind.
enum class Period { day, month, year, hour };

/// Whether a series is so long that it is stored plainly: uncompressed, and in floats unless doubles are asked for.
constexpr bool is_fine(Period period) {
  return period == Period::day || period == Period::hour;
}

/// The hour, day, month or year that begins on or holds a day. All count from 0 at a run's first year, and back from
/// it.
int row_of(Period period, int day);
/// The day in which such a row begins.
int day_of_row(Period period, int row);

/// The days that a simulation reports: years of 365 days, or a part of them.
struct TimeAxis {
  int first_year = 0;
  int first_day = 0;  ///< of the first year, from 0; MuSo starts a southern site's years in July
  int years = 0;
  int steps_per_day = 1;  ///< of the model, which is as finely as it can be compared with observations
  int days_before = 0;    ///< of the years, that a run from a saved state leaves out
  int days_after = 0;     ///< and one that stops early

  /// The first day, and the one after the last.
  int begin() const { return days_before; }
  int end() const { return years * days_per_year - days_after; }

  /// A series has a row for each period that the days reach into.
  int first_row(Period period) const { return row_of(period, begin()); }
  std::size_t length(Period period) const {
    return (period == Period::hour ? row_of(period, end()) : row_of(period, end() - 1) + 1) - first_row(period);
  }
  /// The rows of a yearly series whose years are run from end to end.
  std::span<const double> whole_years(std::span<const double> yearly) const;

  bool has_hours() const { return steps_per_day % 24 == 0; }
  /// A day as 365 * year + the day of the year from 0.
  int date_of(int day) const { return first_year * days_per_year + first_day + day; }
};

}  // namespace manyleaf
