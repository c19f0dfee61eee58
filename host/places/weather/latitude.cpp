#include "host/places/weather/latitude.hpp"

#include <cmath>
#include <map>

#include "host/places/weather/sun.hpp"

namespace manyleaf {

std::optional<double> latitude_from_potential(const RowTimes& times, std::span<const double> potential) {
  // Formulas for the orbit differ least around the solstices, so only June and December are fitted.
  struct Sum {
    double light = 0;
    int rows = 0;
  };
  std::map<int, Sum> days;
  for (std::size_t row = 0; row < potential.size(); ++row) {
    const CalendarDate date = date_of(times.seconds[row] / seconds_per_day, times.calendar);
    if (date.month % 6 != 0 || std::isnan(potential[row])) continue;
    Sum& sum = days[day_of_year(date.month, date.day)];
    sum.light += potential[row];
    ++sum.rows;
  }
  if (days.size() < 50) return std::nullopt;

  const auto misfit = [&](double latitude) {
    const SunYear sun({latitude});
    double squares = 0;
    for (const auto& [day, sum] : days) squares += std::pow(sum.light / sum.rows - sun[day].whole_day_potential(), 2);
    return std::sqrt(squares / static_cast<double>(days.size()));
  };
  double south = -90;
  double north = 90;
  while (north - south > 0.02) {
    const double third = (north - south) / 3;
    if (misfit(south + third) < misfit(north - third)) {
      north -= third;
    } else {
      south += third;
    }
  }
  constexpr double largest_misfit = 15;  // [W m-2]
  const double latitude = std::round((south + north) * 5) / 10;
  return misfit(latitude) < largest_misfit ? std::optional(latitude) : std::nullopt;
}

}  // namespace manyleaf
