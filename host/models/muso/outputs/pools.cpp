// The stocks of carbon and nitrogen.

#include "host/models/muso/outputs/sums.hpp"

namespace manyleaf::muso::outputs {
namespace {

constexpr Unit share_of_soil{"%"};
constexpr Unit ppm{"ppm"};
constexpr int top_30_cm = 3;

/// The original numbers the pools of both elements alike, each kind from its own first code.
struct ElementCodes {
  Element element;
  std::string_view word;
  int tissue, debris, litter_totals, standing, cut, soil, soil_totals, mobile;
  int litter, litter_and_debris, all_soil, topsoil, root_zone_soil, root_zone_litter, stock;
};

constexpr ElementCodes carbon_codes{carbon, "carbon", 307,  337,  397,  402,  409,  418, 518,
                                    522,    3060,     3072, 3061, 3066, 3170, 3172, 562};
constexpr ElementCodes nitrogen_codes{nitrogen, "nitrogen", 1300, 1325, 1385, 1390, 1397, 1406, 1506,
                                      1324,     3059,       3073, 3062, 3067, 3171, 3173, 1553};

/// Writes "leaf_carbon" and "carbon of leaves".
struct Naming {
  std::string_view element;

  std::string name(std::string_view pool) const { return std::string(pool) + "_" + std::string(element); }
  std::string meaning(std::string_view pool) const { return std::string(element) + " of " + std::string(pool); }
};

Sum in_root_zone(const Each& each) {
  return all_layers([&](int layer) { return each(layer) * of(member().parameters.plant.in_root_zone[layer]); });
}

Sum topsoil_mass() {
  return sum_over(0, top_30_cm, [](int layer) {
    return of(member().parameters.soil.extras[layer].bulk_density) * layer_volume(layer);
  });
}

Sum per_soil_mass(int layer) {
  return of(member().parameters.soil.extras[layer].per_soil_mass);
}

/// Returns their sum.
Sum add_living_pools(Table& t, const ElementCodes& codes) {
  const Naming of_element{codes.word};
  Sum total;
  for (int organ = 0; organ < organ_count; ++organ) {
    const Tissue<double>& tissue = member().state.plant.organs[organ];
    const auto add = [&](int offset, std::string_view pool, std::string_view meaning, const double& field) {
      const Sum value =
          codes.element == carbon ? of(field) : of(field) * of(member().parameters.plant.organs[organ].nitrogen);
      t.add(codes.tissue + 3 * organ + offset, of_element.name(with(pool, organs.at(organ).name)), stock,
            of_element.meaning(with(meaning, organs.at(organ).words)), value);
      total += value;
    };
    add(0, "{}", "the displayed {}", tissue.displayed);
    add(1, "{}_storage", "the store for next season's {}", tissue.storage);
    add(2, "{}_transfer", "the store for this season's {}", tissue.transfer);
  }
  const Sum mobile = of(member().state.plant.mobile.*codes.element);
  t.add(codes.mobile, of_element.name("mobile"), stock,
        of_element.meaning("the plant that is taken up and not yet allocated"), mobile);
  return total + mobile;
}

template <class Parts>
Sum add_dead_parts(Table& t, const ElementCodes& codes, int code, const Label& kind, const Parts& parts, int count) {
  constexpr std::array<Label, 3> beyond_organs{
      {{"reserve", "reserves"}, {"stem", "stem wood"}, {"coarse_root", "coarse roots"}}};
  const Naming of_element{codes.word};
  const auto add = [&](const Label& part, const Sum& value) {
    t.add(code++, of_element.name(with(kind.name, part.name)), stock, of_element.meaning(with(kind.words, part.words)),
          value);
  };
  Sum above;
  Sum below;
  for (int part = 0; part < count; ++part) {
    const Sum value = of(parts[part].*codes.element);
    add(part < soft_organ_count ? organs.at(part) : beyond_organs.at(part - soft_organ_count), value);
    (part == fine_root || part == cut_coarse_roots ? below : above) += value;
  }
  add({"shoot", "parts above ground, with the reserves"}, above);
  add({"root", "parts below ground"}, below);
  return above + below;
}

Sum add_soil_pools(Table& t, const ElementCodes& codes) {
  const State<double>& s = member().state;
  const Naming of_element{codes.word};
  const Element element = codes.element;
  const auto add_with_total = [&](int first_code, int total_code, const Label& pool, const Each& each,
                                  const Sum& total) {
    t.layers(first_code, of_element.name(pool.name), stock, of_element.meaning(pool.words), each);
    return &t.add(total_code, of_element.name(pool.name), stock, of_element.meaning(pool.words) + " in all layers",
                  total);
  };
  const auto add = [&](int first_code, int total_code, const Label& pool, const Each& each) {
    add_with_total(first_code, total_code, pool, each, all_layers(each));
  };
  const auto dissolved = [&](int pool, int layer) {
    return of(s.layers[layer].soil[pool].*element) * of(member().parameters.soil.decay.dissolved[pool]);
  };
  const Each litter = [&](int layer) { return litter_in(layer, element); };
  const Each soil = [&](int layer) { return soil_in(layer, element); };

  add(codes.debris, codes.litter_totals + litter_pool_count, {"debris", "coarse woody debris"},
      [&](int layer) { return of(s.dead.debris[layer].*element); });
  for (int pool = 0; pool < litter_pool_count; ++pool) {
    add(codes.debris + layer_count * (1 + pool), codes.litter_totals + pool, litter_pools.at(pool),
        [&](int layer) { return of(s.layers[layer].litter[pool].*element); });
  }
  add(codes.debris + 5 * layer_count, codes.litter, {"litter", "the four litter pools"}, litter);
  for (int pool = 0; pool < soil_pool_count; ++pool) {
    const Label& label = soil_pools.at(pool);
    add(codes.soil + layer_count * pool, codes.soil_totals + pool, label,
        [&](int layer) { return of(s.layers[layer].soil[pool].*element); });
    t.layers(codes.soil + layer_count * (5 + pool), of_element.name(with("dissolved_{}", label.name)), stock,
             of_element.meaning(with("the dissolved part of {}", label.words)),
             [&](int layer) { return dissolved(pool, layer); });
  }
  Output* all_soil = add_with_total(
      codes.soil + 4 * layer_count, codes.all_soil, {"soil", "soil organic matter (without litter and debris)"}, soil,
      element == carbon ? of(member().scratch.fluxes.soil.organic_carbon) : all_layers(soil));
  if (element == carbon) all_soil->standard_name = "soil_mass_content_of_carbon";
  t.layers(codes.soil + 9 * layer_count, of_element.name("dissolved"), stock,
           of_element.meaning("the dissolved part of all soil organic matter"),
           [&](int layer) { return sum_over(0, soil_pool_count, [&](int pool) { return dissolved(pool, layer); }); });

  t.add(codes.litter_and_debris, of_element.name("litter_and_debris"), stock,
        of_element.meaning("litter and coarse woody debris"), all_layers(litter) + all_debris(element));
  t.add(codes.topsoil, of_element.name("topsoil"), share_of_soil,
        of_element.meaning("soil organic matter in the top 30 cm, by mass of soil"), sum_over(0, top_30_cm, soil) * 100,
        topsoil_mass());
  t.add(codes.root_zone_soil, of_element.name("root_zone_soil"), stock,
        of_element.meaning("soil organic matter in the layers that roots can reach"), in_root_zone(soil));
  t.add(codes.root_zone_litter, of_element.name("root_zone_litter"), stock,
        of_element.meaning("litter in the layers that roots can reach"), in_root_zone(litter));
  return all_debris(element) + all_layers(litter) + all_layers(soil);
}

/// `others` are the pools that only this element has.
void add_element(Table& t, const ElementCodes& codes, const Sum& others) {
  const DeadMatter<double>& dead = member().state.dead;
  Sum total = others + add_living_pools(t, codes);
  total += add_dead_parts(t, codes, codes.standing, {"standing_dead_{}", "standing dead {}"}, dead.standing,
                          standing_part_count);
  total += add_dead_parts(t, codes, codes.cut, {"cut_{}", "cut and left {}"}, dead.cut, cut_part_count);
  total += add_soil_pools(t, codes);
  t.add(codes.stock, Naming{codes.word}.name("ecosystem"), stock, Naming{codes.word}.meaning("every pool"), total);
}

/// Returns all of it.
Sum add_mineral_nitrogen(Table& t) {
  const auto& layers = member().state.layers;
  const Sum mobility = of(member().parameters.soil.nitrogen.ammonium_mobility);
  const Each ammonium = [&](int layer) { return of(layers[layer].ammonium); };
  const Each nitrate = [&](int layer) { return of(layers[layer].nitrate); };
  const Each mineral = [&](int layer) { return ammonium(layer) + nitrate(layer); };
  const Each ammonium_ppm = [&](int layer) { return ammonium(layer) * per_soil_mass(layer) * 1e6; };
  const Each nitrate_ppm = [&](int layer) { return nitrate(layer) * per_soil_mass(layer) * 1e6; };
  const auto topsoil = [](const Each& each) {
    return sum_over(0, top_30_cm,
                    [&](int layer) { return each(layer) * (layer_thickness(layer) / layer_top(top_30_cm)); });
  };
  t.layers(1511, "ammonium", stock, "nitrogen as ammonium", ammonium);
  t.layers(1521, "nitrate", stock, "nitrogen as nitrate", nitrate);
  t.layers(3079, "ammonium_ppm", ppm, "nitrogen as ammonium, by mass of soil", ammonium_ppm);
  t.layers(3089, "nitrate_ppm", ppm, "nitrogen as nitrate, by mass of soil", nitrate_ppm);
  t.add(1531, "ammonium", stock, "nitrogen as ammonium in all layers", all_layers(ammonium));
  t.add(1532, "nitrate", stock, "nitrogen as nitrate in all layers", all_layers(nitrate));
  t.add(3063, "mineral_nitrogen", stock, "ammonium and nitrate in all layers", all_layers(mineral));
  t.add(3104, "available_nitrogen", stock, "mobile ammonium and nitrate in all layers",
        all_layers(ammonium) * mobility + all_layers(nitrate));
  t.add(3169, "root_zone_mineral_nitrogen", stock, "ammonium and nitrate in the layers that roots can reach",
        in_root_zone(mineral));
  t.add(3174, "root_zone_available_nitrogen", stock, "mobile ammonium and nitrate in those layers",
        in_root_zone(ammonium) * mobility + in_root_zone(nitrate));
  t.add(3068, "topsoil_ammonium", ppm, "nitrogen as mobile ammonium in the top 30 cm",
        topsoil(ammonium_ppm) * mobility);
  t.add(3069, "topsoil_nitrate", ppm, "nitrogen as nitrate in the top 30 cm", topsoil(nitrate_ppm));
  t.add(3074, "topsoil_available_nitrogen", ppm, "mobile ammonium and nitrate in the top 30 cm",
        topsoil(ammonium_ppm) * mobility + topsoil(nitrate_ppm));
  return all_layers(mineral);
}

void add_soil_summaries(Table& t) {
  const auto all = [](Sum (*in_layer)(int, Element), Element element) {
    return all_layers([&](int layer) { return in_layer(layer, element); });
  };
  for (int layer = 0; layer < layer_count; ++layer) {
    const int code = layer < top_30_cm ? no_code : layer < 5 ? 3067 + layer : 3117 + layer;
    t.add(code, "soil_carbon_share_" + std::to_string(layer + 1), share_of_soil,
          "carbon of soil organic matter by mass of soil in layer " + std::to_string(layer + 1),
          soil_in(layer, carbon) * per_soil_mass(layer) * 100);
  }
  const Sum stable =
      sum_over(0, top_30_cm, [](int layer) { return of(member().state.layers[layer].soil[stable_pool].carbon); });
  t.add(3065, "topsoil_stable_carbon", share_of_soil, "carbon of the stable pool in the top 30 cm, by mass of soil",
        stable * 100, topsoil_mass());
  t.add(3021, "litter_stock", stock, "the same as litter_carbon", all(litter_in, carbon));
  t.add(3052, "litter_dry_matter", stock, "of the four litter pools",
        all(litter_in, carbon) * of(member().parameters.plant.litter_dry_matter));
  t.add(3107, "litter_cn_ratio", number, "C:N of all litter", all(litter_in, carbon), all(litter_in, nitrogen));
  t.add(3108, "soil_cn_ratio", number, "C:N of all soil organic matter", all(soil_in, carbon), all(soil_in, nitrogen));
  t.add(3064, "total_carbon", stock, "plant_carbon, litter, debris and soil organic matter, without cut matter",
        plant_carbon() + all(litter_in, carbon) + all(soil_in, carbon) + all_debris(carbon));
  t.add(564, "surface_debris_carbon", stock, "the part of the debris that lies on the surface",
        of(member().state.dead.surface_debris));
  t.add(565, "surface_litter_carbon", stock, "the part of the litter that lies on the surface",
        of(member().state.dead.surface_litter));
}

void add_biomass(Table& t) {
  const PlantTraits<double>& plant = member().parameters.plant;
  constexpr std::array dry_matter_codes{3051, 3053, 3054, 3055};
  for (int organ = 0; organ < soft_organ_count; ++organ) {
    const auto& [name, words] = organs.at(organ);
    const Sum both = displayed(organ) + standing_dead(organ);
    t.add(3075 + organ, with("{}_and_dead_carbon", name), stock, with("carbon of living and standing dead {}", words),
          both);
    t.add(dry_matter_codes.at(organ), with("{}_dry_matter", name), stock, with("of living and standing dead {}", words),
          both * of(plant.dry_matter[organ]));
    t.add(3118 + organ, with("{}_cn_ratio", name), number, with("C:N of living and standing dead {}", words), both,
          displayed(organ) * of(plant.organs[organ].nitrogen) + standing_dead(organ, nitrogen));
  }
  t.add(3056, "live_wood_dry_matter", stock, "of stems and coarse roots",
        (displayed(live_stem) + displayed(live_coarse_root)) * of(plant.dry_matter[live_stem]));
  t.add(3057, "dead_wood_dry_matter", stock, "of stems and coarse roots",
        (displayed(dead_stem) + displayed(dead_coarse_root)) * of(plant.dry_matter[dead_stem]));
  t.add(3058, "plant_carbon", stock, "of all organs, their reserves and the standing dead", plant_carbon())
      .standard_name = "vegetation_carbon_content";
  t.add(333, "wood_reserve_carbon", stock, "storage and transfer of the four woody organs",
        sum_over(soft_organ_count, organ_count, reserves));
  t.add(334, "soft_reserve_carbon", stock, "storage and transfer of the four soft organs",
        sum_over(0, soft_organ_count, reserves));
  t.add(335, "wood_carbon", stock, "displayed by the four woody organs",
        sum_over(soft_organ_count, organ_count, displayed));
  t.add(336, "soft_carbon", stock, "displayed by the four soft organs", sum_over(0, soft_organ_count, displayed));
}

void add_biomass_above_ground(Table& t) {
  const Sum living = displayed(leaf) + displayed(fruit) + displayed(soft_stem);
  const Sum dead = standing_dead(leaf) + standing_dead(fruit) + standing_dead(soft_stem);
  const Sum soft_reserves = sum_over(0, soft_organ_count, reserves) + of(member().state.plant.respiration_reserve);
  const Sum stems = displayed(live_stem) + displayed(dead_stem);
  t.add(3157, "above_ground_soft_carbon", stock, "living and standing dead leaves, fruit and soft stems",
        living + dead);
  t.add(3158, "above_ground_wood_carbon", stock, "live and dead stem wood", stems);
  t.add(3159, "above_ground_soft_and_reserve_carbon", stock,
        "above_ground_soft_carbon with all soft reserves, living and dead",
        living + dead + standing_dead(dead_reserves) + soft_reserves);
  t.add(3160, "above_ground_wood_and_reserve_carbon", stock, "stem wood with the reserves of all wood",
        stems + sum_over(soft_organ_count, organ_count, reserves));
  t.add(3161, "living_shoot_carbon", stock, "living leaves, fruit and soft stems", living);
  t.add(3162, "living_stem_wood_carbon", stock, "the same as live_stem_carbon", displayed(live_stem));
  t.add(3163, "living_shoot_and_reserve_carbon", stock, "living_shoot_carbon with all soft reserves",
        living + soft_reserves);
  t.add(3164, "live_stem_and_reserve_carbon", stock, "live stem wood with its reserves",
        displayed(live_stem) + reserves(live_stem));
  t.add(3165, "dead_shoot_carbon", stock, "standing dead leaves, fruit and soft stems", dead);
  t.add(3166, "dead_stem_wood_carbon", stock, "the same as dead_stem_carbon", displayed(dead_stem));
  t.add(3167, "dead_shoot_and_reserve_carbon", stock,
        "the same as dead_shoot_carbon, since the original leaves the reserves out", dead);
  t.add(3168, "dead_stem_and_reserve_carbon", stock, "dead stem wood with its reserves",
        displayed(dead_stem) + reserves(dead_stem));
}

}  // namespace

void add_pools(Table& table) {
  const PlantState<double>& plant = member().state.plant;
  table.add(331, "respiration_storage_carbon", stock,
            "put by for next season's growth respiration: none, since all is respired at once", {});
  table.add(332, "respiration_transfer_carbon", stock, "what is left of a new stand's allowance for growth respiration",
            of(plant.respiration_reserve));
  table.add(1510, "retranslocated_nitrogen", stock, "drawn back from dying tissue, and not yet used again",
            of(plant.retranslocated));
  add_element(table, carbon_codes, of(plant.respiration_reserve));
  add_element(table, nitrogen_codes, of(plant.retranslocated) + add_mineral_nitrogen(table));
  add_soil_summaries(table);
  add_biomass(table);
  add_biomass_above_ground(table);
}

}  // namespace manyleaf::muso::outputs
