#include "host/models/muso/state_names.hpp"

#include <fmt/core.h>

#include <memory>

#include "host/models/muso/outputs/table.hpp"

namespace manyleaf::muso {
namespace {

using outputs::Label;

class StateNames : public StateLister<State<double>> {
 public:
  StateNames() {
    add_plant();
    add_dead_matter();
    add_soil();
    add_water();
    add_temperatures();
    add_season();
    add_roots();
    add_books();
  }

 private:
  static constexpr Kind stock{"kg m-2", {0}}, water{"mm", {0}}, heat{"K d", {0}}, days{"d", {0}}, length{"m", {0}};
  static constexpr Kind share{"1", {0, 1}}, number{"1", {0}}, moisture{"m3 m-3", {0, 1}}, warmth{"degC", {-150, 150}};

  template <class Pick>
  StateVariable& add_layers(std::string name, const Kind& kind, std::string meaning, Pick pick) {
    return add(std::move(name), kind, std::move(meaning), "layer", layer_count, pick);
  }
  StateVariable& add_layers(std::string name, const Kind& kind, std::string meaning, const Layered<double>& layers) {
    return add_layers(std::move(name), kind, std::move(meaning), [&](int layer) -> auto& { return layers[layer]; });
  }
  void add_fixed(std::string name, const Kind& kind, std::string meaning, const double& field) {
    add(std::move(name), kind, std::move(meaning), field).fixed = true;
  }

  void add_matter(const std::string& name, const std::string& words, const Matter<double>& matter) {
    add(name + "_carbon", stock, "carbon in " + words, matter.carbon);
    add(name + "_nitrogen", stock, "nitrogen in " + words, matter.nitrogen);
  }
  template <class Pick>
  void add_layered_matter(const Label& label, Pick pick) {
    add_layers(fmt::format("{}_carbon", label.name), stock, fmt::format("carbon in {}", label.words),
               [&](int layer) -> auto& { return pick(layer).carbon; });
    add_layers(fmt::format("{}_nitrogen", label.name), stock, fmt::format("nitrogen in {}", label.words),
               [&](int layer) -> auto& { return pick(layer).nitrogen; });
  }

  void add_plant() {
    const PlantState<double>& plant = state().plant;
    for (int organ = 0; organ < organ_count; ++organ) {
      const auto add_own = [&](const char* name, const Kind& kind, const char* meaning, const double& field) -> auto& {
        const Label& label = outputs::organs.at(organ);
        return add(outputs::with(name, label.name), kind, outputs::with(meaning, label.words), field);
      };
      add_own("{}_carbon", stock, "carbon in {}, whose nitrogen follows from it", plant.organs[organ].displayed);
      add_own("{}_storage_carbon", stock, "carbon put by for the next season's {}", plant.organs[organ].storage);
      add_own("{}_transfer_carbon", stock, "carbon that is yet to become this season's {}",
              plant.organs[organ].transfer);
      add_own("{}_peak_carbon", stock, "most carbon in {} this year", plant.peak[organ]);
      add_own("{}_shedding", {"kg m-2 d-1"}, "carbon by which {} last fell or aged", plant.shedding[organ]).fixed =
          true;
    }
    add_matter("mobile", "what the plant has taken up and not yet allocated", plant.mobile);
    add("retranslocated_nitrogen", stock, "nitrogen drawn back from dying tissue", plant.retranslocated);
    add("respiration_reserve", stock, "carbon for the respiration of a new stand's first growth",
        plant.respiration_reserve);
    add_fixed("has_wood", share, "1 if a woody plant has grown here", plant.has_wood);
    add_fixed("harvested_fruit", stock, "carbon in the fruit harvested since the last planting",
              state().harvested_fruit);
    add_fixed("harvested_shoots", stock, "carbon in the shoots harvested since then", state().harvested_shoots);

    const Stature<double>& stature = state().stature;
    add_fixed("plant_height", length, "height of the plants", stature.height);
    add_fixed("peak_height", length, "greatest height this year", stature.peak_height);
    add_fixed("peak_lai", number, "greatest leaf area index this year", stature.peak_leaf_area_index);
    add_fixed("peak_root_depth", length, "greatest depth of the roots this year", stature.peak_root_depth);
  }

  void add_dead_matter() {
    const DeadMatter<double>& dead = state().dead;
    constexpr std::array<Label, cut_part_count - soft_organ_count> further{
        {{"reserve", "reserves"}, {"stem", "stem wood"}, {"coarse_root", "coarse roots"}}};
    for (int part = 0; part < cut_part_count; ++part) {
      const auto [name, words] =
          part < soft_organ_count ? outputs::organs.at(part) : further.at(part - soft_organ_count);
      if (part < standing_part_count) {
        add_matter(fmt::format("standing_dead_{}", name), fmt::format("dead {} not yet fallen", words),
                   dead.standing[part]);
      }
      add_matter(fmt::format("cut_{}", name), fmt::format("cut {} not yet litter", words), dead.cut[part]);
    }
    add_layered_matter({"debris", "coarse woody debris"}, [&](int layer) -> auto& { return dead.debris[layer]; });
    add("surface_litter_carbon", {"kg m-2"}, "the part of the litter's carbon that lies on top as mulch",
        dead.surface_litter);
    add("surface_debris_carbon", {"kg m-2"}, "the part of the debris's carbon that does", dead.surface_debris);
  }

  void add_soil() {
    const auto& layers = state().layers;
    for (int pool = 0; pool < litter_pool_count; ++pool) {
      add_layered_matter(outputs::litter_pools.at(pool),
                         [&](int layer) -> auto& { return layers[layer].litter[pool]; });
    }
    for (int pool = 0; pool < soil_pool_count; ++pool) {
      add_layered_matter(outputs::soil_pools.at(pool), [&](int layer) -> auto& { return layers[layer].soil[pool]; });
    }
    add_layers("ammonium", stock, "nitrogen in ammonium", [&](int layer) -> auto& { return layers[layer].ammonium; });
    add_layers("nitrate", stock, "nitrogen in nitrate", [&](int layer) -> auto& { return layers[layer].nitrate; });
  }

  void add_water() {
    const Water<double>& held = state().water;
    StateVariable& soil =
        add_layers("soil_water", water, "water in each layer; what is above saturation drains", held.soil);
    for (int layer = 0; layer < layer_count; ++layer) soil.values[layer].bounds.highest = layer_volume(layer);
    add("snow", water, "water in the snow", held.snow);
    add("pond", water, "water that stands on the surface", held.pond);
    add("first_stage_evaporation", {"mm"}, "evaporation since rain, in Ritchie's first stage", held.first_stage_dried);
    add("second_stage_evaporation", {"mm"}, "evaporation since rain, in the second stage", held.second_stage_dried);
    add_layers("field_capacity", water, "field capacity, as groundwater has raised it", [&](int layer) -> auto& {
      return held.capacity[layer].field_capacity;
    }).fixed = true;
    add_fixed("capillary_supply", water, "from groundwater into the top layer on the last day", held.capillary_supply);
    add_fixed("mean_moisture", moisture, "of the whole profile", held.mean_moisture);
    add_fixed("root_zone_moisture", moisture, "mean moisture, weighted by the roots", held.root_zone.moisture);
    add_fixed("root_zone_field_capacity", moisture, "the same mean of field capacity", held.root_zone.field_capacity);
    add_fixed("root_zone_wilting_point", moisture, "the same mean of the wilting point", held.root_zone.wilting_point);
    add_fixed("root_zone_water", water, "the same mean of the layers' water", held.root_zone.water);

    const Stress<double>& stress = state().stress;
    add_fixed("soil_water_stress", {"1"}, "from 1, for no stress, to 0", stress.soil_water);
    add("drought_days", {"d"}, "stress summed since the last day without any", stress.drought_days);
    add_fixed("senescence_index", {"1"}, "from 0, for none, to 1", stress.senescence);
  }

  void add_temperatures() {
    const Temperatures<double>& temperature = state().temperature;
    add("surface_temperature", warmth, "of the soil's surface", temperature.surface);
    add("acclimated_temperature", warmth, "that sunlit leaves are adapted to", temperature.acclimated);
    add_layers("soil_temperature", warmth, "which follows that of the surface", temperature.soil).fixed = true;
    add("radiative_temperature", warmth, "of the surface in the sun, from the last day backwards", "recent_day",
        surface_memory_days, [&](int age) -> auto& { return temperature.radiative[age]; })
        .fixed = true;
  }

  void add_season() {
    const Season<double>& season = state().season;
    add("heat_sum", heat, "of this season", season.heat_sum);
    add("development", {"K d"}, "the heat sum, slowed by short days and by want of cold", season.development);
    add("vernalised_days", days, "of cold in this season", season.vernalised_days);
    add("flowering_heat", days, "of full heat stress while in flower", season.flowering_heat);
    add_fixed("phenophase", {"1", {0, phase_count}}, "from 1; 0 between seasons", season.phase);
    add_fixed("season_first_day", {"d"}, "counted from the day after the state's", season.first_day);
    add_fixed("season_last_day", {"d"}, "counted likewise", season.last_day);
    add_fixed("phase_start", {"K d"}, "the development at which this phase began", season.phase_start);
    add_fixed("emergence_end", {"K d"}, "the development at which emergence ended", season.emergence_end);
    add_fixed("leaves_grown", stock, "carbon in the leaves grown this season", season.leaves_grown);
    add_fixed("leaf_area_grown", {"1"}, "their area, for a unit of ground", season.leaf_area_grown);
    add_fixed("lai", {"1"}, "leaf area index on the last day, which follows leaf_carbon", season.leaf_area_index);

    constexpr Kind count{"1", {0, longest_season + 1}};
    add_fixed("cohort_count", count, "days of leaf growth on record", season.cohorts);
    add_fixed("aged_cohort_count", count, "entries of that record that hold an age", season.cohorts_aged);
    const auto add_cohorts = [&](const char* name, const Kind& kind, const char* meaning,
                                 double Cohort<double>::* field) {
      StateVariable& variable = add(name, kind, meaning, "cohort", longest_season,
                                    [&](int day) -> auto& { return state().cohorts[day].*field; });
      variable.fixed = true;
      variable.idle = 0;
    };
    add_cohorts("cohort_carbon", stock, "in the leaves grown on each day of the season", &Cohort<double>::carbon);
    add_cohorts("cohort_age", heat, "of those leaves", &Cohort<double>::age);
    add_cohorts("cohort_lifetime", heat, "the age at which they die", &Cohort<double>::lifetime);
  }

  void add_roots() {
    const Roots<double>& roots = state().roots;
    constexpr Kind layers{"1", {0, layer_count}};
    add_fixed("root_depth", length, "which follows fine_root_carbon", roots.depth);
    add_fixed("root_length", {"m"}, "below the top of the seed's layer", roots.length);
    add_fixed("rooted_layers", layers, "down to the deepest root", roots.layers);
    add_fixed("root_zone_layers", layers, "that roots can reach", roots.zone_layers);
    add_fixed("seed_depth", length, "of the last planting", roots.seed_depth);
    add_fixed("seed_layer", {"1", {0, bottom_layer}}, "the layer of that depth, from 0", roots.seed_layer);
    add_fixed("roots_mapped", share, "1 once the roots' profile is known", roots.mapped);
    add_fixed("roots_outdated", share, "1 if it must be worked out anew", roots.outdated);
    add_layers("root_share", {"1"}, "of the living roots", roots.share).fixed = true;
    add_layers("root_litter_share", {"1"}, "of the roots that die", roots.litter).fixed = true;
  }

  void add_books() {
    const auto add_account = [&](const std::string& name, const char* unit, const Account<double>& account) {
      add_fixed(name + "_at_new_year", {unit}, "all " + name + " when the year began", account.opening);
      add_fixed(name + "_gained", {unit}, "since then, less what was lost", account.gained);
      add_fixed(name + "_when_saved", {unit}, "all " + name + " then, by which a change is told", account.saved_stock);
      add_fixed(name + "_balance_error", {unit}, "the largest of any year so far", account.worst_error);
    };
    add_account("water", "mm", state().accounts.water);
    add_account("carbon", "kg m-2", state().accounts.carbon);
    add_account("nitrogen", "kg m-2", state().accounts.nitrogen);
    add_fixed("soil_carbon_days", {"kg m-2 d"}, "soil carbon, summed over the run's days",
              state().spinup.soil_carbon_days);
    add_fixed("years_begun", {"1"}, "by the run", state().spinup.cycle_years);
  }
};

}  // namespace

const StateLayout& state_names() {
  static const StateLayout layout = std::make_unique<StateNames>()->layout();
  return layout;
}

}  // namespace manyleaf::muso
