#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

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

/// The days that a simulation reports: whole years of 365 days.
struct TimeAxis {
  int first_year = 0;
  int first_day = 0;  ///< of the first year, from 0; MuSo starts a southern site's years in July
  int years = 0;
  int steps_per_day = 1;  ///< of the model, which is as finely as it can be compared with observations

  std::size_t length(Period period) const {
    constexpr std::size_t in_a_year[] = {365, 12, 1, 365 * 24};
    return years * in_a_year[static_cast<int>(period)];
  }
  bool has_hours() const { return steps_per_day % 24 == 0; }
};

}  // namespace manyleaf
