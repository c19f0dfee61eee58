#include "host/models/muso/inputs/presets.hpp"

#include "host/design/table/section.hpp"
#include "host/models/muso/inputs/catalogue.hpp"
#include "host/models/muso/inputs/tables.hpp"
#include "manyleaf/error.hpp"
#include "tests/muso_files/sample.hpp"

namespace manyleaf::muso {
namespace {

auto refuses_with(const std::string& words) {
  return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(words));
}

TEST(Presets, AllMeetTheRules) {
  EXPECT_EQ(plant_preset_names().size(), 8);
  EXPECT_EQ(soil_preset_names().size(), 12);
  for (const std::string& name : plant_preset_names()) {
    Plant plant = plant_preset(name);
    EXPECT_NO_THROW(enforce(catalogue_of(plant), constraints_of(plant))) << name;
  }
  for (const std::string& name : soil_preset_names()) {
    Soil soil = soil_preset(name);
    EXPECT_NO_THROW(enforce(catalogue_of(soil), constraints_of(soil))) << name;
  }
}

TEST(Presets, OwnValuesWinOverThoseOfThePresetThatTheyAreLike) {
  const Plant plant = plant_preset("deciduous_forest");
  EXPECT_EQ(plant.evergreen, 0);
  EXPECT_EQ(plant.live_wood_cn, 50);
  EXPECT_EQ(plant.fine_root_cn, 42);
}

TEST(Presets, AnUnknownNameGetsTheNearest) {
  EXPECT_THAT([] { plant_preset("maise"); }, refuses_with("'maize'"));
  EXPECT_THROW(soil_preset("common"), InputError);
}

TEST(ByName, ARowIsSetWholeOrInPart) {
  Soil soil;
  read_keys(parse_toml({"soil", "ph = 6\nph_10 = 8\n"}), keys_of(soil));
  EXPECT_EQ(soil.layers[0].ph, 6);
  EXPECT_EQ(soil.layers[9].ph, 8);
}

TEST(ByName, AFaultIsExplained) {
  Mowing mowing;
  EXPECT_THAT([&] { read_keys(parse_toml({"mowing", "lai_afer = 1"}), keys_of(mowing)); }, refuses_with("'lai_after'"));
  EXPECT_THAT([&] { read_keys(parse_toml({"mowing", "removed = 101"}), keys_of(mowing)); },
              refuses_with("from 0 to 100"));
}

}  // namespace
}  // namespace manyleaf::muso
