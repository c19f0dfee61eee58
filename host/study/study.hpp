#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/design/unit_map.hpp"
#include "host/experiment/experiment.hpp"
#include "host/places/grid/places.hpp"
#include "host/places/observations/observations.hpp"
#include "manyleaf/analysis.hpp"

namespace manyleaf {

/// Writes the flags over the keys of [sensitivity] or [calibration], and returns that section.
Setting& analysis_section(Experiment& experiment, const std::string& name, const AnalysisOverrides& overrides);

/// One experiment of a study, which may be a grid if it is the only one. All share the first one's varied parameters.
struct StudySite {
  std::string name;
  Experiment experiment;
  std::unique_ptr<Places> places;
  Days calibration;
  std::optional<Days> validation;
  std::vector<std::size_t> varied;    ///< the study's, among this simulation's parameters
  std::vector<std::size_t> compared;  ///< its series among the study's, in the order of its places' targets
};

/// An observed series of one site.
struct Compared {
  std::string name;  ///< the output's; with the site's before it if there are several
  std::size_t site = 0;
  Observed observed;
  std::vector<int> periods;  ///< [window]: an index into `period_names`

  static constexpr std::array<const char*, 3> period_names{"unused", "calibration", "validation"};
  static constexpr int calibration = 1, validation = 2;

  /// Whether the model makes its observations.
  bool is_twin() const { return observed.files.empty(); }
};

/// What sensitivity analysis and calibration work on: places, their observations, and the cube of parameters.
class Study {
 public:
  /// Reads the further sites and all observations. Throws InputError.
  Study(Experiment experiment, const Notes& notes);

  const Experiment& experiment() const { return sites_.front().experiment; }
  Experiment& experiment() { return sites_.front().experiment; }
  const Simulation& simulation(std::size_t site = 0) const { return *sites_[site].experiment.simulation; }
  const std::vector<StudySite>& sites() const { return sites_; }
  /// Null unless the study is of a grid.
  const Region* region() const { return experiment().region.get(); }
  /// The cells of a grid, or 1.
  std::size_t places() const { return sites_.front().places->size(); }
  const std::vector<Compared>& compared() const { return compared_; }
  const Output& output_of(const Compared& series) const {
    return simulation(series.site).outputs()[series.observed.output];
  }
  const UnitMap& map() const { return map_; }
  const Parameter& parameter(std::size_t dimension) const;
  Words parameter_names() const;
  /// One dimension's parameter in each of some members of the map.
  std::vector<double> values_of(const Samples& members, std::size_t dimension) const;
  /// The values that make a twin experiment's observations there; no member if it is none, or if a map has a gap.
  Samples truth_at(std::size_t place) const;

  /// Of what was observed in a series' windows, one period's.
  Target target(const Compared& series, const Windows& windows, int period, bool logarithms = false) const;
  /// Every window of a series, observed or not.
  Target every_window(const Compared& series) const;

 private:
  void add_site(std::string name, Experiment experiment, const Notes& notes);
  void name_series();
  void read_truth();

  UnitMap map_;
  std::vector<StudySite> sites_;
  std::vector<Compared> compared_;
  std::vector<std::vector<double>> truth_;  ///< [dimension][place, or one for all]
};

}  // namespace manyleaf
