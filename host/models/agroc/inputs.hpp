#pragma once

// What an experiment says of a field, in the units that users write. keys.cpp names and explains each value.

#include <array>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/base/years.hpp"
#include "host/places/weather/daily.hpp"
#include "host/places/weather/files/site_weather.hpp"
#include "host/places/weather/site.hpp"
#include "kernels/agroc/traits.hpp"

namespace manyleaf::agroc {

/// The default of a value that has none.
inline constexpr double required = std::numeric_limits<double>::quiet_NaN();

struct ClimateInputs {
  double precipitation_factor = 1;
};

struct HorizonInputs {
  double residual_water_content = required, saturated_water_content = required;
  double alpha = required, n = required, saturated_conductivity = required;
  double clay = required, organic_carbon = required, bulk_density = 1.4;
};

struct SoilInputs {
  double max_pond_depth = 1, min_surface_head = -15000;
  double bottom_head = -100, bottom_head_amplitude = 0, bottom_head_lowest_day = 274;
  double heat_b1 = 0.243, heat_b2 = 0.393, heat_b3 = 1.534;
  double surface_co2 = 380, macroporosity = 0.03, macropore_factor = 0.1, matrix_exponent = 2;
  double dpm_rate = 10, rpm_rate = 0.3, bio_rate = 0.66, hum_rate = 0.02;
  double reference_temperature = 9.25, activation_energy = 55.5;
  double optimal_water_content = 0.3, water_content_width = 0.15;
};

struct InitialInputs {
  double head = -100, development_stage = 0, lai = 0.5;
};

/// One horizon's measured carbon.
struct PoolInputs {
  double dpm = required, rpm = required, bio = required, hum = required, iom = required;
};

using Points = std::vector<std::array<double, 2>>;

/// The defaults are those of SUCROS's spring wheat.
struct CropInputs {
  std::string name;
  bool perennial = false;

  double base_temperature = 0, emergence_sum = 110, anthesis_sum = 1110, maturity_sum = 970;
  double max_assimilation = 40, light_use_efficiency = 0.45, light_extinction = 0.6;
  double maintenance_factor = 1, q10 = 2;
  double specific_leaf_area = 0.0022, juvenile_leaf_growth = 0.009, critical_lai = 4, ear_area = 6.3e-5;
  double shoot_turnover = 0, root_turnover = 0;
  double max_root_depth = 100, exudation = 0.43, root_death = 0.43;
  double crop_factor = 1, interception = 0.2, h0 = -10, h1 = -25, h2 = -500, h3 = -16000;

  double reproductive_stage = 0.6, vegetative_leaf_share = 0.8, vegetative_assimilation = 0.8, stage_after_cut = 0.5;
  double store_start = 0.6, store_full = 1, store_share = 0.2, store_capacity = 500, store_days = 15;

  Points assimilation_by_stage{{1, 1}, {2, 0.5}};
  Points assimilation_by_temperature{{0, 0}, {10, 1}, {25, 1}, {35, 0}};
  Points shoot_share{{0.1, 0.5},  {0.2, 0.6},  {0.35, 0.78}, {0.4, 0.83},
                     {0.5, 0.87}, {0.7, 0.93}, {0.9, 0.97},  {1.2, 1}};
  Points leaf_share{{0.1, 0.65}, {0.25, 0.7}, {0.5, 0.5}, {0.7, 0.15}, {0.95, 0}};
  Points storage_share{{0.95, 0}, {1.05, 1}};
  Points leaf_area_by_stage{{0, 1}};
};

/// One table of the management, with all its dates.
struct EventInputs {
  Work work = Work::planting;
  int number = 1;         ///< among the tables of its kind
  std::vector<int> days;  ///< of the run, from 0
  std::size_t crop = 0;
  double shift = 0, seedling_lai = 0.012, lai_after = 0.35, depth = 25, stubble = 25;
};

/// All that members can differ in.
struct Inputs {
  WeatherSite site;
  ClimateInputs climate;
  SoilInputs soil;
  std::vector<HorizonInputs> horizons;
  InitialInputs initial;
  std::vector<PoolInputs> pools;  ///< [horizon], if they are measured
  std::vector<CropInputs> crops;
  std::vector<EventInputs> events;
};

/// The weather of a run's years.
struct FieldWeather {
  DailyWeather days;
  std::optional<SubDailyWeather> steps;
  FurtherWeather further;
};

enum class InitialCarbon { pedotransfer, measured, equilibrium };

struct Setup {
  Inputs inputs;
  Years years;
  std::shared_ptr<const FieldWeather> weather;  ///< null on a grid
  std::vector<double> horizon_ends;             ///< the depth of each one's bottom [cm]
  std::vector<double> nodes;                    ///< their depths, from the surface to the last horizon's bottom [cm]
  std::vector<int> output_depths;               ///< [cm]
  bool free_drainage = true;
  bool has_macropores = false;
  InitialCarbon initial_carbon = InitialCarbon::pedotransfer;
  std::optional<std::size_t> initial_crop;  ///< that stands on the first day
};

}  // namespace manyleaf::agroc
