#include "host/places/weather/files/site_weather.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <utility>

#include "host/places/weather/files/column_choice.hpp"
#include "host/places/weather/files/further_columns.hpp"
#include "host/places/weather/files/mtclim_file.hpp"
#include "host/places/weather/files/weather_file.hpp"
#include "host/places/weather/latitude.hpp"

namespace manyleaf {
namespace {

Location locate(const WeatherFile& file, const WeatherFileOptions& options, const Notes& notes) {
  Location location = file.location;
  if (options.latitude && location.latitude && std::abs(*options.latitude - *location.latitude) > 0.5) {
    notes(fmt::format("the latitude is taken as {:g}, but the file gives {:g}", *options.latitude, *location.latitude));
  }
  if (options.latitude) location.latitude = options.latitude;
  if (options.elevation) location.elevation = options.elevation;
  if (const auto potential = location.latitude ? std::nullopt : find_column(file.columns, "SW_IN_POT")) {
    location.latitude = latitude_from_potential(file.times, file.read(*potential));
    if (location.latitude)
      notes(fmt::format("the latitude is taken as {:g}, which fits SW_IN_POT", *location.latitude));
  }
  return location;
}

SiteWeather convert_file(WeatherFile& file, const WeatherFileOptions& options, const Notes& notes) {
  allow_for_mtclim_habits(file.columns);
  const ChosenColumns chosen = choose_columns(file, without_further_columns(options), notes);
  const WeatherConverter converter(file.times, chosen.columns, options.fill_gaps ? Gaps::fill : Gaps::refuse);
  const Location location = locate(file, options, notes);
  if (!location.latitude) throw WeatherFault("the file does not give the site's latitude; state it under [site]");
  auto converted = converter(chosen.values, {*location.latitude, location.elevation.value_or(0)});

  notes(fmt::format("read as {} with {}", file.format, columns_used(chosen, converter)));
  for (const auto& note : converted.notes) notes(note);
  return {file.format, location, std::move(converted.daily), std::move(converted.sub_daily),
          read_further_columns(file, options, notes)};
}

}  // namespace

bool is_netcdf(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::array<char, 4> bytes{};
  std::ifstream(path, std::ios::binary).read(bytes.data(), bytes.size());
  const std::string_view magic(bytes.data(), bytes.size());
  return magic == "\x89HDF" || magic == "CDF\1" || magic == "CDF\2" || magic == "CDF\5";
}

SiteWeather read_site_weather(const std::filesystem::path& path, const WeatherFileOptions& options,
                              const Notes& notes) {
  const Notes named_notes = [&](const std::string& note) {
    notes(fmt::format("{}: {}", path.filename().string(), note));
  };
  WeatherFile file;
  try {
    if (is_netcdf(path)) {
      file = open_weather_netcdf(path, options);
    } else {
      TextFile text(path);
      // A map of columns means a layout of the user's own.
      if (auto days = options.columns.empty() ? read_if_mtclim(text, notes) : std::nullopt) {
        named_notes("read as MT-CLIM");
        return {"MT-CLIM", {.latitude = options.latitude, .elevation = options.elevation}, std::move(*days)};
      }
      file = open_weather_table(std::move(text), options);
    }
    return convert_file(file, options, named_notes);
  } catch (const WeatherFault& fault) {
    const std::string line = fault.row() && file.line_of ? fmt::format(":{}", file.line_of(*fault.row())) : "";
    throw InputError(fmt::format("{}{}: {}", path.string(), line, fault.what()));
  }
}

}  // namespace manyleaf
