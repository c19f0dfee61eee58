#include "host/models/fbm/setup.hpp"

#include <cmath>

namespace manyleaf::fbm {
namespace {

void fall_back(double& value, double otherwise) {
  if (std::isnan(value)) value = otherwise;
}

}  // namespace

Setup completed(Setup s, const Circumstances& circumstances) {
  constexpr double stored_share = 0.3;  // of a full canopy, which gives Table 4's ν from its ξ
  const double delay = circumstances.smooth_days ? 1 : 5;
  fall_back(s.allometric_factor, s.climax_structural_carbon / std::pow(s.climax_green_carbon, s.allometric_exponent));
  fall_back(s.storage_factor, s.allometric_factor / std::pow(stored_share, s.allometric_exponent));
  fall_back(s.shooting_delay, delay);
  fall_back(s.shedding_delay, delay);
  if (s.deciduous == 1) fall_back(s.green_litter_rate, 0);

  // A spin-up grows a young stand. In a poor climate, the upkeep of a climax's structure would kill a forest that can
  // live.
  fall_back(s.initial_structural_carbon, (circumstances.spins_up ? 0.1 : 1) * s.climax_structural_carbon);
  const double maturity = s.initial_structural_carbon / s.climax_structural_carbon;
  fall_back(s.initial_green_carbon, s.climax_green_carbon * std::pow(maturity, 1 / s.allometric_exponent));
  fall_back(s.initial_soil_carbon, s.climax_soil_carbon);
  return s;
}

}  // namespace manyleaf::fbm
