#pragma once

// The sections `time`, `site` and `weather`, as far as they are the same for every model.

#include <filesystem>
#include <optional>
#include <vector>

#include "host/base/years.hpp"
#include "host/formats/setting.hpp"
#include "host/places/weather/files/site_weather.hpp"
#include "host/places/weather/generator.hpp"

namespace manyleaf {

/// One site's weather: from a file, or generated from monthly normals.
class SiteWeatherSource {
 public:
  /// Reads `weather`, and `site.latitude` and `site.elevation`. The experiment must outlive this.
  SiteWeatherSource(const Setting& experiment, std::vector<std::filesystem::path>& files, const Notes& notes,
                    DayMaker::Days usual_days = DayMaker::Days::random);

  /// As `site` gives it, or else the file.
  const WeatherSite& site() const { return site_; }
  /// Those of a file, as `years_of_record` gives them. Nothing for normals, which give any.
  const std::optional<Years>& years() const { return years_; }
  /// The years must lie within those that it has.
  DailyWeather of(const Years& years) const;
  /// What a file has besides its days, from the start of its `years()`.
  const std::optional<SubDailyWeather>& steps() const { return steps_; }
  const FurtherWeather& further() const { return further_; }

 private:
  const Setting& section_;
  std::optional<SubDailyWeather> steps_;
  FurtherWeather further_;
  WeatherSite site_;
  std::optional<DailyWeather> measured_;
  std::optional<Years> years_;
  MonthlyNormals normals_;
  DayMaker make_days_;
};

/// The weather of a file that holds a `DailyWeather::recipe`. Nothing for any other file.
std::optional<DailyWeather> follow_recipe(const std::filesystem::path& file);

/// A section's `first_year` and `years`, in place of those of `usual`. Refuses years that the experiment's weather,
/// which has `available`, does not cover.
Years read_years(const Setting& section, Years usual, const Setting& weather, const std::optional<Years>& available);
/// The years of `time`, which by default are all that are left of the weather's.
Years read_run_years(const Setting& experiment, const std::optional<Years>& available);

// For sites and grids alike:

/// The day of `run.until`, if that is given, as 365 * year + the day of the year from 0. 29 February is the 28th.
std::optional<int> read_until(const Setting& experiment);

/// Whether the section `weather` names a record of days, and not monthly normals. Refuses the keys of the other kind.
bool names_weather_files(const Setting& weather);
/// A name, a number or a table, whose `file` and `more_keys` are left to the caller.
ColumnChoice read_column_choice(const Setting& entry, const Words& more_keys = {});
/// The names under a table's `coordinates`, as `find_places` takes them.
Words read_coordinate_names(const Setting& table);
/// All but the place, and the files of single columns.
WeatherFileOptions read_weather_options(const Setting& weather);
Monthly read_monthly(const Setting& list);
/// `days` and `seed`.
DayMaker read_day_maker(const Setting& weather, DayMaker::Days usual);

}  // namespace manyleaf
