// Whatever the parameters and the weather: the run ends, its books close, and its pools are finite and not negative.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/muso/site.hpp"

namespace manyleaf::testing {
namespace {

struct Extreme {
  std::string name;
  double summer, winter;  ///< mean temperature of each half of the year [°C]
  double rain;            ///< the most on one day [mm]
  double daylight_swing;  ///< [h]; above 12, the sun stays down in winter and up in summer
};

void PrintTo(const Extreme& climate, std::ostream* stream) {
  *stream << climate.name;
}

std::shared_ptr<const DailyWeather> extreme_weather(const Extreme& climate, unsigned seed) {
  constexpr int days = 3 * 365;
  const Columns chance =
      draw({{"warmth", {-5, 5}}, {"range", {0.5, 8}}, {"rain", {-2, 1}}, {"sun", {0, 600}}}, days, seed);
  DailyWeather weather{2001, {}};
  for (int day = 0; day < days; ++day) {
    const double season = -std::cos(2 * std::numbers::pi * day / 365);
    const double mean = (season > 0 ? climate.summer : climate.winter) + chance.at("warmth")[day];
    const double range = chance.at("range")[day];
    const double hours = std::clamp(12 + climate.daylight_swing * season, 0.0, 24.0);
    weather.days.push_back({.tmax = mean + range,
                            .tmin = mean - range,
                            .tday = mean + 0.45 * range,
                            .precipitation = climate.rain * std::max(chance.at("rain")[day], 0.0),
                            .vpd = 50 * range * std::exp(0.06 * mean),
                            .shortwave = hours > 0 ? chance.at("sun")[day] : 0,
                            .day_length = 3600 * hours});
  }
  return std::make_shared<const DailyWeather>(std::move(weather));
}

/// The codes of the water in each store, and of the carbon and nitrogen in each pool.
Words pool_codes() {
  Words codes;
  for (const auto& [first, last] :
       {std::pair{80, 92}, {307, 386}, {402, 457}, {1300, 1374}, {1390, 1445}, {1510, 1530}}) {
    for (int code = first; code <= last; ++code) codes.push_back(std::to_string(code));
  }
  return codes;
}

class AnyMember : public ::testing::TestWithParam<std::tuple<Extreme, std::string>> {};

TEST_P(AnyMember, EndsWithClosedBooksAndSoundPools) {
  const auto& [climate, method] = GetParam();
  const Site site(
      edited(edited(fixture("landscape.toml"), "tipping_bucket", method), "first_year = 1951, years = 50,", ""));
  const auto seed = static_cast<unsigned>(climate.rain + climate.summer);
  Columns varied = draw({{"specific_leaf_area", {5, 80}},
                         {"stomatal_conductance", {0.001, 0.02}},
                         {"light_extinction", {0.2, 0.9}},
                         {"rubisco_nitrogen", {0.03, 0.3}},
                         {"base_temperature", {-2, 10}},
                         {"max_root_depth", {0.2, 4}},
                         {"mortality", {0, 0.5}},
                         {"fire_mortality", {0, 0.1}},
                         {"shoot_senescence", {0, 0.3}},
                         {"reserve_senescence", {0, 0.05}},
                         {"sand", {2, 60}},
                         {"silt", {5, 40}},
                         {"max_pond", {0, 50}}},
                        16, seed);
  for (int member = 0; member < 16; ++member) varied["setup"].push_back(member % 8);
  Members members = site.members(varied);
  for (unsigned member = 0; member < members.count; ++member)
    members.places.push_back(std::make_shared<Place>(Place{extreme_weather(climate, seed + member)}));

  const Results pools = site.run(members, site.series(pool_codes()));
  ASSERT_THAT(pools.status, ::testing::Each(0));
  EXPECT_TRUE(std::ranges::all_of(pools.values, [](double value) { return value > -1e-12 && value < 1e5; }));

  std::vector<Series> everything =
      site.series({"water_balance_error", "carbon_balance_error", "nitrogen_balance_error"}, Period::year);
  for (std::size_t output = 0; output < site.simulation().outputs().size(); ++output)
    everything.push_back({output, Period::year});
  const Results years = site.run(members, everything);
  for (std::size_t member = 0; member < members.count; ++member) {
    for (std::size_t series = 0; series < everything.size(); ++series) {
      ASSERT_LT(std::abs(years.of(member, series).back()), series < 3 ? 1e-8 : 1e100)
          << site.simulation().outputs()[everything[series].output].name << " of member " << member;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Weather, AnyMember,
    ::testing::Combine(::testing::Values(Extreme{"temperate", 18, 2, 12, 4}, Extreme{"polar_night", 8, -20, 6, 20},
                                         Extreme{"desert", 38, 22, 0, 1}, Extreme{"deluge", 27, 25, 150, 0}),
                       ::testing::Values("tipping_bucket", "richards")),
    [](const auto& test) { return std::get<0>(test.param).name + "_" + std::get<1>(test.param); });

}  // namespace
}  // namespace manyleaf::testing
