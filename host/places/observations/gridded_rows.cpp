#include "host/places/observations/gridded_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/places/weather/conversion/fault.hpp"

namespace manyleaf {
namespace {

/// What steps with these bounds stand for, if they are years, months, dekads or days counted from each New Year.
std::optional<Duration> duration_of(std::span<const std::int64_t> bounds, Calendar calendar) {
  std::vector<std::int64_t> starts;
  std::vector<std::int64_t> widths;
  for (std::size_t at = 0; at < bounds.size(); at += 2) {
    starts.push_back(std::min(bounds[at], bounds[at + 1]));
    widths.push_back(std::abs(bounds[at + 1] - bounds[at]));
  }
  std::ranges::sort(widths);
  const std::int64_t days = widths.empty() ? 0 : (widths[widths.size() / 2] + seconds_per_day / 2) / seconds_per_day;
  if (days < 2 || days > days_per_year + 1) return std::nullopt;
  // Some files end a step on its last day, and not on the first of the next.
  const int usual = static_cast<int>(days) * seconds_per_day;
  for (const Duration length : {one_year, one_month, one_dekad, Duration{usual}, Duration{usual + seconds_per_day}}) {
    const auto begins_one = [&](std::int64_t start) {
      return start - length.start_of(start, calendar) < seconds_per_day;
    };
    if (std::abs(usual - length.seconds) <= length.seconds / 8 + seconds_per_day &&
        std::ranges::all_of(starts, begins_one)) {
      return length;
    }
  }
  return std::nullopt;
}

WeatherFile variables_of(const netcdf::File& file) {
  WeatherFile variables;
  std::ranges::transform(data_variables(file), std::back_inserter(variables.columns), cf_column);
  return variables;
}

}  // namespace

netcdf::Variable gridded_variable(const netcdf::File& file, const RowChoice& choice) {
  const WeatherFile variables = variables_of(file);
  try {
    const bool is_alone = choice.column.empty() && variables.columns.size() == 1;
    return choose_variable(file, variables.columns[is_alone ? 0 : value_column(variables, choice)].name);
  } catch (const WeatherFault& fault) {
    throw InputError(fmt::format("{}: {}", file.path().string(), fault.what()));
  }
}

GriddedRows::GriddedRows(RowChoice choice, const Grid& grid, std::optional<Years> years) : choice_(std::move(choice)) {
  try {
    if (!is_netcdf(choice_.files.front())) {
      throw WeatherFault("on a grid it must be NetCDF, with a latitude, a longitude and a time.");
    }
    const netcdf::File first(choice_.files.front(), netcdf::File::Mode::read);
    const WeatherFile file = variables_of(first);
    columns_ = {cf_column(gridded_variable(first, choice_))};
    choice_.column = columns_.front().name;
    if (!choice_.spread_column.empty()) {
      choice_.spread_column =
          columns_.emplace_back(file.columns[require_column(file.columns, choice_.spread_column)]).name;
    }
    // Flags and marks of gaps belong to single places, and so act before any are averaged.
    SeriesSource source{choice_.files, "", choice_.layout, choice_.coordinates, std::exchange(choice_.quality, {}),
                        years};
    choice_.layout.missing_value.reset();
    if (source.quality)
      source.quality->column = file.columns[quality_column(file, *source.quality, choice_.column)].name;
    for (const FileColumn& column : columns_) {
      source.name = column.name;
      series_.push_back(std::make_shared<const GridSeries>(source, grid));
    }

    const GridSeries& values = *series_.front();
    if (values.times().seconds.empty()) {
      throw WeatherFault(fmt::format("{} has no step in the run's years. Check the dates.", choice_.column));
    }
    if (!choice_.length) choice_.length = duration_of(values.bounds(), values.times().calendar);
    all_ = rows_of([](const GridSeries& series) { return std::vector(series.times().seconds.size(), 1.0); });
    const bool are_apart =
        all_.rows.back().start - all_.rows.front().start > 2 * std::ssize(all_.rows) * seconds_per_day;
    remark_ = values.is_finer() ? "A cell has the mean of the places in it." : "A cell has the nearest place's values.";
    if (!choice_.length && are_apart) {
      remark_ +=
          " Each step stands for one day; if they are composites, say so, as in covers = 8 or covers = \"month\".";
    }
  } catch (const WeatherFault& fault) {
    throw InputError(fmt::format("{}: {}", choice_.files.front().string(), fault.what()));
  }
}

ObservedRows GriddedRows::rows_of(const std::function<std::vector<double>(const GridSeries&)>& read) const {
  WeatherFile file;
  file.columns = columns_;
  file.times = series_.front()->times();
  file.read = [&](std::size_t column) { return read(*series_[column]); };
  return take_rows(file, choice_);
}

ObservedRows GriddedRows::at(std::size_t cell) const {
  return rows_of([cell](const GridSeries& series) { return series.at(cell); });
}

}  // namespace manyleaf
