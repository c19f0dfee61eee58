#include <array>

#include "host/models/muso/experiment/sections.hpp"

namespace manyleaf::muso {
namespace {

/// A switch of the ini file. Its words are in the order of its numbers; one without words is true or false.
struct Method {
  const char* key;
  int Switches::* field;
  Words words;
};

}  // namespace

void read_methods(const Setting& section, Switches& switches) {
  const std::array methods{
      Method{"transfer_by_heat_sum", &Switches::transfer_by_heat_sum},
      Method{"variable_q10", &Switches::variable_q10},
      Method{"photosynthesis_acclimation", &Switches::photosynthesis_acclimation},
      Method{"respiration_acclimation", &Switches::respiration_acclimation},
      Method{"co2_conductance", &Switches::co2_conductance},
      Method{"soil_temperature", &Switches::soil_temperature, {"zheng", "dssat"}},
      Method{"soil_water", &Switches::soil_water, {"tipping_bucket", "richards", "bucket_without_diffusion"}},
      Method{"richards_level", &Switches::richards_level, {"low", "medium", "high"}},
      Method{"photosynthesis", &Switches::photosynthesis, {"farquhar", "dssat"}},
      Method{"radiation", &Switches::radiation, {"shortwave", "net"}},
      Method{"soil_stress", &Switches::soil_stress, {"water_content", "demand"}}};
  Words keys{"phenology"};
  for (const Method& method : methods) keys.emplace_back(method.key);
  section.allow_only(keys);

  for (const auto& [key, field, words] : methods) {
    const Setting* given = section.find(key);
    if (given != nullptr) switches.*field = static_cast<int>(words.empty() ? given->flag() : given->choice(words));
  }
  if (const Setting* phenology = section.find("phenology")) {
    const std::size_t chosen = phenology->choice({"user", "original", "hsgsi"});
    switches.model_phenology = chosen > 0 ? 1 : 0;
    switches.gsi_phenology = chosen == 2 ? 1 : 0;
  }
}

}  // namespace manyleaf::muso
