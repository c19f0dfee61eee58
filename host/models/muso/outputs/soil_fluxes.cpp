#include "host/models/muso/outputs/sums.hpp"

namespace manyleaf::muso::outputs {
namespace {

Each detail(double LayerDetails<double>::* field) {
  return [field](int layer) { return of(member().scratch.details.soil.layers[layer].*field); };
}

Each claim(double NitrogenClaims<double>::* field) {
  return [field](int layer) { return of(member().scratch.fluxes.soil.claims[layer].*field); };
}

/// A flux in each layer, and in all of them.
void add_layers_and_total(Table& t, int first_code, int total_code, std::string_view name, std::string_view meaning,
                          const Each& each, int coded = layer_count) {
  t.layers(first_code, name, flux, meaning, each, coded);
  t.add(total_code, name, flux, std::string(meaning) + ", in all layers", all_layers(each));
}

void add_decomposition(Table& t) {
  using Layer = LayerDetails<double>;
  constexpr std::array respired_codes{777, 797, 827, 847, 867, 887, 907};
  const auto& layers = member().scratch.details.soil.layers;
  Sum humified_litter;
  for (int step = 0; step < decay_step_count; ++step) {
    const auto& [name, words] = decay_source(step);
    const Each respired = [&](int layer) { return of(layers[layer].respired[step]); };
    const Each humified = [&](int layer) { return of(layers[layer].humified[step]); };
    add_layers_and_total(t, respired_codes.at(step), 3109 + step, with("{}_respiration", name),
                         with("carbon respired from {}", words), respired);
    t.since_start(541 + step, with("{}_respiration", name), flux, with("carbon respired from {}", words),
                  all_layers(respired));
    if (step + 1 < decay_step_count) {
      t.layers(respired_codes.at(step) + layer_count, with("{}_humification", name), flux,
               with("carbon that {} passes to the next soil pool", words), humified);
    }
    if (step < litter_step_count) humified_litter += all_layers(humified);
  }
  t.add(3019, "litter_humification", flux, "carbon that litter passes to soil organic matter", humified_litter);

  const Each pace = [](int layer) { return of(member().scratch.fluxes.soil.decay_factor[layer]); };
  t.layers(2643, "decay_temperature_factor", number, "how warmth paces decomposition",
           detail(&Layer::temperature_factor));
  t.layers(2653, "decay_moisture_factor", number, "how moisture paces decomposition", detail(&Layer::moisture_factor));
  t.layers(2663, "decay_factor", number, "how warmth, moisture and depth pace decomposition", pace);
  t.add(2673, "mean_decay_factor", number, "decay_factor over the top 10 m",
        all_layers([&](int layer) { return pace(layer) * (layer_thickness(layer) / layer_bottom(bottom_layer)); }));
}

void add_nitrogen_turnover(Table& t) {
  using Layer = LayerDetails<double>;
  constexpr int coded = 8;
  const Each wanted = detail(&Layer::potential_immobilisation);
  const Each met = claim(&NitrogenClaims<double>::immobilisation_met);
  const Each uptake = claim(&NitrogenClaims<double>::uptake);
  const Each ammonium = [&](int layer) {
    return uptake(layer) * claim(&NitrogenClaims<double>::ammonium_share)(layer);
  };
  add_layers_and_total(t, 2676, 2700, "gross_mineralisation", "nitrogen that decomposition releases",
                       detail(&Layer::mineralisation), coded);
  add_layers_and_total(t, 2692, 2702, "mineralisation",
                       "the same as gross_mineralisation, though the original calls it net",
                       detail(&Layer::mineralisation), coded);
  add_layers_and_total(t, 2684, 2701, "potential_immobilisation", "nitrogen that microbes ask for", wanted, coded);
  t.add(2703, "immobilisation", flux, "nitrogen that microbes get, in all layers",
        all_layers([&](int layer) { return wanted(layer) * met(layer); }));
  t.layers(2735, "immobilisation_met", number, "share of their demand for nitrogen that microbes get", met);
  add_layers_and_total(t, 2098, 2118, "ammonium_uptake", "nitrogen that roots take as ammonium", ammonium);
  add_layers_and_total(t, 2108, 2119, "nitrate_uptake", "nitrogen that roots take as nitrate",
                       [&](int layer) { return uptake(layer) - ammonium(layer); });

  const Each denitrified = detail(&Layer::denitrification);
  const Each as_n2o = [](int layer) { return of(member().scratch.details.gases.denitrification_n2o[layer]); };
  add_layers_and_total(t, 2053, 2094, "nitrification", "nitrogen of ammonium that is oxidised, with its N2O",
                       detail(&Layer::nitrification));
  add_layers_and_total(t, 2073, 2096, "nitrified_n2o", "nitrogen that nitrification emits as N2O", nitrification_n2o);
  add_layers_and_total(t, 2043, 2093, "denitrification", "nitrogen of nitrate that is lost as N2 and N2O", denitrified);
  add_layers_and_total(t, 2083, 2097, "denitrified_n2o", "nitrogen that denitrification emits as N2O", as_n2o);
  add_layers_and_total(t, 2063, 2095, "denitrified_n2", "nitrogen that denitrification emits as N2",
                       [&](int layer) { return denitrified(layer) - as_n2o(layer); });
  t.layers(2589, "nitrification_temperature_factor", number, "how warmth paces nitrification",
           detail(&Layer::nitrification_temperature_factor));
  t.layers(2766, "nitrification_moisture_factor", number, "how moisture paces nitrification",
           detail(&Layer::nitrification_moisture_factor));
  t.layers(2776, "nitrification_ph_factor", number, "how pH paces nitrification",
           [](int layer) { return of(member().parameters.soil.extras[layer].nitrification_ph_factor); });
}

void add_gains_and_losses(Table& t) {
  using Layer = LayerDetails<double>;
  const SoilDetails<double>& details = member().scratch.details.soil;
  const Fluxes<double>& f = member().scratch.fluxes;
  t.layers(2121, "ammonium_leaching", flux, "nitrogen of ammonium carried down through the lower face",
           detail(&Layer::ammonium_down));
  t.layers(2131, "ammonium_rise", flux, "nitrogen of ammonium carried up through the lower face, as a negative flux",
           detail(&Layer::ammonium_up));
  t.layers(2141, "nitrate_leaching", flux, "nitrogen of nitrate carried down through the lower face",
           detail(&Layer::nitrate_down));
  t.layers(2151, "nitrate_rise", flux, "nitrogen of nitrate carried up through the lower face, as a negative flux",
           detail(&Layer::nitrate_up));
  constexpr std::string_view out_of_reach = "{} carried out of the deepest layer that roots can reach, net";
  t.add(2161, "nitrogen_leaching", flux, with(out_of_reach, "mineral nitrogen"), of(details.root_zone_nitrogen_loss));
  t.to_date(3105, "nitrogen_leaching", {flux.text, flux.kind, 1000, 1000}, with(out_of_reach, "mineral nitrogen"),
            of(details.root_zone_nitrogen_loss));
  t.add(997, "organic_carbon_leaching", flux, with(out_of_reach, "dissolved carbon"),
        of(details.root_zone_organic_loss.carbon));
  t.add(2242, "organic_nitrogen_leaching", flux, with(out_of_reach, "dissolved organic nitrogen"),
        of(details.root_zone_organic_loss.nitrogen));

  const Sum deep_carbon = of(f.soil.leached.carbon);
  const Sum deep_nitrogen = of(f.soil.leached.nitrogen);
  const Sum deposition = of(member().state.calendar.year.deposition);
  const Sum gas = all_layers(nitrification_n2o) + all_layers(detail(&Layer::denitrification));
  t.add_with_run(no_code, 563, "deep_carbon_leaching", flux, "dissolved carbon carried out of the bottom", deep_carbon);
  t.add_with_run(no_code, 1535, "deep_nitrogen_leaching", flux,
                 "mineral and dissolved nitrogen carried out of the bottom", deep_nitrogen);
  t.add_with_run(1837, 1534, "deposited_nitrogen", flux, "nitrogen from the air, wet and dry", deposition);
  t.add_with_run(1838, 1533, "fixed_nitrogen", flux, "nitrogen fixed while there are roots", of(f.soil.fixation));
  t.add_with_run(no_code, 1536, "nitrogen_gas_loss", flux, "nitrogen that the soil loses as N2 and N2O", gas);
  t.add_with_run(no_code, 1548, "supplemented_nitrogen", flux, "nitrogen added early in a spin-up",
                 of(f.soil.supplement));

  const ManagementFluxes<double>& managed = f.management;
  const Sum brought = of(managed.seed.nitrogen) + of(managed.excreta.nitrogen) +
                      of(managed.organic_fertiliser.nitrogen) + of(managed.fertiliser_ammonium) +
                      of(managed.fertiliser_nitrate);
  const Sum respired = maintenance_respiration() + of(f.plant.growth_respiration) + of(f.soil.respiration);
  t.since_start(560, "carbon_in", flux, "all gains of carbon", gross_production() + management_gain());
  t.since_start(561, "carbon_out", flux, "all losses of carbon",
                respired + fire_with_dead_parts(carbon) + deep_carbon + exported(carbon));
  t.since_start(1551, "nitrogen_in", flux, "all gains of nitrogen",
                deposition + of(f.soil.fixation) + of(f.soil.supplement) + brought);
  t.since_start(1552, "nitrogen_out", flux, "all losses of nitrogen",
                gas + fire_with_dead_parts(nitrogen) + deep_nitrogen + exported(nitrogen));
}

}  // namespace

void add_soil_fluxes(Table& table) {
  add_decomposition(table);
  add_nitrogen_turnover(table);
  add_gains_and_losses(table);
}

}  // namespace manyleaf::muso::outputs
