#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/design/unit_map.hpp"
#include "host/experiment/experiment.hpp"
#include "host/places/observations/observations.hpp"
#include "manyleaf/analysis.hpp"

namespace manyleaf {

/// Writes the flags over the keys of [sensitivity] or [calibration], and returns that section.
Setting& analysis_section(Experiment& experiment, const std::string& name, const AnalysisOverrides& overrides);

/// One experiment of a study. All sites share the first one's varied parameters.
struct StudySite {
  std::string name;
  Experiment experiment;
  Days calibration;
  std::optional<Days> validation;
  std::vector<std::size_t> varied;     ///< the study's, among this simulation's parameters
  std::shared_ptr<const Start> start;  ///< of all members, if they share a spin-up
};

/// An observed series of one site.
struct Compared {
  std::string name;  ///< the output's; with the site's before it if there are several
  std::size_t site = 0;
  Observed observed;
  std::vector<int> periods;  ///< [window]: an index into `period_names`

  static constexpr std::array<const char*, 3> period_names{"unused", "calibration", "validation"};
  static constexpr int calibration = 1, validation = 2;
};

struct Request {
  std::size_t site = 0;
  Series series;
  const Target* target = nullptr;
};

/// What some members gave.
struct Answer {
  std::vector<int> status;  ///< [member]: its first failure at any site
  std::vector<Results> by_site;
  std::vector<std::pair<std::size_t, std::size_t>> places;  ///< [request]: the site, and the series there

  std::span<const double> of(std::size_t member, std::size_t request) const {
    return by_site[places[request].first].of(member, places[request].second);
  }
};

/// What sensitivity analysis and calibration work on: sites, their observations, and the cube of parameters.
class Study {
 public:
  /// Reads the further sites and all observations. Throws InputError.
  Study(Experiment experiment, Notes notes);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;
  ~Study() = default;

  const Experiment& experiment() const { return sites_.front().experiment; }
  Experiment& experiment() { return sites_.front().experiment; }
  const Simulation& simulation(std::size_t site = 0) const { return *sites_[site].experiment.simulation; }
  const std::vector<StudySite>& sites() const { return sites_; }
  const std::vector<Compared>& compared() const { return compared_; }
  const Output& output_of(const Compared& series) const {
    return simulation(series.site).outputs()[series.observed.output];
  }
  const UnitMap& map() const { return map_; }
  const Parameter& parameter(std::size_t dimension) const;
  /// One dimension's parameter in each of some members of the map.
  std::vector<double> values_of(const Samples& members, std::size_t dimension) const;
  Backend& backend() const { return *backend_; }
  /// The values that made a twin experiment's observations; no member if there are none.
  const Samples& truth() const { return truth_; }

  /// The observations of one period of a series.
  Target target(const Compared& series, int period, bool logarithms = false) const;
  /// Every window of a series, observed or not.
  Target every_window(const Compared& series) const;

  /// Runs the shared spin-ups, and makes a twin experiment's observations. `members` is what progress is a share of.
  void begin(bool shared_spinup, std::size_t members, std::function<void(const Progress&)> report);
  bool shares_spinup() const;
  /// How many members fill the back end, if each gives these series.
  std::size_t full_batch(std::span<const Request> requests) const;

  enum class Spinup { as_chosen, own };
  /// Members of the map, or with nothing varied the files' own.
  Answer run(const Samples& members, std::span<const Request> requests, Spinup spinup = Spinup::as_chosen);
  /// Counts members of the analysis proper by their status, whether they were run now or before a resumption.
  void count(std::span<const int> statuses);
  /// [status]
  const std::vector<std::size_t>& census() const { return census_; }
  /// Since the shared spin-up.
  Effort effort() const;

 private:
  void add_site(std::string name, Experiment experiment);
  void name_series();
  void read_truth();
  void make_twin_observations();
  void advance(double years);

  Notes notes_;
  UnitMap map_;
  std::vector<StudySite> sites_;
  std::vector<Compared> compared_;
  Samples truth_{.count = 0};
  std::unique_ptr<Backend> backend_;

  std::vector<std::size_t> census_;
  std::function<void(const Progress&)> report_;
  Progress progress_;
  double years_ = 0, years_counted_ = 0, years_each_ = 0;
  std::chrono::steady_clock::time_point start_;
};

/// "3 negative_pool and 1 not_finite".
std::string describe_failures(std::span<const Summary::Failures> failures);

}  // namespace manyleaf
