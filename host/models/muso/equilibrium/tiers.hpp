#pragma once

#include "host/models/muso/equilibrium/canopy_tier.hpp"
#include "host/models/muso/equilibrium/soil_tier.hpp"

namespace manyleaf::muso {

enum class TierForm {
  one_layer,  ///< the paper's
  layered,    ///< with MuSo's ten layers, its leaching, and the losses that its plants have besides
};

struct Tiers {
  PlantEquilibrium plant;
  SoilEquilibrium soil;

  /// Apart from mineral nitrogen's leaching and, in the layered form, its gases.
  double nitrogen_lost() const {
    return plant.burnt.nitrogen + soil.burnt.nitrogen + soil.leached.nitrogen + soil.volatilisation +
           soil.buried_nitrogen;
  }
};

PlantRates plant_rates(TierForm form, const Plant& plant, const CanopyMeans& means);
SoilColumn soil_column(TierForm form, const Parameters<double>& parameters, const CanopyMeans& means);

/// The second and third tiers from the means of the first.
Tiers solve_tiers(TierForm form, const Plant& plant, const Parameters<double>& parameters, const CanopyMeans& means);

/// Lays the shoots' share of the litter and debris on the surface.
void spread_mulch(const Tiers& tiers, DeadMatter<double>& dead);

/// Takes prescribed canopies through a round of their weather. That settles the soil's water, and tells how much mulch
/// lies on it and how much the other organs hold for each leaf.
void settle_canopies(std::span<const Run* const> runs, Stands& stands);

}  // namespace manyleaf::muso
