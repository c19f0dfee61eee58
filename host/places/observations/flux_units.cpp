#include "host/places/observations/flux_units.hpp"

#include <string>
#include <utility>
#include <vector>

#include "host/base/calendar.hpp"
#include "host/formats/text.hpp"

namespace manyleaf {
namespace {

constexpr double carbon_per_mole = 12.011;  ///< [g mol-1]
constexpr double carbon_in_co2 = carbon_per_mole / 44.009;
constexpr double latent_heat = 2.45e6;          ///< of vaporisation, at about 20 °C [J kg-1]
constexpr double udunits_year = 365.242198781;  ///< [d]

bool replace_in_unit(std::string& unit, std::string_view old, std::string_view replacement) {
  const std::size_t at = unit.find(old);
  if (at != std::string::npos) unit.replace(at, old.size(), replacement);
  return at != std::string::npos;
}

/// Takes the name of the substance out of such a unit as "gC m-2 y-1". Returns the factor that makes up for it.
double plain_unit(std::string& unit, bool of_carbon) {
  double factor = 1;
  if (of_carbon) {
    if (replace_in_unit(unit, "CO2", " ") && unit.find("mol") == std::string::npos) factor = carbon_in_co2;
    for (const std::string amount : {"g", "mol", "t"}) {
      if (!replace_in_unit(unit, amount + "C", amount + " ")) replace_in_unit(unit, amount + " C", amount + " ");
    }
  }
  replace_in_unit(unit, "H2O", " ");
  replace_in_unit(unit, "m-2d-1", "m-2 d-1");
  for (const std::string_view yearly : {" y-1", " a-1"}) replace_in_unit(unit, yearly, " yr-1");
  while (replace_in_unit(unit, "  ", " ") || replace_in_unit(unit, " /", "/")) {
  }
  const bool yearly = unit.find("yr") != std::string::npos || unit.find("year") != std::string::npos;
  return yearly ? factor * udunits_year / days_per_year : factor;
}

}  // namespace

std::optional<UnitConversion> observed_to_output(std::string_view unit, const Output& output, double days) {
  if (unit == output.unit) return UnitConversion{};
  const bool of_carbon = output.meaning.find("carbon") != std::string::npos;
  std::string plain(trim(unit));
  const double factor = plain_unit(plain, of_carbon);

  // Units in which the output could be given, each with the factor to the output's own.
  std::vector<std::pair<std::string, double>> ways{{output.unit, 1}};
  const auto add_way = [&](const std::string& other, std::string_view like, double to_like) {
    if (const auto to_own = unit_conversion(like, output.unit)) ways.emplace_back(other, to_like * to_own->scale);
  };
  if (of_carbon) {
    add_way("mol m-2 d-1", "g m-2 d-1", carbon_per_mole);
    add_way("mol m-2", "g m-2", carbon_per_mole);
  }
  add_way("W m-2", "mm d-1", seconds_per_day / latent_heat);
  add_way("kg m-2 d-1", "mm d-1", 1);
  add_way("kg m-2", "mm", 1);
  for (std::size_t way = 0, rates = output.kind == Output::Kind::flux ? ways.size() : 0; way < rates; ++way) {
    ways.emplace_back("(" + ways[way].first + ") d", ways[way].second / days);
  }

  for (const auto& [way, to_own] : ways) {
    if (const auto line = unit_conversion(plain, way))
      return UnitConversion{line->scale * factor * to_own, line->offset * to_own};
  }
  return std::nullopt;
}

}  // namespace manyleaf
