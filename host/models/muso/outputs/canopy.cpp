// Weather, season, light, leaves and roots.

#include "host/models/muso/outputs/sums.hpp"

namespace manyleaf::muso::outputs {
namespace {

constexpr Unit metres{"m"};
constexpr Unit days{"d"};
constexpr Unit conductance{"m s-1"};
constexpr Unit leaf_flux{"umol m-2 s-1"};
constexpr Unit heat_sum{"K d"};

void add_weather(Table& t) {
  const Day<double>& day = member().scratch.day;
  const CanopyDetails<double>& details = member().scratch.details.canopy;
  const Temperatures<double>& temperature = member().state.temperature;
  t.add(no_code, "tmax", celsius, "the day's highest air temperature", of(day.tmax));
  t.add(no_code, "tmin", celsius, "the day's lowest air temperature", of(day.tmin));
  t.add(no_code, "tmean", celsius, "mean of tmax and tmin", of(day.tmean)).standard_name = "air_temperature";
  t.add(no_code, "tday", celsius, "mean air temperature of the daylight hours", of(day.tday));
  t.add(41, "tnight", celsius, "mean air temperature of the night", of(day.tnight));
  t.add(40, "acclimated_temperature", celsius, "tday, lagged by acclimation_days", of(temperature.acclimated));
  t.add(42, "tmean_11_days", celsius, "tmean over 11 days, weighted towards the latest",
        of(details.mean_11_days_weighted));
  t.add(43, "tmean_10_days", celsius, "tmean over the last 10 days", of(day.mean_10_days));
  t.add(44, "tmean_30_days", celsius, "tmean over the last 30 days", of(details.mean_30_days));
  t.to_date(3001, "tmean_share", {"degC d-1"}, "a 365th of tmean, which makes the yearly mean",
            of(day.tmean) * (1.0 / year_length));
  t.add(no_code, "vpd", {"Pa"}, "vapour pressure deficit of the daylight hours", of(day.vpd));
  t.add(no_code, "day_length", {"s"}, "time from sunrise to sunset", of(day.day_length));
  t.add(78, "air_pressure", {"Pa"}, "of the standard atmosphere at the site's elevation",
        of(member().parameters.site.pressure))
      .standard_name = "surface_air_pressure";
  t.add(2952, "atmospheric_co2", {"ppm"}, "the year's mole fraction of CO2", of(member().state.calendar.year.co2));

  t.add(45, "radiative_temperature", celsius, "of a surface in the sun, for the damped wave",
        of(temperature.radiative[0]));
  t.add(46, "radiative_temperature_5_days", celsius, "its mean over the last 5 days",
        of(details.radiative_temperature));
  t.add(47, "surface_temperature", celsius, "of the soil's surface", of(temperature.surface));
  t.add(48, "next_surface_temperature", celsius, "the same, as the next day starts from it", of(temperature.surface));
  t.add(49, "mean_soil_temperature", celsius, "of the top 4 m, before mulch evens it out",
        of(details.soil_temperature));
  t.layers(50, "soil_temperature", celsius, "soil temperature", [&](int layer) { return of(temperature.soil[layer]); });
}

void add_season(Table& t) {
  const Season<double>& season = member().state.season;
  const SeasonFluxes<double>& f = member().scratch.fluxes.season;
  t.add(2502, "phenophase", number, "from 1 to 7, and 0 between seasons", of(season.phase));
  t.add(75, "heat_sum", heat_sum, "degree days above the base temperature since the season began", of(season.heat_sum));
  t.add(76, "development", heat_sum, "heat_sum, slowed by short days and by want of vernalisation",
        of(season.development));
  t.add(11, "vernalised_days", days, "days of full vernalisation this season", of(season.vernalised_days));
  t.add(1, "transfer_days_left", days, "of growth out of last season's reserves", of(f.transfer_days_left));
  t.add(2, "litterfall_days_left", days, "0 before litterfall begins, and -1 on the day after the season",
        of(f.litterfall_days_left));
  t.add(24, "crop_number", number, "of the plant last sown, as in the crop-yield file; 0 before any",
        of(member().parameters.plant.type));
  t.add(2504, "flowering_heat", days, "days of full heat stress during flowering", of(season.flowering_heat));
}

void add_radiation(Table& t) {
  const CanopyFluxes<double>& f = member().scratch.fluxes.canopy;
  t.add(65, "shortwave", irradiance, "incoming shortwave radiation, mean of the daylight hours",
        of(member().scratch.day.shortwave));
  t.add(60, "net_shortwave", irradiance, "shortwave less what is reflected", of(f.net_shortwave));
  t.add(61, "net_longwave", irradiance, "the whole day's longwave loss, spread over the daylight hours",
        of(member().scratch.details.canopy.net_longwave));
  t.add(62, "net_radiation", irradiance, "by the plant file's linear function of net_shortwave", of(f.net_radiation));
  t.add(66, "absorbed_shortwave", irradiance, "by the canopy, per ground area", of(f.absorbed));
  t.add(67, "transmitted_shortwave", irradiance, "through the canopy to the ground", of(f.transmitted));
  t.add(72, "absorbed_par", irradiance, "photosynthetically active radiation that the canopy absorbs",
        of(f.leaves[sunlit].absorbed_par) + of(f.leaves[shaded].absorbed_par));
}

void add_leaf_class(Table& t, int index, std::string_view word) {
  const LeafClass<double>& leaves = member().scratch.fluxes.canopy.leaves[index];
  const CanopyDetails<double>& details = member().scratch.details.canopy;
  const auto add = [&](int code, std::string_view name, const Unit& unit, std::string_view meaning,
                       const double& field) {
    t.add(code + index, with(name, word), unit, with(meaning, word), of(field));
  };
  add(2523, "{}_lai", number, "projected area index of the {} leaves", leaves.area);
  add(2525, "{}_specific_leaf_area", {"m2 kg-1"}, "area per carbon of the {} leaves",
      details.specific_leaf_area[index]);
  add(68, "{}_shortwave", irradiance, "shortwave absorbed per area of {} leaves", leaves.shortwave);
  add(63, "{}_net_radiation", irradiance, "net radiation per area of {} leaves, or per 0.1 if that is less",
      details.net_radiation[index]);
  add(70, "{}_photons", leaf_flux, "photons absorbed per area of {} leaves", leaves.photons);
  add(73, "{}_par", irradiance, "photosynthetically active radiation that {} leaves absorb, per ground area",
      leaves.absorbed_par);
  add(2717, "{}_light_factor", number, "how far light opens the stomata of {} leaves", details.light_factor[index]);
  add(2728, "{}_stomatal_conductance", conductance, "of {} leaves, per projected area", leaves.stomata);
  add(2639, "{}_leaf_conductance", conductance, "for vapour through stomata, cuticle and boundary layer of {} leaves",
      leaves.conductance);
  add(2637, "{}_leaf_respiration", leaf_flux, "daytime CO2 release per area of {} leaves, without acclimation",
      leaves.respiration);
  add(2641, "{}_assimilation", leaf_flux,
      "net CO2 uptake per area of {} leaves, after the limits of temperature and drought", leaves.assimilation);
  t.add_with_run(745 + index, 523 + index, with("{}_gpp", word), flux, with("the {} leaves' part of gpp", word),
                 of(leaves.production));
}

void add_leaves(Table& t) {
  const CanopyFluxes<double>& f = member().scratch.fluxes.canopy;
  const CanopyDetails<double>& details = member().scratch.details.canopy;
  const Day<double>& day = member().scratch.day;
  const Sum lai = of(member().state.season.leaf_area_index);
  t.add(2520, "lai", number, "projected leaf area index in the morning", lai).standard_name = "leaf_area_index";
  t.add(2521, "all_sided_lai", number, "leaf area index of all sides",
        lai * of(member().parameters.plant.canopy.all_sided_ratio));
  t.add(2734, "peak_lai", {"1", Output::Kind::running}, "greatest lai of the year so far",
        of(member().state.stature.peak_leaf_area_index));
  t.add(2528, "ndvi", number, "vegetation index, by a cubic in lai", of(details.ndvi));
  t.add(2527, "plant_height", metres, "from the carbon of the stems", of(member().state.stature.height)).standard_name =
      "canopy_height";
  t.add(2675, "peak_height", {"m", Output::Kind::running}, "greatest plant_height of the year so far",
        of(member().state.stature.peak_height));
  t.add(2704, "max_stomatal_conductance", conductance, "for today's air and CO2", of(f.max_conductance));
  t.add(2705, "frost_factor", number, "how far the night's cold lets stomata open", of(day.frost_factor));
  t.add(2719, "vpd_factor_on_stomata", number, "how far the dryness of the air lets stomata open", of(f.vpd_factor));
  t.add(2725, "conductance_correction", number, "from 20 °C and sea level to today's air",
        of(day.air.conductance_factor));
  t.add(2726, "leaf_boundary_conductance", conductance, "of a leaf's boundary layer in today's air",
        of(f.boundary_conductance));
  t.add(2727, "cuticle_conductance", conductance, "of the cuticle in today's air", of(f.cuticle_conductance));
  t.add(2732, "canopy_conductance", conductance, "of the boundary layers of all leaves",
        of(f.boundary_conductance) * lai);
  add_leaf_class(t, sunlit, "sunlit");
  add_leaf_class(t, shaded, "shaded");
}

void add_roots_and_stress(Table& t) {
  const State<double>& s = member().state;
  t.add(2636, "root_depth", metres, "depth of the deepest root", of(s.roots.depth)).standard_name = "root_depth";
  t.add(2579, "root_length", metres, "root_depth below the top of the seed's layer", of(s.roots.length));
  t.add(2674, "peak_root_depth", {"m", Output::Kind::running}, "greatest root_depth of the year so far",
        of(member().state.stature.peak_root_depth));
  t.layers(2529, "root_share", number, "share of the living roots",
           [&](int layer) { return of(s.roots.share[layer]); });
  t.add(2716, "soil_water_stress", number, "factor from 1, for no stress, to 0, weighted by the roots",
        of(s.stress.soil_water));
  t.add(2755, "drought_days", days, "stress summed since the last day without any", of(s.stress.drought_days));
  t.add(2723, "heat_stress", number, "factor from 1, for no stress, to 0",
        of(member().scratch.fluxes.death.heat_factor));
  t.add(2724, "senescence_index", number, "from 0, for none, to 1, by soil water, heat and the length of a drought",
        of(s.stress.senescence));
  t.add(2795, "mulch_cover", {"%"}, "share of the ground that litter covers",
        of(member().scratch.fluxes.canopy.mulch_cover));
  t.add(2796, "mulch_factor", number, "share of first-stage evaporation that the mulch lets through",
        of(member().scratch.fluxes.canopy.evaporation_factor));
}

}  // namespace

void add_canopy(Table& table) {
  add_weather(table);
  add_season(table);
  add_radiation(table);
  add_leaves(table);
  add_roots_and_stress(table);
}

}  // namespace manyleaf::muso::outputs
