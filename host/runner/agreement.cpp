#include "host/runner/agreement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace manyleaf {

bool Agreement::holds() const {
  // Few enough that a fault in one lane of a GPU's 32 is not taken for rounding.
  constexpr double most_tipped = 0.02;
  // A tipped threshold moves an event by a day or so, which a year of daily values shows as some per cent.
  constexpr double furthest_tipped = 0.2;
  return static_cast<double>(tipped) <= most_tipped * static_cast<double>(members) &&
         tipped_departure <= furthest_tipped;
}

Trial::Trial(const Simulation& simulation, Members members, std::vector<Series> series, Backend& reference)
    : simulation_(simulation),
      members_(std::move(members)),
      series_(std::move(series)),
      expected_(simulation.run(members_, series_, reference)) {
  if (std::ranges::count(expected_.status, 0) == 0) {
    throw std::runtime_error("every member failed on the reference, so there is nothing to compare with.");
  }
}

void Trial::compare(Backend& backend, Agreement& agreement) const {
  const Results results = simulation_.run(members_, series_, backend);
  agreement.members += members_.count;
  for (std::size_t member = 0; member < members_.count; ++member) {
    const double found = departure(results, member);
    const bool tipped = found > Agreement::tolerance;
    double& largest = tipped ? agreement.tipped_departure : agreement.departure;
    largest = std::max(largest, found);
    agreement.tipped += tipped ? 1 : 0;
  }
}

double Trial::departure(const Results& results, std::size_t member) const {
  constexpr double infinite = std::numeric_limits<double>::infinity();
  if (results.status[member] != expected_.status[member]) return infinite;
  if (results.status[member] != 0) return 0;

  double largest = 0;
  for (std::size_t series = 0; series < series_.size(); ++series) {
    const auto found = results.of(member, series);
    const auto expected = expected_.of(member, series);
    double differences = 0;
    double values = 0;
    for (std::size_t step = 0; step < expected.size(); ++step) {
      differences += (found[step] - expected[step]) * (found[step] - expected[step]);
      values += expected[step] * expected[step];
    }
    if (std::isnan(differences)) return infinite;
    if (differences > 0) largest = std::max(largest, std::sqrt(differences / values));
  }
  return largest;
}

}  // namespace manyleaf
