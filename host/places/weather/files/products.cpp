#include "host/places/weather/files/products.hpp"

#include <algorithm>
#include <array>
#include <string>

namespace manyleaf {
namespace {

struct ProductColumns {
  WeatherVariable variable;
  std::string_view unit;   ///< where the file gives none
  std::string_view names;  ///< the best first
};

void apply_names(WeatherFile& file, std::span<const ProductColumns> table) {
  for (const auto& [variable, unit, names] : table) {
    int rank = -100;  // before any column that is known only by a common name
    for (const auto name : split_words(names)) {
      const auto found = find_column(file.columns, name);
      if (!found) continue;
      FileColumn& column = file.columns[*found];
      column.variable = variable;
      column.rank = ++rank;
      if (column.unit.empty()) column.unit = unit;
    }
  }
}

/// The first number of a text, with a decimal point or comma.
std::optional<double> leading_number(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t:=,;\""), text.size()));
  std::string word(text.substr(0, text.find_first_not_of("+-0123456789.,")));
  word.erase(word.find_last_not_of(',') + 1);
  std::ranges::replace(word, ',', '.');
  return parse_number(word);
}

std::optional<double> number_after(std::string_view text, std::string_view label) {
  const std::size_t start = text.find(label);
  return start == std::string_view::npos ? std::nullopt : leading_number(text.substr(start + label.size()));
}

void read_fluxnet(WeatherFile& file) {
  using enum WeatherVariable;
  // FLUXNET2015 and ONEFlux, FluxDataKit's additions, and the bare names of AmeriFlux and the European database.
  constexpr auto table = std::to_array<ProductColumns>({
      {tmax, "degC", "TMAX_F_MDS"},
      {tmin, "degC", "TMIN_F_MDS"},
      {tmean, "degC", "TA_F TA_F_MDS TA TA_1_1_1 TA_ERA"},
      {tday, "degC", "TA_F_DAY TA_DAY_F_MDS TA_F_MDS_DAY TA_ERA_DAY"},
      {precipitation, "mm", "P_F P P_1_1_1 P_ERA"},
      {shortwave, "W m-2", "SW_IN_F SW_IN_F_MDS SW_IN SW_IN_1_1_1 SW_IN_ERA"},
      {ppfd, "umol m-2 s-1", "PPFD_IN PPFD_IN_1_1_1"},
      {daylight_vpd, "hPa", "VPD_DAY_F_MDS"},
      {vpd, "hPa", "VPD_F VPD_F_MDS VPD VPD_PI VPD_ERA"},
      {relative_humidity, "%", "RH RH_1_1_1"},
  });
  file.format = "FLUXNET";
  apply_names(file, table);
}

/// POWER's units depend on the user community that was asked for, so they come from lines such as
/// "T2M  MERRA-2 Temperature at 2 Meters (C)".
void read_power(WeatherFile& file, std::string_view preamble, std::string_view lower) {
  using enum WeatherVariable;
  constexpr auto table = std::to_array<ProductColumns>({
      {tmax, "degC", "T2M_MAX"},
      {tmin, "degC", "T2M_MIN"},
      {tmean, "degC", "T2M"},
      {precipitation, "mm d-1", "PRECTOTCORR PRECTOT"},
      {shortwave, "", "ALLSKY_SFC_SW_DWN"},
      {dew_point, "degC", "T2MDEW"},
      {specific_humidity, "g kg-1", "QV2M"},
      {relative_humidity, "%", "RH2M"},
      {pressure, "kPa", "PS"},
  });
  for (FileColumn& column : file.columns) {
    const std::size_t start = lower.find("\n" + lower_case(column.name) + " ");
    if (start == std::string_view::npos) continue;
    const auto line = preamble.substr(start + 1, preamble.find('\n', start + 1) - start - 1);
    const std::size_t open = line.rfind('(');
    if (open != std::string_view::npos) column.unit = line.substr(open + 1, line.find(')', open) - open - 1);
  }
  file.format = "NASA POWER";
  file.location = {number_after(lower, "latitude"), number_after(lower, "longitude"), number_after(lower, "region =")};
  apply_names(file, table);
}

}  // namespace

std::optional<double> recognise_product(WeatherFile& file, std::string_view preamble) {
  const auto has = [&](std::string_view name) { return find_column(file.columns, name).has_value(); };
  const std::string lower = lower_case(preamble);
  file.format = "table";
  if (has("TA_F") || has("TA_F_MDS") || has("TA_ERA") || (has("TIMESTAMP_START") && (has("TA") || has("TA_1_1_1")))) {
    read_fluxnet(file);
  } else if (has("PRECTOTCORR") || has("PRECTOT") || lower.find("nasa/power") != std::string::npos) {
    read_power(file, preamble, lower);
    return -999;
  } else if (lower.find("daymet") != std::string::npos) {
    file.format = "Daymet";
    file.location = {number_after(lower, "latitude"), number_after(lower, "longitude"),
                     number_after(lower, "elevation")};
  }
  return std::nullopt;
}

}  // namespace manyleaf
