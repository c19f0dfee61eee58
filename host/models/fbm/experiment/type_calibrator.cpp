#include "host/models/fbm/experiment/type_calibrator.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "host/models/fbm/calibration.hpp"
#include "host/models/fbm/experiment/inputs.hpp"

namespace manyleaf::fbm {
namespace {

/// The plant and the soil as they are given, which need have no rates.
Setup read_type(const Setting& experiment) {
  if (const Setting* several = experiment.find(setup_key)) {
    several->fail("one type is calibrated at a time. Give it under [plant], and choose its cells with `grid.mask`.");
  }
  Setup type;
  Paths files;
  for (const char* section : {"plant", "soil"}) read_section(experiment, section, type, files);
  Setup whole = completed(type);
  require_traits(experiment, whole);
  require_values(experiment, "plant", target_keys(whole), "They are what the calibration aims at.");
  if (type.climax_green_litter >= type.climax_npp) {
    experiment.at("plant").fail(
        "climax_green_litter must be below climax_npp, the rest of which is structural litter.");
  }
  return type;
}

void judge_miss(double miss, const Notes& notes) {
  constexpr double tolerable = 1e-2;
  if (miss > tolerable) {
    throw std::runtime_error(
        "no rate constants were found that give the climax's fluxes in this climate. Check the type's temperatures, "
        "leaf area and fluxes, and that the cells are its own.");
  }
  if (miss < calibration_aim) return;
  notes(fmt::format("Warning: a target is missed by {:.2f} %. The season changes by whole days, and so do the fluxes.",
                    100 * miss));
}

class RateCalibrator final : public TypeCalibrator {
 public:
  explicit RateCalibrator(const Setup& type) : type_(type) {}

  void add_places(const ModelInputs& inputs, const Members& members, const Words& names,
                  std::span<const double> areas) override {
    const Plan& plan = dynamic_cast<const Inputs&>(inputs).plan();
    const SetupChoice choice(plan.setups, names);
    for (std::size_t member = 0; member < members.count; ++member) {
      const Place& place = members.place_of(member);
      Setup setup;
      if (place.faulty || !choice.give(members.of(member), setup)) {
        ++left_out_;
        continue;
      }
      const DailyWeather* weather = (place.weather ? place.weather : plan.weather).get();
      habitats_.push_back(habitat_of(setup, plan.methods, forcing_days(*weather, plan.cycle)));
      habitats_.back().area = areas[member];
    }
  }

  TypeCalibration finish(const std::filesystem::path& output, const Notes& notes) override {
    if (habitats_.empty())
      throw InputError("every cell has faulty weather or invalid values. `manyleaf run` says which.");
    if (left_out_ > 0) {
      notes(fmt::format("Warning: {} cells have faulty weather or invalid values, and are left out.", left_out_));
    }
    TypeCalibration result{.cells = habitats_.size()};
    const Habitat habitat = characteristic_habitat(std::move(habitats_));
    result.latitude = habitat.latitude;
    result.temperature = habitat.temperature;
    result.light = habitat.light;
    for (int month = 0; month < 12; ++month) {
      result.precipitation.at(month) = habitat.precipitation.at(month) * days_in_month(month);
    }

    const CalibratedType found = calibrate_rates(completed(type_), habitat);
    judge_miss(found.miss(), notes);
    for (const Condition& condition : found.conditions) {
      const Key key = rate_key(type_, condition.rate);
      const double value = found.setup.*condition.rate;
      result.constants.push_back({std::string(key.name), std::string(key.unit),
                                  std::exchange(type_.*condition.rate, value), value, std::string(condition.output),
                                  1000 * condition.target, 1000 * condition.reached});
    }
    write_bytes(output,
                "# A calibrated vegetation type of the Frankfurt Biosphere Model, for `file` under [plant].\n\n" +
                    to_toml(write_section(type_, "plant")));
    return result;
  }

 private:
  Setup type_;
  std::vector<Habitat> habitats_;
  std::size_t left_out_ = 0;
};

}  // namespace

std::unique_ptr<TypeCalibrator> make_type_calibrator(Setting& experiment) {
  const Setup type = read_type(experiment);
  Setup guess = with_first_guess(type);
  for (const Key& key : rate_keys(guess)) {
    experiment.open("plant").set(std::string(key.name), {key.values[0].number(), {"the first guess"}});
  }
  return std::make_unique<RateCalibrator>(type);
}

}  // namespace manyleaf::fbm
