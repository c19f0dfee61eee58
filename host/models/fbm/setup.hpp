#pragma once

// The numbers that describe one stand, in the paper's units.

#include <limits>

namespace manyleaf::fbm {

inline constexpr double unset = std::numeric_limits<double>::quiet_NaN();

/// keys.cpp gives each one's unit and meaning.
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

/// What a set-up's defaults depend on.
struct Circumstances {
  bool smooth_days = true;
  bool spins_up = false;
};

/// Fills in what follows from the values that are given.
Setup completed(Setup s, const Circumstances& circumstances = {});

}  // namespace manyleaf::fbm
