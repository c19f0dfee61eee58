#pragma once

// The numbers that describe one stand, in the paper's units, and the one table that names them.

#include <limits>
#include <span>
#include <string>
#include <string_view>

#include "host/design/parameters.hpp"

namespace manyleaf::fbm {

inline constexpr double unset = std::numeric_limits<double>::quiet_NaN();

/// `fields` gives each one's unit and meaning.
struct Setup {
  double latitude = 0, elevation = 0;

  double deciduous = unset, sheds_in_drought = 0;
  double climax_green_carbon = unset, climax_structural_carbon = unset, climax_soil_carbon = unset;
  double climax_npp = unset, climax_green_litter = unset;
  double climax_green_respiration = unset, climax_structural_respiration = unset;
  double min_temperature = unset, optimum_temperature = unset, max_temperature = unset;
  double light_extinction = unset, quantum_yield = unset, specific_leaf_area = unset;
  double respiration_sensitivity = unset, respiration_group = unset, decomposition_sensitivity = unset;
  double allometric_exponent = unset, allometric_factor = unset, storage_factor = unset;
  double shedding_days = 30, shooting_delay = unset, shedding_delay = unset;
  double daily_temperature_range = unset;
  double assimilation_capacity = unset, green_respiration_rate = unset, structural_respiration_rate = unset;
  double structural_litter_rate = unset, green_litter_rate = unset, decomposition_rate = unset;

  double field_capacity = unset, wilting_point = unset, waterlogged = 0;
  double initial_green_carbon = unset, initial_structural_carbon = unset, initial_soil_carbon = unset;
  double temperature_offset = 0, temperature_trend = 0, precipitation_factor = 1, precipitation_trend = 0;
};

struct Field {
  enum class Kind {
    number,
    whole,
    flag,
    rate,    ///< a number that a type's calibration finds
    climax,  ///< a pool from which other values follow; no parameter, as a run does not read it
    target,  ///< a flux that only the calibration reads
  };

  std::string_view section;  ///< of an experiment
  std::string_view name;
  double Setup::* value;
  Kind kind;
  std::string_view unit;
  double lowest, highest;
  std::string_view symbol;  ///< the paper's
  std::string_view meaning;

  bool is_whole() const { return kind == Kind::whole || kind == Kind::flag; }
  bool is_parameter() const { return kind != Kind::climax && kind != Kind::target; }
  /// Its name within its section, which leaves out what the section's own name says.
  std::string key() const { return std::string(section == "initial" ? name.substr(section.size() + 1) : name); }
};

/// The parameters come first, in the order of `parameter_space`.
std::span<const Field> fields();
const Field& field_for(double Setup::* value);

/// What a set-up's defaults depend on.
struct Circumstances {
  bool smooth_days = true;
  bool spins_up = false;
};

/// Fills in what follows from the values that are given.
Setup completed(Setup s, const Circumstances& circumstances = {});

ParameterSpace parameter_space(const Setup& setup);
/// The first range or rule that a complete set-up breaks, in words; empty if none.
std::string find_fault(const Setup& setup);

}  // namespace manyleaf::fbm
