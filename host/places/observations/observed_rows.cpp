#include "host/places/observations/observed_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "host/places/weather/conversion/fault.hpp"

namespace manyleaf {
namespace {

/// The first of these names, which blanks part, that a column has.
std::optional<std::size_t> first_column_of(const WeatherFile& file, std::string_view names) {
  for (const auto name : split_words(names)) {
    if (const auto column = find_column(file.columns, name)) return column;
  }
  return std::nullopt;
}

/// FLUXNET's files carry no units, but the product fixes them.
std::string fluxnet_unit(const WeatherFile& file, const std::string& column, int length) {
  const auto is_stamp = [](const FileColumn& one) { return one.name == "TIMESTAMP" || one.name == "TIMESTAMP_START"; };
  if (std::ranges::none_of(file.columns, is_stamp)) return "";
  const std::string kind = column.substr(0, column.find('_'));
  if (kind == "NEE" || kind == "GPP" || kind == "RECO" || kind == "FC") {
    if (file.times.precision == RowTimes::Precision::year) return "g m-2 yr-1";
    return length < seconds_per_day ? "umol m-2 s-1" : "g m-2 d-1";
  }
  return kind == "LE" || kind == "H" ? "W m-2" : kind == "SWC" ? "%" : kind == "TS" ? "degC" : kind == "LAI" ? "1" : "";
}

/// Rows that are a day or more apart, as from visits to a plot, each stand for their day.
Duration row_length(const RowTimes& times, std::span<const std::size_t> order) {
  if (times.precision == RowTimes::Precision::year) return one_year;
  if (times.precision == RowTimes::Precision::month) return one_month;
  std::vector<std::int64_t> intervals;
  for (std::size_t at = 1; at < order.size(); ++at) {
    intervals.push_back(times.seconds[order[at]] - times.seconds[order[at - 1]]);
  }
  std::erase(intervals, 0);
  std::ranges::sort(intervals);
  const std::int64_t usual = intervals.empty() ? seconds_per_day : intervals[(intervals.size() - 1) / 2];
  if (usual > seconds_per_day / 2) return one_day;
  if (seconds_per_day % usual == 0) return {static_cast<int>(usual)};
  throw WeatherFault(fmt::format("the rows are {:g} hours apart, which is no even part of a day. Average them to days.",
                                 static_cast<double>(usual) / 3600));
}

std::int64_t offset_of_marks(const WeatherFile& file, const RowChoice& choice, int length) {
  if (length >= seconds_per_day) return 0;
  const auto [first, last] = std::ranges::minmax(file.times.seconds);
  const bool only_ends = first_column_of(file, "TIMESTAMP_END") && !first_column_of(file, "TIMESTAMP_START");
  const bool from_first_end_to_midnight = first % seconds_per_day == length && last % seconds_per_day == 0;
  return choice.marks_ends.value_or(only_ends || from_first_end_to_midnight) ? length : 0;
}

}  // namespace

std::size_t value_column(const WeatherFile& file, const RowChoice& choice) {
  if (!choice.column.empty()) return require_column(file.columns, choice.column);
  // FLUXNET2015's names, then PLUMBER2's.
  constexpr auto published = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"gpp", "GPP_NT_VUT_REF GPP_NT_CUT_REF"},
      {"nee", "NEE_VUT_REF NEE_CUT_REF"},
      {"ter", "RECO_NT_VUT_REF RECO_NT_CUT_REF Resp RECO"},
      {"et", "LE_F_MDS Qle LE"},
  });
  if (const auto own = find_column(file.columns, choice.output)) return *own;
  for (const auto& [output, names] : published) {
    if (const auto column = output == choice.output ? first_column_of(file, names) : std::nullopt) return *column;
  }
  throw WeatherFault(fmt::format("no column is known to hold {}. Name one with `column`.", choice.output));
}

/// Fluxes that are partitioned from NEE have its flag.
std::size_t quality_column(const WeatherFile& file, const Quality& quality, const std::string& of) {
  if (!quality.column.empty()) return require_column(file.columns, quality.column);
  if (const auto own = find_column(file.columns, of + "_QC")) return *own;
  const std::string name = lower_case(of);
  if (name.starts_with("gpp") || name.starts_with("reco") || name == "resp") {
    const bool constant_threshold = name.find("_cut_") != std::string::npos;
    if (const auto flag = first_column_of(file, constant_threshold ? "NEE_CUT_REF_QC" : "NEE_VUT_REF_QC NEE_QC"))
      return *flag;
  }
  throw WeatherFault(fmt::format("no column is known to hold the flags of {}. Name one with `quality.column`.", of));
}

ObservedRows take_rows(const WeatherFile& file, const RowChoice& choice) {
  const RowTimes& times = file.times;
  if (times.seconds.empty()) throw WeatherFault("there are no rows.");
  std::vector<std::size_t> order(times.seconds.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return times.seconds[row]; });

  const std::size_t column = value_column(file, choice);
  ObservedRows result{.column = file.columns[column].name,
                      .unit = choice.unit.empty() ? file.columns[column].unit : choice.unit,
                      .calendar = times.calendar,
                      .length = choice.length ? *choice.length : row_length(times, order)};
  if (result.unit.empty()) result.unit = fluxnet_unit(file, result.column, result.length.seconds);

  const std::vector<double> values = file.read(column);
  const auto flags = choice.quality ? file.read(quality_column(file, *choice.quality, result.column)) : values;
  const bool has_spreads = !choice.spread_column.empty();
  const auto spreads = has_spreads ? file.read(require_column(file.columns, choice.spread_column))
                                   : std::vector(values.size(), std::nan(""));
  const std::int64_t offset = offset_of_marks(file, choice, result.length.seconds);
  const auto is_gap = [&](double value) { return !std::isfinite(value) || value == choice.layout.missing_value; };
  std::int64_t previous = -1;
  for (const std::size_t row : order) {
    const std::int64_t start = result.length.start_of(times.seconds[row] - offset, times.calendar);
    if (std::exchange(previous, start) == start) {
      throw WeatherFault(fmt::format("a second row stands for the same time, on {}. Remove one, or average them.",
                                     to_string(date_of(start / seconds_per_day, times.calendar))),
                         row);
    }
    if (is_gap(values[row]) || (has_spreads && (is_gap(spreads[row]) || spreads[row] <= 0))) {
      ++result.missing;
    } else if (choice.quality && (is_gap(flags[row]) || !choice.quality->accepts(flags[row]))) {
      ++result.flagged;
    } else {
      result.rows.push_back({start, values[row], spreads[row]});
    }
  }
  return result;
}

ObservedRows read_observed_rows(const RowChoice& choice) {
  WeatherFileOptions layout = choice.layout;
  layout.allows_months_and_years = true;
  if (!choice.column.empty()) layout.columns["value"].name = choice.column;  // which helps to find the header
  const std::filesystem::path& path = choice.files.front();
  WeatherFile file;
  try {
    file = is_netcdf(path) ? open_weather_netcdf(path, layout) : open_weather_table(TextFile(path), layout);
    return take_rows(file, choice);
  } catch (const WeatherFault& fault) {
    const std::string line = fault.row() && file.line_of ? fmt::format(":{}", file.line_of(*fault.row())) : "";
    throw InputError(fmt::format("{}{}: {}", path.string(), line, fault.what()));
  }
}

}  // namespace manyleaf
