#include "host/models/muso/outputs/sums.hpp"

namespace manyleaf::muso::outputs {
namespace {

/// A layer's water as a share of its volume.
Each by_volume(const std::function<const double&(int)>& water) {
  return [water](int layer) { return of(water(layer)) * per_layer_volume(layer); };
}

void add_water_stores(Table& t) {
  const Water<double>& water = member().state.water;
  const WaterDetails<double>& details = member().scratch.details.water;
  const Each held = [&](int layer) { return of(water.soil[layer]); };
  t.layers(2603, "soil_moisture", moisture, "volumetric water content",
           by_volume([&](int layer) -> auto& { return water.soil[layer]; }));
  t.layers(80, "soil_water", depth_of_water, "water in the soil", held);
  t.add(90, "total_soil_water", depth_of_water, "water in the top 10 m", all_layers(held));
  t.add(116, "upper_soil_water", depth_of_water, "water in the top 1.5 m, which the original calls 2 m",
        sum_over(0, 7, held));
  t.add(91, "pond", depth_of_water, "water on the surface", of(water.pond));
  t.add(92, "snow", depth_of_water, "water in the snow pack", of(water.snow)).standard_name =
      "lwe_thickness_of_surface_snow_amount";
  t.add(93, "canopy_water", depth_of_water, "water on the leaves at midnight: none, since it drips off at dusk", {});
  int code = 103;
  for (const std::string_view done : {"thinned", "mown", "harvested", "ploughed", "grazed"}) {
    t.add_with_run(code + 102, code, with("{}_canopy_water", done), water_flux,
                   with("water on the leaves that are {}: none, since they are dry by then", done), {});
    ++code;
  }
  t.add(113, "total_water", depth_of_water, "water in soil, pond and snow",
        all_layers(held) + of(water.pond) + of(water.snow));
  t.add(114, "first_stage_dried", depth_of_water, "evaporation since rain, while the soil gave it freely",
        of(water.first_stage_dried));
  t.add(115, "second_stage_dried", depth_of_water, "evaporation since then", of(water.second_stage_dried));

  t.layers(2756, "wetness", number, "share of the pores that water fills in the morning",
           [&](int layer) { return of(details.wetness[layer]); });
  t.layers(2539, "water_potential", {"MPa"}, "matric potential in the morning",
           [&](int layer) { return of(details.potential[layer]); });
  t.layers(2549, "pf", number, "decimal logarithm of the morning's suction in cm",
           [&](int layer) { return of(details.pf[layer]); });
  t.layers(2706, "layer_water_stress", number, "stress factor from 1, for none, to 0",
           [&](int layer) { return of(details.stress[layer]); });
  t.add(2633, "mean_soil_moisture", moisture, "of the top 10 m", of(water.mean_moisture));
  t.add(2634, "root_zone_moisture", moisture, "soil moisture, weighted by the roots", of(water.root_zone.moisture));
  t.add(117, "root_zone_water", depth_of_water, "a layer's water, weighted by the roots", of(water.root_zone.water));
  t.add(2635, "root_zone_potential", {"MPa"}, "the morning's matric potential, weighted by the roots",
        of(details.root_zone_potential));
  t.add(2599, "root_zone_saturation", moisture, "moisture at saturation, weighted by the roots",
        of(details.root_zone_saturation));
  t.add(2600, "root_zone_field_capacity", moisture, "field capacity, weighted by the roots",
        of(water.root_zone.field_capacity));
  t.add(2601, "root_zone_wilting_point", moisture, "wilting point, weighted by the roots",
        of(water.root_zone.wilting_point));
  t.add(2602, "root_zone_hygroscopic_water", moisture, "hygroscopic water, weighted by the roots",
        of(details.root_zone_hygroscopic));
}

void add_surface_water(Table& t) {
  const WaterFluxes<double>& f = member().scratch.fluxes.water;
  const Sum precipitation = of(member().scratch.day.precipitation);
  const Sum runoff = of(f.runoff) + of(f.pond_runoff);
  t.add_with_year(171, 3050, "et", water_flux, "evaporation from leaves, soil, pond and snow, and transpiration",
                  evapotranspiration());
  t.add_with_year(170, 3049, "transpiration", water_flux, "water that roots take up", of(f.transpiration));
  t.since_start(99, "transpiration", water_flux, "water that roots take up", of(f.transpiration));
  t.add_with_year(no_code, 3048, "evaporation", water_flux, "from leaves and soil, without pond and snow",
                  of(f.canopy_evaporation) + of(f.soil_evaporation));
  t.add_with_run(154, 97, "canopy_evaporation", water_flux, "of intercepted rain", of(f.canopy_evaporation));
  t.add_with_run(159, 95, "soil_evaporation", water_flux, "from the top layer", of(f.soil_evaporation));
  t.add_with_run(156, 98, "pond_evaporation", water_flux, "from water on the surface", of(f.pond_evaporation));
  t.add_with_run(157, 96, "sublimation", water_flux, "of snow", of(f.sublimation));
  const Sum potential_transpiration = of(member().scratch.details.canopy.potential_transpiration);
  t.add(212, "potential_evaporation", water_flux, "of wet soil under the canopy", of(f.potential_evaporation));
  t.add(225, "potential_transpiration", water_flux, "without soil water stress", potential_transpiration);
  t.add(226, "pet", water_flux, "potential evaporation and transpiration",
        of(f.potential_evaporation) + potential_transpiration);
  t.add(224, "transpiration_demand", water_flux, "what the stomata ask of the roots", of(f.transpiration_demand));

  t.add_with_year(no_code, 3000, "precipitation", water_flux, "rain and snow", precipitation).standard_name =
      "lwe_precipitation_rate";
  t.since_start(94, "precipitation", water_flux, "rain and snow", precipitation);
  t.add(150, "intercepted_rain", water_flux, "caught by leaves", of(f.intercepted));
  t.add(151, "throughfall", water_flux, "rain that reaches the ground directly", of(f.throughfall));
  t.add(152, "snowfall", water_flux, "precipitation on a day with a mean at or below 0 °C", of(f.snowfall));
  t.add(155, "drip", water_flux, "intercepted rain that does not evaporate", of(f.drip));
  t.add(158, "snowmelt", water_flux, "water from the snow pack", of(f.melt));
  t.add_with_run(210, 108, "irrigation", water_flux, "dated and conditional", of(f.irrigation));
  t.add(no_code, "infiltration", water_flux, "into the top layer", of(f.infiltration));
  t.add_with_year(no_code, 3002, "runoff", water_flux, "all water that runs off the surface", runoff);
  t.since_start(100, "runoff", water_flux, "all water that runs off the surface", runoff);
  t.add(153, "bucket_runoff", water_flux, "runoff under the tipping bucket, else zero", of(f.runoff));
  t.add(240, "richards_runoff", water_flux, "runoff under Richards flow, else zero", of(f.pond_runoff));
}

void add_soil_water_flows(Table& t) {
  const WaterFluxes<double>& f = member().scratch.fluxes.water;
  const Each from_groundwater = [&](int layer) { return of(f.from_groundwater[layer]); };
  const Each to_groundwater = [&](int layer) { return of(f.to_groundwater[layer]); };
  const Sum groundwater_in = all_layers(from_groundwater) + of(f.flooding);
  const Sum fertiliser = of(member().scratch.fluxes.management.fertiliser_water);
  t.layers(160, "root_uptake", water_flux, "transpiration from the layer",
           [&](int layer) { return of(f.uptake[layer]); });
  t.layers(174, "percolation", water_flux, "flow by gravity through the lower face",
           [&](int layer) { return of(f.percolation[layer]); });
  t.layers(184, "diffusion", water_flux, "flow by suction through the lower face, negative if upward",
           [&](int layer) { return of(f.diffusion[layer]); });
  t.layers(194, "groundwater_gain", water_flux, "water from the aquifer", from_groundwater);
  t.layers(227, "groundwater_recharge", water_flux, "water to the aquifer", to_groundwater);
  t.add(238, "groundwater_flooding", water_flux, "into the pond from a water table above the surface", of(f.flooding));
  t.add_with_run(no_code, 102, "groundwater_inflow", water_flux, "from the aquifer into all layers and the pond",
                 groundwater_in);
  t.add_with_run(no_code, 129, "groundwater_outflow", water_flux, "from all layers into the aquifer",
                 all_layers(to_groundwater));
  t.add_with_year(204, 3003, "root_zone_drainage", water_flux, "net flow out of the deepest layer that roots can reach",
                  of(member().scratch.details.soil.root_zone_drainage));
  t.add_with_run(no_code, 101, "deep_drainage", water_flux,
                 "net flow out of the bottom, with what keeps layers between hygroscopic water and saturation",
                 of(f.deep_drainage));
  t.add_with_run(211, 109, "fertiliser_water", water_flux, "water in fertiliser", fertiliser);
  t.since_start(111, "water_in", water_flux, "all gains of water",
                of(member().scratch.day.precipitation) + groundwater_in + of(f.irrigation) + fertiliser);
  t.since_start(
      112, "water_out", water_flux, "all losses of water",
      evapotranspiration() + of(f.runoff) + of(f.pond_runoff) + of(f.deep_drainage) + all_layers(to_groundwater));
  t.add(130, "richards_substeps", number, "how many the day took", of(member().scratch.details.water.substeps));
}

void add_soil_properties(Table& t) {
  const SoilTraits<double>& soil = member().parameters.soil;
  const auto& capacity = member().state.water.capacity;
  t.layers(2821, "moisture_at_saturation", moisture, "as given or from the texture",
           by_volume([&](int layer) -> auto& { return soil.layers[layer].saturation; }));
  t.layers(2831, "moisture_at_field_capacity", moisture, "as given or from the texture, and as groundwater raises it",
           by_volume([&](int layer) -> auto& { return capacity[layer].field_capacity; }));
  t.layers(2841, "moisture_at_wilting_point", moisture, "as given or from the texture",
           by_volume([&](int layer) -> auto& { return soil.layers[layer].wilting_point; }));
  t.layers(2851, "hygroscopic_moisture", moisture, "as given or from the texture",
           by_volume([&](int layer) -> auto& { return soil.layers[layer].hygroscopic; }));
  t.layers(2613, "drought_moisture", moisture, "below which plants feel drought",
           by_volume([&](int layer) -> auto& { return soil.extras[layer].drought; }));
  t.layers(2623, "anoxia_moisture", moisture, "above which plants lack air",
           by_volume([&](int layer) -> auto& { return soil.layers[layer].anoxia; }));
  t.layers(2801, "retention_exponent", number, "b of Clapp and Hornberger, as given or from the texture",
           [&](int layer) { return of(soil.layers[layer].retention_exponent); });
  t.layers(2811, "soil_density", {"g cm-3"}, "bulk density, as given or from the texture",
           [&](int layer) { return of(soil.extras[layer].bulk_density); });
  t.layers(2861, "air_entry_potential", {"MPa"}, "matric potential at saturation",
           [&](int layer) { return of(soil.extras[layer].air_entry_potential); });
  t.layers(2891, "conductivity_at_saturation", {"m s-1"}, "as given or from the texture",
           [&](int layer) { return of(soil.layers[layer].conductivity) * (0.001 / seconds_per_day); });
  t.add(2799, "capillary_rise", {"m"}, "height of the capillary fringe, as given or from the texture",
        of(soil.capillary_fringe));
  t.add(2800, "runoff_curve_number", number, "as given or from the texture", of(soil.curve_number));
}

}  // namespace

void add_water(Table& table) {
  add_water_stores(table);
  add_surface_water(table);
  add_soil_water_flows(table);
  add_soil_properties(table);
}

}  // namespace manyleaf::muso::outputs
