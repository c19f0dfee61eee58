#include "host/places/observations/observations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <ranges>

#include "host/places/observations/flux_units.hpp"
#include "host/places/weather/files/weather_file.hpp"

namespace manyleaf {
namespace {

/// A name, or a number as it is written.
std::string name_or_number(const Setting& setting) {
  return setting.is<std::int64_t>() ? spell(setting) : setting.text();
}

std::string column_under(const Setting& table, std::string_view key) {
  const Setting* column = table.find(key);
  return column != nullptr ? name_or_number(*column) : "";
}

std::optional<int> length_under(const Setting& entry, std::string_view key) {
  constexpr std::array lengths{seconds_per_day, month_length, year_length_in_seconds};
  const Setting* given = entry.find(key);
  return given != nullptr ? std::optional(lengths.at(given->choice({"day", "month", "year"}))) : std::nullopt;
}

double positive_number(const Setting& setting) {
  if (setting.number() <= 0) setting.fail(fmt::format("found {}, but it must be above 0.", spell(setting)));
  return setting.number();
}

std::string describe_length(int length) {
  if (length < seconds_per_day) return fmt::format("steps of {:g} hours", length / 3600.0);
  return length == seconds_per_day ? "days" : length == month_length ? "months" : "years";
}

RowChoice::Quality read_quality(const Setting& table) {
  table.allow_only({"column", "min", "max"});
  RowChoice::Quality quality{column_under(table, "column")};
  const Setting* least = table.find("min");
  const Setting* most = table.find("max");
  if (least == nullptr && most == nullptr) table.fail("give `min`, `max` or both: the flags of the rows to use.");
  if (least != nullptr) quality.least = least->number();
  if (most != nullptr) quality.most = most->number();
  return quality;
}

RowChoice read_row_choice(const Setting& entry, const Output& output) {
  RowChoice choice{.path = entry.at("file").file(),
                   .output = output.name,
                   .column = column_under(entry, "column"),
                   .length = length_under(entry, "covers")};
  if (const Setting* unit = entry.find("unit")) choice.unit = unit->text();
  if (const Setting* quality = entry.find("quality")) choice.quality = read_quality(*quality);
  if (const Setting* marks = entry.find("time_marks")) choice.marks_ends = marks->choice({"start", "end"}) == 1;
  choice.spread_column = column_under(entry.section("error"), "column");

  entry.section("time").allow_only({time_keys().begin(), time_keys().end()});
  for (const Setting& column : entry.section("time").entries()) {
    choice.layout.columns[column.key()].name = name_or_number(column);
  }
  if (const Setting* missing = entry.find("missing_value")) choice.layout.missing_value = missing->number();
  if (const Setting* calendar = entry.find("calendar")) {
    choice.layout.calendar = calendar->text();
    calendar->blame([&] { calendar_named(choice.layout.calendar); });
  }
  return choice;
}

ErrorModel read_error_model(const Setting& table) {
  table.allow_only({"shape", "sd", "column", "sd_per_flux", "autocorrelation", "fit_scale"});
  const bool has_size = table.find("sd") != nullptr || table.find("column") != nullptr;
  if (table.find("sd") != nullptr && table.find("column") != nullptr) table.fail("give `sd` or `column`, not both.");
  ErrorModel errors{.fits_scale = !has_size};
  if (const Setting* shape = table.find("shape")) {
    errors.shape = static_cast<ErrorModel::Shape>(shape->choice({"gaussian", "laplace"}));
  }
  if (const Setting* growth = table.find("sd_per_flux")) {
    errors.spread_per_flux = growth->number();
    if (errors.spread_per_flux < 0) growth->fail(fmt::format("found {}, but it must be at least 0.", spell(*growth)));
    if (!has_size) growth->fail("give `sd` as well: the standard deviation where the flux is zero.");
  }
  if (const Setting* memory = table.find("autocorrelation")) {
    errors.autocorrelation = memory->number();
    if (std::abs(errors.autocorrelation) >= 1) {
      memory->fail(fmt::format("found {}, but it must lie between -1 and 1.", spell(*memory)));
    }
  }
  if (const Setting* fits = table.find("fit_scale")) {
    errors.fits_scale = fits->flag();
    if (!errors.fits_scale && !has_size) fits->fail("errors whose size is not fitted need `sd` or `column`.");
  }
  return errors;
}

/// `shortest` is the length of a row, which no window can be below.
Matching read_matching(const Setting& entry, const Output& output, const TimeAxis& time, int shortest) {
  using enum Target::Statistic;
  Matching matching{.length = std::lcm(shortest, seconds_per_day / time.steps_per_day)};
  if (const auto length = length_under(entry, "compare_by")) {
    if (*length < shortest) {
      entry.at("compare_by")
          .fail(fmt::format("the rows stand for {}, and cannot be split.", describe_length(shortest)));
    }
    matching.length = *length;
  }
  if (output.kind == Output::Kind::running) matching.statistic = last;
  if (output.kind == Output::Kind::flux && matching.length == year_length_in_seconds) matching.statistic = sum;
  if (const Setting* statistic = entry.find("statistic")) {
    matching.statistic = std::array{mean, last, max}.at(statistic->choice({"mean", "last", "max"}));
  }
  if (const Setting* coverage = entry.find("coverage")) {
    matching.coverage = coverage->number();
    if (matching.coverage < 0 || matching.coverage > 1) {
      coverage->fail(fmt::format("found {}, but it must be from 0 to 1.", spell(*coverage)));
    }
  }
  if (const Setting* leap = entry.find("leap_years")) {
    matching.by_day_of_year = leap->choice({"by-date", "by-day-of-year"}) == 1;
  }
  return matching;
}

void convert_rows(const Setting& entry, const Output& output, ObservedRows& observed) {
  if (observed.unit.empty()) {
    entry.fail(
        fmt::format("the file gives no unit for {}. State it, as in unit = \"{}\".", observed.column, output.unit));
  }
  const auto for_days = [&](double days) { return observed_to_output(observed.unit, output, days); };
  const double days = static_cast<double>(observed.length) / seconds_per_day;
  const auto conversion = for_days(days);
  if (!conversion) {
    entry.fail(
        fmt::format("{} is in {}, which cannot be turned into the {} of {}. Correct `unit`, `column` or `output`.",
                    observed.column, quote(observed.unit), output.unit, output.name));
  }
  const Setting* given = entry.find("scale");
  const double factor = given != nullptr ? given->number() : 1;
  if (factor == 0) given->fail("found 0, which would leave nothing of the observations.");
  for (auto& [start, value, spread] : observed.rows) {
    UnitConversion line = *conversion;
    if (observed.length == month_length) {
      const CalendarDate date = date_of(start / seconds_per_day, observed.calendar);
      line = *for_days(days_in(month_length, day_of_year(date.month, 1)));
    }
    value = line(factor * value);
    spread *= std::abs(factor * line.scale);
  }
}

Matching read_from_file(std::span<const Output> outputs, const TimeAxis& time, Observed& observed, const Notes& notes) {
  const Setting& entry = observed.entry;
  const Output& output = outputs[observed.output];
  const RowChoice choice = read_row_choice(entry, output);
  ObservedRows rows = entry.at("file").blame([&] { return read_observed_rows(choice); });
  convert_rows(entry, output, rows);
  const Matching matching = read_matching(entry, output, time, rows.length);
  observed.file = choice.path;
  observed.source = fmt::format("{} of {}", rows.column, choice.path.filename().string());
  observed.windows = match_rows(rows, time, matching);

  const auto count = std::ranges::count_if(observed.windows.values, [](double value) { return !std::isnan(value); });
  const std::string census = fmt::format("{} rows have a value, {} lack one, and {} fail the check of quality",
                                         rows.rows.size(), rows.missing, rows.flagged);
  if (count == 0) {
    entry.fail(fmt::format(
        "{} has nothing to compare with the {} years from {}: {}. Check the dates, `quality` and `coverage`.",
        observed.source, time.years, time.first_year, census));
  }
  notes(fmt::format("{} is compared with {} [{}] on {} {}; {}.", output.name, observed.source, rows.unit, count,
                    describe_length(matching.length), census));
  return matching;
}

Matching lay_for_twin(std::span<const Output> outputs, const TimeAxis& time, Observed& observed) {
  const Setting& entry = observed.entry;
  entry.allow_only({"output", "compare_by", "statistic", "error", "weight"});
  if (entry.section("error").find("sd") == nullptr) {
    entry.fail(
        "name a `file`; or, for observations that the model makes, give their noise as in error = { sd = 0.5 }.");
  }
  const Matching matching = read_matching(entry, outputs[observed.output], time, 1);
  observed.source = "synthetic observations";
  observed.windows = lay_windows(time, matching.length, time.first_year, time.first_year + time.years);
  return matching;
}

Observed read_observed(const Setting& entry, const Setting& name, std::span<const Output> outputs, const TimeAxis& time,
                       const Notes& notes) {
  const std::string word = name_or_number(name);
  Observed observed{.output = name.blame([&] { return find_output(outputs, word); }),
                    .entry = entry,
                    .errors = read_error_model(entry.section("error"))};
  if (const Setting* weight = entry.find("weight")) observed.weight = positive_number(*weight);
  const Matching matching = entry.find("file") != nullptr ? read_from_file(outputs, time, observed, notes)
                                                          : lay_for_twin(outputs, time, observed);
  observed.statistic = matching.statistic;
  const Output& output = outputs[observed.output];
  observed.unit = matching.statistic == Target::Statistic::sum ? yearly_unit(output) : output.unit;
  if (entry.section("error").find("column") == nullptr) {
    const Setting* spread = entry.section("error").find("sd");
    std::ranges::fill(observed.windows.spreads, spread != nullptr ? positive_number(*spread) : 1);
  }
  return observed;
}

/// The day on which a year or a date begins, or the one after its end.
int edge_of(const Setting& when, const TimeAxis& time, bool after) {
  if (!when.is<Setting::Date>()) {
    if (!when.is<std::int64_t>())
      when.fail(fmt::format("found {}, but it must be a year, or a date without quotes.", spell(when)));
    return *simulated_day(time, {static_cast<int>(when.integer(0, 9998)) + (after ? 1 : 0)});
  }
  const auto [year, month, day] = std::get<Setting::Date>(when.value());
  const auto own = simulated_day(time, {year, month, day});
  return own ? *own + (after ? 1 : 0) : *simulated_day(time, {year, 3, 1});
}

/// The last days of each cycle.
Days read_recurring_days(const Setting& table, const TimeAxis& time) {
  table.allow_only({"days", "every"});
  const int every = table.at("every").integer(2, time.years * days_per_year);
  return {every - static_cast<int>(table.at("days").integer(1, every - 1)), every, every};
}

/// For each day that the steps reach into, whether it is one of `days`.
auto marks_of(const Days& days, Steps steps, int per_day) {
  return std::views::iota(steps.first / per_day, (steps.first + steps.count - 1) / per_day + 1) |
         std::views::transform([days](int day) {
           if (days.every > 0) day %= days.every;
           return day >= days.first && day < days.end;
         });
}

}  // namespace

bool Days::holds(Steps steps, int per_day) const {
  return std::ranges::all_of(marks_of(*this, steps, per_day), std::identity());
}

bool Days::touches(Steps steps, int per_day) const {
  return std::ranges::any_of(marks_of(*this, steps, per_day), std::identity());
}

std::vector<Observed> read_observations(const Setting& experiment, std::span<const Output> outputs,
                                        const TimeAxis& time, const Notes& notes) {
  std::vector<Observed> all;
  const Setting* entries = experiment.find("observations");
  for (const Setting& entry : entries != nullptr ? entries->items() : std::span<const Setting>()) {
    entry.allow_only({"output", "file", "column", "unit", "scale", "missing_value", "quality", "time", "time_marks",
                      "calendar", "leap_years", "covers", "compare_by", "statistic", "coverage", "error", "weight"});
    const auto names = entry.at("output").items();
    if (names.empty()) entry.at("output").fail("the list is empty. Name an output, such as \"gpp\".");
    if (names.size() > 1 && entry.find("column") != nullptr) {
      entry.at("column").fail("one column cannot hold several outputs. Give each an entry of its own.");
    }
    for (const Setting& name : names) all.push_back(read_observed(entry, name, outputs, time, notes));
  }
  return all;
}

Days read_days(const Setting& period, const TimeAxis& time) {
  if (period.is<Setting::Table>()) return read_recurring_days(period, time);
  const auto ends = period.items();
  if (ends.empty() || ends.size() > 2) {
    period.fail(
        fmt::format("found {}, but it must be the first and the last year or date, as [2004, 2009].", spell(period)));
  }
  const Days days{edge_of(ends.front(), time, false), edge_of(ends.back(), time, true)};
  if (days.end <= days.first) period.fail(fmt::format("{} ends before it begins.", spell(period)));
  if (days.end <= 0 || days.first >= time.years * days_per_year) {
    period.fail(fmt::format("{} lies outside the run, which has {} years from {}.", spell(period), time.years,
                            time.first_year));
  }
  return days;
}

}  // namespace manyleaf
