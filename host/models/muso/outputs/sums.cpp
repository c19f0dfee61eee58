#include "host/models/muso/outputs/sums.hpp"

namespace manyleaf::muso::outputs {

Sum displayed(int organ) {
  return of(member().state.plant.organs[organ].displayed);
}

Sum reserves(int organ) {
  const Tissue<double>& tissue = member().state.plant.organs[organ];
  return of(tissue.storage) + of(tissue.transfer);
}

Sum standing_dead(int part, Element element) {
  return of(member().state.dead.standing[part].*element);
}

Sum litter_in(int layer, Element element) {
  return sum_over(0, litter_pool_count,
                  [&](int pool) { return of(member().state.layers[layer].litter[pool].*element); });
}

Sum soil_in(int layer, Element element) {
  return sum_over(0, soil_pool_count, [&](int pool) { return of(member().state.layers[layer].soil[pool].*element); });
}

Sum all_debris(Element element) {
  return all_layers([&](int layer) { return of(member().state.dead.debris[layer].*element); });
}

Sum plant_carbon() {
  return of(member().scratch.fluxes.plant.carbon);
}

Sum gross_production() {
  const auto& leaves = member().scratch.fluxes.canopy.leaves;
  return of(leaves[sunlit].production) + of(leaves[shaded].production);
}

Sum maintenance_respiration() {
  return of(member().scratch.fluxes.plant.all_maintenance);
}

Sum growth_respiration(int organ) {
  return of(member().scratch.fluxes.plant.growth[organ]) * of(member().parameters.plant.metabolism.growth_respiration);
}

Sum fire_with_dead_parts(Element element) {
  const DeathFluxes<double>& death = member().scratch.fluxes.death;
  return of(death.burnt_plant.*element) + of(death.burnt_dead.*element) + of(death.burnt_litter.*element) +
         of(death.burnt_debris.*element);
}

Sum nitrification_n2o(int layer) {
  return of(member().scratch.details.soil.layers[layer].nitrification) *
         of(member().parameters.soil.nitrogen.nitrification_n2o);
}

Sum evapotranspiration() {
  const WaterFluxes<double>& f = member().scratch.fluxes.water;
  return of(f.canopy_evaporation) + of(f.soil_evaporation) + of(f.transpiration) + of(f.sublimation) +
         of(f.pond_evaporation);
}

Sum living_removed(const Removal<double>& removal, int first, int end) {
  return sum_over(first, end, [&](int organ) { return of(removal.living[organ]); });
}

Sum ploughing_loss() {
  const ManagementFluxes<double>& f = member().scratch.fluxes.management;
  return of(f.ploughed_respiration_reserve) + sum_over(0, soft_organ_count, [&](int organ) {
           return of(f.ploughed_storage[organ]) + of(f.ploughed_displayed[organ]) * (organ == soft_stem ? -1 : 1) +
                  of(f.ploughed_transfer[organ]) * (organ == leaf || organ == soft_stem ? -1 : 1);
         });
}

Sum management_loss() {
  const ManagementFluxes<double>& f = member().scratch.fluxes.management;
  return living_removed(f.thinning) + living_removed(f.mowing) + living_removed(f.harvest) + living_removed(f.grazing) +
         ploughing_loss();
}

Sum management_gain() {
  const ManagementFluxes<double>& f = member().scratch.fluxes.management;
  return of(f.organic_fertiliser.carbon) + of(f.excreta.carbon) + of(f.seed.carbon);
}

Sum exported(Element element) {
  const ManagementFluxes<double>& f = member().scratch.fluxes.management;
  return of(f.thinning.exported.*element) + of(f.mowing.exported.*element) + of(f.harvest.exported.*element) +
         of(f.grazing.exported.*element);
}

}  // namespace manyleaf::muso::outputs
