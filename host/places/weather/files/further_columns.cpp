#include "host/places/weather/files/further_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/base/calendar.hpp"
#include "host/places/weather/conversion/converter.hpp"
#include "host/places/weather/conversion/gaps.hpp"
#include "host/places/weather/files/cf_values.hpp"

namespace manyleaf {
namespace {

struct FurtherColumn {
  const char* key;
  std::vector<double> FurtherWeather::* series;
  const char* unit;
  double low, high;
  bool is_amount = false;  ///< in each step, as precipitation is
};

constexpr std::array further_columns{
    FurtherColumn{"wind", &FurtherWeather::wind, "m s-1", 0, 75},
    FurtherColumn{"reference_et", &FurtherWeather::reference_et, "mm", -2, 30, true},
    FurtherColumn{"surface_temperature", &FurtherWeather::surface_temperature, "degC", -95, 90}};

/// On the timeline and in its own unit, with NaN for gaps.
std::vector<double> place_column(const FurtherColumn& wanted, const WeatherFile& file, std::size_t column,
                                 const WeatherFileOptions& options, const Timeline& timeline) {
  const ColumnChoice& choice = options.columns.at(wanted.key);
  const std::string& name = file.columns[column].name;
  const std::string& unit = choice.unit.empty() ? file.columns[column].unit : choice.unit;
  const double step_length = 1.0 * seconds_per_day / timeline.steps_per_day();
  const auto convert = wanted.is_amount ? unit_conversion(unit, WeatherVariable::precipitation, step_length)
                                        : unit_conversion(unit, wanted.unit);
  if (!convert) {
    throw WeatherFault(
        fmt::format("state the unit of {}, which as {} must be convertible to '{}'", name, wanted.key, wanted.unit));
  }

  const std::vector<double> values = file.read(column);
  std::vector series(timeline.step_count(), std::nan(""));
  for (std::size_t step = 0; step < series.size(); ++step) {
    const auto row = timeline.row_of(step);
    if (!row || (options.missing_value && is_missing_mark(values[*row], *options.missing_value))) continue;
    series[step] = (*convert)(values[*row] * choice.scale + choice.offset);
    if (series[step] < wanted.low || series[step] > wanted.high) {
      throw WeatherFault(
          fmt::format("{} is {:g} '{}' on {}, but {} must lie between {:g} and {:g} '{}'", name, values[*row], unit,
                      timeline.when(step), wanted.key, wanted.low, wanted.high, wanted.unit),
          row);
    }
  }
  return series;
}

}  // namespace

std::vector<std::string> further_keys() {
  std::vector<std::string> keys(further_columns.size());
  std::ranges::transform(further_columns, keys.begin(), &FurtherColumn::key);
  return keys;
}

WeatherFileOptions without_further_columns(WeatherFileOptions options) {
  for (const FurtherColumn& column : further_columns) {
    const auto named = options.columns.extract(column.key);
    if (named && !named.mapped().name.empty()) options.ignored_columns.push_back(named.mapped().name);
  }
  return options;
}

FurtherWeather read_further_columns(const WeatherFile& file, const WeatherFileOptions& options, const Notes& notes) {
  FurtherWeather further;
  for (const FurtherColumn& wanted : further_columns) {
    const auto choice = options.columns.find(wanted.key);
    if (choice == options.columns.end()) continue;
    const Timeline timeline(file.times);
    const std::size_t column =
        require_column(file.columns, choice->second.name.empty() ? wanted.key : choice->second.name);
    const std::string& name = file.columns[column].name;
    further.steps_per_day = timeline.steps_per_day();
    std::vector<double>& series = further.*wanted.series = place_column(wanted, file, column, options, timeline);

    const auto is_gap = [](double value) { return std::isnan(value); };
    const auto gaps = std::ranges::count_if(series, is_gap);
    const bool too_many = 2 * gaps > std::ssize(series);
    if (too_many || (gaps > 0 && !options.fill_gaps)) {
      const std::size_t first = std::ranges::find_if(series, is_gap) - series.begin();
      throw WeatherFault(fmt::format("{} lacks {} of {} values, the first on {}; leave {} out of `columns`{}", name,
                                     gaps, series.size(), timeline.when(first), wanted.key,
                                     too_many ? "" : ", or set fill_gaps = true under [weather]"),
                         timeline.row_of(first));
    }
    if (gaps > 0) fill_gaps(series, timeline.steps_per_day(), ShortGaps::interpolate);
    notes(fmt::format("{} = {}{}", wanted.key, name, gaps > 0 ? fmt::format(", with {} gaps filled", gaps) : ""));
  }
  return further;
}

}  // namespace manyleaf
