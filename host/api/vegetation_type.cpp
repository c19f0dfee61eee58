#include "manyleaf/vegetation_type.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "host/api/results.hpp"
#include "host/models/fbm/calibration.hpp"
#include "host/models/fbm/experiment/habitats.hpp"
#include "host/models/fbm/experiment/plan.hpp"

namespace manyleaf {
namespace {

void check_type_path(const std::filesystem::path& output) {
  if (!is_experiment_file(output)) {
    throw InputError(fmt::format("the output '{}' must have a name that ends in .toml.", output.string()));
  }
  std::error_code absent;
  if (!std::filesystem::exists(std::filesystem::symlink_status(output, absent))) return;
  throw InputError(fmt::format("{} exists already and is left as it is. Give another name.", output.string()));
}

/// The plant and the soil as they are given, which need have no rates.
fbm::Setup read_type(const Setting& experiment) {
  experiment.at("model").choice({"fbm"});
  if (const Setting* several = experiment.find(setup_key)) {
    several->fail("one type is calibrated at a time. Give it under [plant], and choose its cells with `grid.mask`.");
  }
  fbm::Setup type;
  fbm::Paths files;
  for (const char* section : {"plant", "soil"}) fbm::read_section(experiment, section, type, files);
  fbm::Setup whole = fbm::completed(type);
  fbm::require_traits(experiment, whole);
  fbm::require_values(experiment, "plant", fbm::target_keys(whole), "They are what the calibration aims at.");
  if (type.climax_green_litter >= type.climax_npp) {
    experiment.at("plant").fail(
        "climax_green_litter must be below climax_npp, the rest of which is structural litter.");
  }
  return type;
}

/// An experiment is read only if it can be run, so it is lent the rates of a first guess.
Experiment load_with_guess(Setting settings, const fbm::Setup& type, const Notes& notes) {
  fbm::Setup guess = fbm::with_first_guess(type);
  for (const Key& key : fbm::rate_keys(guess)) {
    settings.open("plant").set(std::string(key.name), {key.values[0].number(), {"the first guess"}});
  }
  return load_experiment(std::move(settings), {}, notes);
}

void judge_miss(double miss, const Notes& notes) {
  constexpr double tolerable = 1e-2;
  if (miss > tolerable) {
    throw std::runtime_error(
        "no rate constants were found that give the climax's fluxes in this climate. Check the type's temperatures, "
        "leaf area and fluxes, and that the cells are its own.");
  }
  if (miss < fbm::calibration_aim) return;
  notes(fmt::format("Warning: a target is missed by {:.2f} %. The season changes by whole days, and so do the fluxes.",
                    100 * miss));
}

}  // namespace

TypeCalibration calibrate_type(const std::filesystem::path& experiment, const std::filesystem::path& output,
                               const Monitor& monitor) {
  const Notes notes = notes_of(monitor);
  check_type_path(output);
  Setting settings = parse_toml(TextFile(experiment));
  fbm::Setup type = read_type(settings);
  std::vector<fbm::Habitat> cells = fbm::read_habitats(load_with_guess(std::move(settings), type, notes), notes);

  TypeCalibration result{.cells = cells.size()};
  const fbm::Habitat habitat = fbm::characteristic_habitat(std::move(cells));
  result.latitude = habitat.latitude;
  result.temperature = habitat.temperature;
  result.light = habitat.light;
  for (int month = 0; month < 12; ++month) {
    result.precipitation.at(month) = habitat.precipitation.at(month) * days_in_month(month);
  }

  const fbm::CalibratedType found = fbm::calibrate_rates(fbm::completed(type), habitat);
  judge_miss(found.miss(), notes);
  for (const fbm::Condition& condition : found.conditions) {
    const Key key = fbm::rate_key(type, condition.rate);
    const double value = found.setup.*condition.rate;
    result.constants.push_back({std::string(key.name), std::string(key.unit),
                                std::exchange(type.*condition.rate, value), value, std::string(condition.output),
                                1000 * condition.target, 1000 * condition.reached});
  }
  write_bytes(output, "# A calibrated vegetation type of the Frankfurt Biosphere Model, for `file` under [plant].\n\n" +
                          to_toml(fbm::write_section(type, "plant")));
  return result;
}

}  // namespace manyleaf
