#include "host/report/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/base/calendar.hpp"

namespace manyleaf::report {
namespace {

std::vector<Tick> ticks_every(double step, double low, double high) {
  const double size = std::max(std::abs(low), std::abs(high));
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  const int digits = static_cast<int>(std::log10(size / step)) + 2;
  std::vector<Tick> ticks;
  for (auto multiple = std::llround(std::ceil(low / step - 1e-9)); multiple * step <= high + 1e-9 * step; ++multiple) {
    const double value = multiple * step;
    ticks.push_back({value, size < 1e-3 || size >= 1e7 ? fmt::format("{:.{}g}", value, digits)
                                                       : fmt::format("{:.{}f}", value, decimals)});
  }
  return ticks;
}

std::vector<Tick> month_ticks(double low, double high, int count) {
  constexpr std::array names{"", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const double months = 12 * (high - low) / count;
  const int step = months <= 1.1 ? 1 : months <= 2.2 ? 2 : months <= 3.3 ? 3 : 6;
  std::vector<Tick> ticks;
  for (auto year = static_cast<int>(low); year <= high; ++year) {
    for (int month = 0; month < 12; month += step) {
      const double value = year + static_cast<double>(month_starts.at(month)) / days_per_year;
      if (value >= low && value <= high) ticks.push_back({value, month == 0 ? std::to_string(year) : names.at(month)});
    }
  }
  return ticks;
}

std::vector<Tick> logarithmic_ticks(double low, double high, int count) {
  const double decades = std::log10(high / low);
  const auto stride = static_cast<int>(std::ceil(decades / count));
  std::vector<Tick> ticks;
  for (auto power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high); power += stride) {
    for (const double leading : {1, 2, 5}) {
      const double value = leading * std::pow(10, power);
      if (value >= low && value <= high && (leading == 1 || decades < 2.5))
        ticks.push_back({value, fmt::format("{:g}", value)});
    }
  }
  return ticks;
}

}  // namespace

double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  const double leading = least / power - 1e-9;
  return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

bool Axis::admits(double value) const {
  return std::abs(value) < 1e300 && (scale != Scale::logarithmic || value > 0);
}

void Axis::hold(std::span<const double> values) {
  for (const double value : values) {
    if (!admits(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
}

void Axis::settle(double margin) {
  if (low > high) low = high = 1;
  if (scale == Scale::logarithmic && high < 10 * low) scale = Scale::linear;
  if (scale == Scale::logarithmic) {
    const double factor = std::pow(high / low, margin);
    low /= factor;
    high *= factor;
    return;
  }
  const bool is_point = high - low <= 1e-9 * std::abs(high) + 1e-200;
  const double lone_room = scale == Scale::years || std::abs(high) < 1e-100 ? 1 : 0.1 * std::abs(high);
  const double room = is_point ? lone_room : margin * (high - low);
  if (low != 0 || is_point) low -= room;
  high += room;
}

double Axis::share_of(double value) const {
  return scale == Scale::logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

std::vector<Tick> Axis::ticks(int count) const {
  if (!named.empty() || scale == Scale::hidden) return named;
  if (scale == Scale::logarithmic) return logarithmic_ticks(low, high, count);
  if (scale == Scale::years && 2 * (high - low) <= count && high < 1e4 && low >= 0)
    return month_ticks(low, high, count);
  return ticks_every(std::max(round_step((high - low) / count), scale == Scale::years ? 1.0 : least_step), low, high);
}

}  // namespace manyleaf::report
