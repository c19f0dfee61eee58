#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "host/experiment/experiment.hpp"
#include "host/models/fbm/experiment/inputs.hpp"
#include "host/runner/sink.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/meadow.hpp"

namespace manyleaf::fbm {

using ::testing::AllOf, ::testing::DoubleNear, ::testing::Each, ::testing::ElementsAre, ::testing::Ge, ::testing::Gt,
    ::testing::HasSubstr, ::testing::Le, ::testing::Lt;
using testing::edited, testing::is_refused_with;

/// A deciduous forest in a cool, moist climate. Dotted keys and tables can follow it.
inline const std::string forest = R"(model = "fbm"
time.first_year = 2001
time.years = 2
site.latitude = 50
site.elevation = 100
plant.preset = "deciduous_forest"
soil.preset = "sandy_loam"
weather.temperature = [-2, -1, 3, 8, 13, 16, 18, 17, 13, 8, 3, -1]
weather.precipitation = [50, 45, 50, 50, 65, 75, 75, 70, 55, 55, 60, 60]
)";
inline const std::string evergreen_forest = edited(forest, "deciduous_forest", "needleleaf_forest");
inline const std::string no_spinup = "spinup.enabled = false\n";

inline Experiment load(const std::string& text) {
  return load_experiment(parse_toml({"e.toml", text}), {}, [](const std::string&) {});
}

/// The first set-up, complete.
inline Setup setup_in(const std::string& text) {
  return dynamic_cast<const Inputs&>(*load(text).inputs).plan().setups.front();
}

/// Every output of an experiment's members, by day and by year.
class Outcomes {
 public:
  explicit Outcomes(const std::string& text, const std::string& backend = "simd") : experiment_(load(text)) {
    std::vector<std::size_t> all(experiment_.simulation->outputs().size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<Series> series = series_of(all, Period::day);
    for (const Series& yearly : series_of(all, Period::year)) series.push_back(yearly);
    results_ = experiment_.simulation->run(experiment_.design->members(0, experiment_.design->size()), series,
                                           *make_backend({backend, 1}));
  }

  std::size_t size() const { return results_.status.size(); }
  std::string status(std::size_t member = 0) const {
    return experiment_.simulation->statuses()[results_.status[member]];
  }
  std::string spinup_outcome() const { return experiment_.simulation->spinup_outcomes()[results_.spinup_outcomes[0]]; }
  int spinup_years(std::size_t member = 0) const { return results_.spinup_years[member]; }
  std::vector<double> daily(const std::string& name, std::size_t member = 0) const { return series(name, member, 0); }
  std::vector<double> yearly(const std::string& name, std::size_t member = 0) const { return series(name, member, 1); }
  /// The mean of the yearly values.
  double mean(const std::string& name, std::size_t member = 0) const {
    const std::vector<double> years = yearly(name, member);
    return std::reduce(years.begin(), years.end()) / static_cast<double>(years.size());
  }

  /// The first year's phenophases, each once for a run of days.
  std::vector<double> phases() const {
    std::vector<double> days = daily("phenophase");
    days.resize(days_per_year);
    days.erase(std::ranges::unique(days).begin(), days.end());
    return days;
  }

 private:
  std::vector<double> series(const std::string& name, std::size_t member, std::size_t group) const {
    const auto& outputs = experiment_.simulation->outputs();
    const auto values = results_.of(member, group * outputs.size() + find_output(outputs, name));
    return {values.begin(), values.end()};
  }

  Experiment experiment_;
  Results results_;
};

}  // namespace manyleaf::fbm
