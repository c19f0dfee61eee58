#include "host/models/muso/drop_in/result_files.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <iterator>
#include <numeric>

#include "host/base/calendar.hpp"
#include "host/formats/text.hpp"

namespace manyleaf::muso {
namespace {

enum FileMode : int { unwritten, binary, text, screen };

constexpr std::array<std::string_view, 5> endings{".dayout", ".monavgout", ".annavgout", ".annout", ".econout"};

std::string header_line(int mode, std::string_view dates, std::span<const OutputFiles::Column> columns,
                        std::size_t width) {
  if (mode != text) return {};
  std::string line(dates);
  for (const auto& column : columns) line += fmt::format(" {:>{}}", spreadsheet_safe(column.label), width - 1);
  return line + '\n';
}

}  // namespace

std::span<const std::string_view> result_endings() {
  return endings;
}

ResultFiles::ResultFiles(const OutputFiles& wanted, std::string prefix, int first_year, int first_day)
    : prefix_(std::move(prefix)),
      year_(first_year),
      first_day_(first_day),
      daily_{wanted.daily, std::string(endings[0]), 14, 9,
             header_line(wanted.daily, " year month day yday", wanted.daily_columns, 50)},
      monthly_mean_{wanted.monthly_mean, std::string(endings[1]), 14, 8,
                    header_line(wanted.monthly_mean, " year month", wanted.daily_columns, 30)},
      yearly_mean_{wanted.yearly_mean, std::string(endings[2]), 14, 8,
                   header_line(wanted.yearly_mean, " year", wanted.daily_columns, 30)},
      yearly_{wanted.yearly, std::string(endings[3]), 12, 6,
              header_line(wanted.yearly, " year", wanted.yearly_columns, 30)} {}

/// The row holds each column's mean from `first` up to `end`.
void ResultFiles::File::add_row(const std::string& label, const DailyColumns& columns, int first, int end) {
  if (mode == unwritten) return;
  if (mode != binary) bytes += label;
  for (const auto& column : columns) {
    const double value = std::accumulate(column.begin() + first, column.begin() + end, 0.0) / (end - first);
    if (mode == binary) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      fmt::format_to(std::back_inserter(bytes), " {:{}.{}f}", value, width - 1, decimals);
      bytes += ' ';
    }
  }
  if (mode != binary) bytes += '\n';
}

void ResultFiles::add(int years, const DailyColumns& daily, const DailyColumns& yearly) {
  if (daily_.mode == binary)
    daily_.bytes.reserve(daily_.bytes.size() + sizeof(double) * daily.size() * years * days_per_year);
  for (int day = 0; day < years * days_per_year; ++day) {
    // Months and years go by the run's days, and are labelled with the date of their last one.
    const int of_run_year = day % days_per_year;
    const int year = year_ + (day + first_day_) / days_per_year;
    const int of_year = (day + first_day_) % days_per_year;
    const int month = month_of(of_year);
    if (daily_.mode != unwritten) {
      const int of_month = of_year - month_starts.at(month - 1) + 1;
      daily_.add_row(
          daily_.mode == binary ? "" : fmt::format("{:5} {:4} {:4} {:4} ", year, month, of_month, of_year + 1), daily,
          day, day + 1);
    }
    const int run_month = month_of(of_run_year);
    if (of_run_year + 1 != month_starts.at(run_month)) continue;
    monthly_mean_.add_row(fmt::format("{:5} {:4}", year, month), daily,
                          day - of_run_year + month_starts.at(run_month - 1), day + 1);
    if (run_month < 12) continue;
    yearly_mean_.add_row(fmt::format("{:5}", year), daily, day - of_run_year, day + 1);
    yearly_.add_row(fmt::format("{:5}", year), yearly, day, day + 1);
  }
  year_ += years;
}

void ResultFiles::write() const {
  for (const File* file : {&daily_, &monthly_mean_, &yearly_mean_, &yearly_}) {
    if (file->mode == screen) std::fputs(file->bytes.c_str(), stdout);
    if (file->mode == binary || file->mode == text) write_bytes(prefix_ + file->ending, file->bytes);
  }
}

}  // namespace manyleaf::muso
