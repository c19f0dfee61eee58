#include "host/places/weather/files/mtclim_file.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "host/base/calendar.hpp"
#include "host/places/weather/files/mtclim_days.hpp"

namespace manyleaf {
namespace {

struct MtclimDate {
  int year;
  int day;  ///< of the year, from 1
};

std::optional<MtclimDate> mtclim_date(std::string_view line) {
  const auto words = split_words(line);
  if (words.size() != 9) return std::nullopt;
  const auto year = parse_number(words[0]);
  const auto day = parse_number(words[1]);
  if (!year || !day || std::abs(*year) > 9999 || std::abs(*day) > 366) return std::nullopt;
  return MtclimDate{static_cast<int>(*year), static_cast<int>(*day)};
}

/// Another table may have nine columns too, and MT-CLIM itself can write the vapour pressure in place of its deficit.
bool is_mtclim_header(std::string_view header) {
  std::size_t place = 0;
  for (const auto* name : {"tmax", "tmin", "tday", "vpd"}) place = header.find(name, place);
  return place != std::string_view::npos && header.find("(mm") == std::string_view::npos;
}

}  // namespace

std::optional<DailyWeather> read_if_mtclim(const TextFile& file, const Notes& notes) {
  constexpr std::size_t longest_header = 100;
  std::string header;
  int header_lines = 0;
  std::optional<MtclimDate> first;
  for (std::size_t line = 1; line <= std::min(file.line_count(), longest_header); ++line) {
    first = mtclim_date(file.line(line));
    if (first) break;
    header += lower_case(file.line(line));
    header_lines += trim(file.line(line)).empty() ? 0 : 1;
  }
  if (!first || (header_lines > 0 && !is_mtclim_header(header))) return std::nullopt;

  std::size_t end = file.line_count();
  while (trim(file.line(end)).empty()) --end;
  const auto last = mtclim_date(file.line(end));
  if (!last || last->year < first->year) file.fail(end, "the last line must be the last day, in nine columns.");

  return read_mtclim_days(file, header_lines, {first->year, last->year - first->year + 1},
                          std::clamp(last->day, 1, days_per_year), notes);
}

}  // namespace manyleaf
