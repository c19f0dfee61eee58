#include "host/models/fbm/prepare.hpp"

#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <numbers>

#include "host/base/calendar.hpp"
#include "kernels/fbm/assimilation.hpp"
#include "kernels/fbm/turnover.hpp"

namespace manyleaf::fbm {
namespace {

constexpr double seconds_per_hour = 3600;

/// The weight of net photosynthesis is the largest that keeps h2 from passing 1 at any temperature.
TemperatureResponse<double> response_of(const Setup& s) {
  TemperatureResponse<double> response{
      .lowest = s.min_temperature,
      .optimum = s.optimum_temperature,
      .highest = s.max_temperature,
      .respiration_weight = 2 * s.green_respiration_rate / (s.assimilation_capacity * s.specific_leaf_area)};
  const auto weight_that_gives_one = [&](double temperature) {
    const double room = 1 - response.respiration_weight * respiration_factor(s.respiration_sensitivity, temperature);
    return room / std::max(net_photosynthesis(response, temperature), 1e-300);
  };
  constexpr int bits = 26;
  response.net_weight =
      boost::math::tools::brent_find_minima(weight_that_gives_one, response.lowest, response.highest, bits).second;
  return response;
}

Turnover<double> turnover_of(const Setup& s) {
  const bool reduced_temperature = s.respiration_group == 1 || s.respiration_group == 4;
  return {.sensitivity = s.respiration_sensitivity,
          .green_respiration = s.green_respiration_rate * seconds_per_hour,
          .structural_respiration = s.structural_respiration_rate * seconds_per_hour,
          .green_litter = s.deciduous != 0 ? 0 : s.green_litter_rate * seconds_per_day,
          .structural_litter = s.structural_litter_rate * seconds_per_day,
          .decomposition = s.decomposition_rate * seconds_per_hour,
          .decomposition_slope = s.decomposition_sensitivity / (reduced_temperature ? s.max_temperature : 1)};
}

}  // namespace

Member<double> prepare_member(const Setup& s) {
  const double latitude = s.latitude * std::numbers::pi / 180;
  const double per_exponent = 1 / s.allometric_exponent;
  const Parameters<double> parameters{
      .site = {std::sin(latitude), std::cos(latitude), s.daily_temperature_range},
      .change = {s.temperature_offset, s.temperature_trend, s.precipitation_factor, s.precipitation_trend},
      .canopy = {.leaf_area = s.specific_leaf_area / 2,
                 .extinction = s.light_extinction,
                 .half_saturation = s.assimilation_capacity / s.quantum_yield,
                 .capacity = s.assimilation_capacity / s.light_extinction * seconds_per_hour,
                 .response = response_of(s)},
      .turnover = turnover_of(s),
      .allometry = {s.allometric_exponent, per_exponent, std::pow(s.allometric_factor, -per_exponent),
                    std::pow(s.storage_factor, -per_exponent)},
      .habit = {s.deciduous, s.sheds_in_drought, s.shooting_delay, s.shedding_delay, 1 / s.shedding_days},
      .bucket = {s.field_capacity, s.wilting_point, 1 / (s.field_capacity - s.wilting_point), s.waterlogged}};

  const bool bare = s.deciduous != 0 && s.initial_structural_carbon >=
                                            s.storage_factor * std::pow(s.initial_green_carbon, s.allometric_exponent);
  return {.header = {.running = 1},
          .parameters = parameters,
          .state = {.green = s.initial_green_carbon,
                    .structural = s.initial_structural_carbon,
                    .soil = s.initial_soil_carbon,
                    .water = s.field_capacity,
                    .phase = bare ? phase::dormancy : phase::standby}};
}

}  // namespace manyleaf::fbm
