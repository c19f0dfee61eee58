#include "host/models/fbm/calibration.hpp"

#include "host/models/fbm/experiment/inputs.hpp"
#include "tests/fbm/stand.hpp"

namespace manyleaf::fbm {
namespace {

/// 10 in one month, which counts from 0, and 1 in the others.
Monthly peak_in(int month) {
  Monthly values;
  values.fill(1);
  values.at(month) = 10;
  return values;
}

auto is_like(const Monthly& expected) {
  return ::testing::Pointwise(DoubleNear(1e-12), expected);
}

Habitat habitat_in(const std::string& text) {
  const Experiment experiment = load(text);
  const Plan& plan = dynamic_cast<const Inputs&>(*experiment.inputs).plan();
  return characteristic_habitat(
      {habitat_of(plan.setups.front(), plan.methods, forcing_days(*plan.weather, plan.cycle))});
}

TEST(CharacteristicClimate, PutsPeaksOfDecemberAndFebruaryInJanuaryAtFullHeight) {
  const Habitat mean =
      characteristic_habitat({{.temperature = peak_in(5), .precipitation = peak_in(11), .light = peak_in(4)},
                              {.temperature = peak_in(7), .precipitation = peak_in(1), .light = peak_in(5)}});
  EXPECT_THAT(mean.temperature, is_like(peak_in(6)));
  EXPECT_THAT(mean.precipitation, is_like(peak_in(0)));
  EXPECT_EQ(mean.light[4], 5.5) << "light is not shifted";
}

TEST(CharacteristicClimate, TurnsTheSouthByHalfAYearAndWeighsOnlySoilsByArea) {
  const Habitat mean = characteristic_habitat(
      {{.temperature = peak_in(6), .light = peak_in(5), .latitude = 60, .field_capacity = 100, .area = 1},
       {.temperature = peak_in(0), .light = peak_in(11), .latitude = -40, .field_capacity = 200, .area = 3}});
  EXPECT_THAT(mean.temperature, is_like(peak_in(6)));
  EXPECT_THAT(mean.light, is_like(peak_in(5)));
  EXPECT_EQ(mean.latitude, 50);
  EXPECT_EQ(mean.field_capacity, 175);
}

TEST(TypeCalibration, MeetsItsTargetsInManyClimates) {
  for (const std::string& text : {forest, evergreen_forest}) {
    for (const double warming : {-7.0, -5.0, -3.0, -1.0, 0.0, 1.0, 2.0, 3.0}) {
      Habitat habitat = habitat_in(text);
      for (double& month : habitat.temperature) month += warming;
      const CalibratedType found = calibrate_rates(setup_in(text), habitat);
      EXPECT_LT(found.miss(), 1e-3) << warming;
      EXPECT_EQ(found.conditions.size(), text == forest ? 5 : 6);
    }
  }
}

TEST(TypeCalibration, GivesRatesWhoseEquilibriumIsTheClimax) {
  for (const std::string& text : {forest, evergreen_forest}) {
    fbm::Setup type = setup_in(text);
    const CalibratedType found = calibrate_rates(type, habitat_in(text));
    std::string calibrated = text + "spinup.tolerance = 0.5\n";
    for (const Condition& condition : found.conditions) {
      calibrated += "plant." + std::string(rate_key(type, condition.rate).name) + " = " +
                    spell({found.setup.*condition.rate, {}}) + "\n";
    }
    const Outcomes run(calibrated);
    EXPECT_NEAR(run.mean("npp") / 1000 / type.climax_npp, 1, 0.02);
    EXPECT_NEAR(std::ranges::max(run.daily("structural_carbon")) / type.climax_structural_carbon, 1, 0.03);
    EXPECT_NEAR(run.mean("soil_carbon") / type.climax_soil_carbon, 1, 0.02);
  }
}

}  // namespace
}  // namespace manyleaf::fbm
