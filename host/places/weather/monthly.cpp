#include "host/places/weather/monthly.hpp"

#include <algorithm>
#include <vector>

namespace manyleaf {
namespace {

/// Splits each of a year's stretches in two, and gives the larger share to the side of the larger neighbour.
std::vector<double> halve_stretches(const std::vector<double>& means) {
  constexpr double damping = 0.7;
  const std::size_t count = means.size();
  std::vector<double> halves(2 * count);
  for (std::size_t at = 0; at < count; ++at) {
    const double before = means[(at + count - 1) % count];
    const double both = before + means[(at + 1) % count];
    const double share = both > 0 ? (1 - damping) * before / both + damping / 2 : 0.5;
    halves[2 * at] = 2 * share * means[at];
    halves[2 * at + 1] = 2 * (1 - share) * means[at];
  }
  return halves;
}

}  // namespace

Seasons smooth_course(const Monthly& means) {
  constexpr int pieces = 64;  // of a month
  std::vector<double> fine(means.begin(), means.end());
  while (fine.size() < means.size() * pieces) fine = halve_stretches(fine);

  // With a month as `pieces * days` long, days and pieces both begin at whole numbers.
  Seasons course{};
  for (int month = 0; month < 12; ++month) {
    const int days = days_in_month(month);
    for (int from = 0; from < pieces * days;) {
      const int day = from / pieces;
      const int piece = from / days;
      const int to = std::min((day + 1) * pieces, (piece + 1) * days);
      course[month_starts[month] + day] += fine[month * pieces + piece] * (to - from) / pieces;
      from = to;
    }
  }
  return course;
}

Seasons smooth_temperatures(Monthly means) {
  constexpr double freezing = 273.15;
  for (double& mean : means) mean += freezing;
  Seasons course = smooth_course(means);
  for (double& day : course) day -= freezing;
  return course;
}

}  // namespace manyleaf
