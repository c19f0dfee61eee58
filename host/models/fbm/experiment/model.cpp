#include "host/models/fbm/experiment/model.hpp"

#include "host/models/fbm/experiment/inputs.hpp"
#include "host/models/fbm/experiment/presets.hpp"
#include "host/models/fbm/experiment/type_calibrator.hpp"

namespace manyleaf::fbm {

Model model() {
  return {.name = "fbm",
          .title = "Frankfurt Biosphere Model",
          .keys = {"time", "site", "weather", "plant", "soil", "initial", "climate", "methods", "spinup", setup_key},
          .annual = {"npp", "gpp", "nee", "et", "peak_lai", "plant_carbon", "soil_carbon", "leaf_shooting_day",
                     "leaf_fall_day"},
          .quantiles = {"gpp", "nee", "ter", "et", "lai", "soil_carbon"},
          .headline = {"npp", "nee", "et"},
          .usual_days = DayMaker::Days::smooth,
          .read = [](const Setting& experiment, const GridOutline* grid, const Notes& notes)
              -> std::unique_ptr<ModelInputs> { return std::make_unique<Inputs>(experiment, grid, notes); },
          .export_member = export_experiment,
          .presets = list_presets,
          .type_calibrator = make_type_calibrator};
}

}  // namespace manyleaf::fbm
