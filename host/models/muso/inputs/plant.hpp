#pragma once

#include <array>
#include <memory>
#include <string>

#include "host/design/table/range.hpp"
#include "host/models/muso/inputs/source.hpp"
#include "kernels/muso/dimensions.hpp"

namespace manyleaf::muso {

/// Temperatures at which a process starts, reaches its full rate, leaves it and stops [°C].
using CardinalTemperatures = std::array<double, 4>;

struct PhaseInputs {
  double length = 0;
  std::array<double, organ_count> allocation{};
  double specific_leaf_area = 0;
  double current_growth = 0;
  double leaf_lifetime = 0;
};

/// A plant (.epc) file, in its order. Flags and counts are doubles, so that one table can reach them all; that table
/// has each value's unit and meaning.
struct Plant {
  std::string file;                      ///< as the inputs name it
  std::shared_ptr<const Source> source;  ///< null if it came from no file
  std::string type;                      ///< the first word of the file

  double woody = 0, evergreen = 0, c3 = 1;
  double season_start = 0, season_end = 0;
  double transfer_period = 0, litterfall_period = 0;
  double base_temperature = 0;
  CardinalTemperatures growth_temperatures{}, assimilation_temperatures{};
  double soft_turnover = 0, wood_turnover = 0, fire_mortality = 0, mortality = 0;
  double leaf_cn = 0, leaf_litter_cn = 0, fine_root_cn = 0, fruit_cn = 0, soft_stem_cn = 0;
  double live_wood_cn = 0, dead_wood_cn = 0;
  double leaf_carbon_content = 0, litter_carbon_content = 0, fine_root_carbon_content = 0, fruit_carbon_content = 0;
  double soft_stem_carbon_content = 0, live_wood_carbon_content = 0, dead_wood_carbon_content = 0;
  std::array<double, soft_organ_count> labile_share{}, cellulose_share{};
  double dead_wood_cellulose = 0;
  double interception = 0, light_extinction = 0, radiation_use_efficiency = 0;
  double net_radiation_slope = 0, net_radiation_offset = 0;
  double all_sided_ratio = 0, shade_sla_ratio = 0;
  double rubisco_nitrogen = 0, pep_nitrogen = 0;
  double stomatal_conductance = 0, cuticular_conductance = 0, boundary_conductance = 0;
  double max_height = 0, stem_at_max_height = 0, height_shape = 0;
  double max_root_depth = 0, root_distribution = 0, root_at_max_depth = 0, root_depth_shape = 0;
  double specific_root_length = 0;
  double growth_respiration = 0, maintenance_respiration = 0;
  double reserve_ratio = 0, reserve_floor = 0;
  double nitrogen_fixation = 0, acclimation_days = 0;

  double germination_phase = 0, emergence_phase = 0, germination_moisture = 0;
  double photoperiod_phase = 0, critical_day_length = 0, photoperiod_slope = 0;
  double vernalisation_phase = 0;
  CardinalTemperatures vernalisation_temperatures{};
  double vernalisation_slope = 0, vernalisation_days = 0;
  double flowering_phase = 0, flowering_heat_start = 0, flowering_heat_full = 0, flowering_heat_loss = 0;

  double drought_threshold = 0, anoxia_threshold = 0, anoxia_floor = 0;
  double vpd_open = 0, vpd_closed = 0;
  double shoot_senescence = 0, root_senescence = 0, reserve_senescence = 0;
  double heat_senescence_start = 0, heat_senescence_full = 0;
  double standing_dead_turnover = 0, cut_soft_turnover = 0, cut_wood_turnover = 0;
  double drought_tolerance = 0, drought_photosynthesis_effect = 0;

  double snow_limit = 0;
  double gsi_heat_sum_low = 0, gsi_heat_sum_high = 0, gsi_tmin_low = 0, gsi_tmin_high = 0;
  double gsi_vpd_high = 0, gsi_vpd_low = 0, gsi_day_length_low = 0, gsi_day_length_high = 0;
  double gsi_window = 0, gsi_start = 0, gsi_end = 0;

  std::array<PhaseInputs, phase_count> phases{};
};

}  // namespace manyleaf::muso
