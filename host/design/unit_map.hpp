#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/design/prior.hpp"
#include "host/design/random.hpp"
#include "host/design/samples.hpp"
#include "host/design/valid_region.hpp"

namespace manyleaf {

/// Maps the closed unit cube onto the valid members, continuously but for whole numbers, so that methods of sensitivity
/// analysis and calibration need know nothing of priors and rules.
///
/// A coordinate is its parameter's quantile in the prior, cut to what the rules allow given the parameters before it.
class UnitMap {
 public:
  /// Throws InputError if a prior makes no sense or no member can meet the rules.
  UnitMap(const ParameterSpace& space, std::span<const Prior> priors);

  std::size_t dimensions() const { return free_.size(); }
  /// The parameter of each dimension. A prior of one value has none, nor has a share that takes what others leave.
  const std::vector<std::size_t>& free() const { return free_; }
  /// The range of a dimension's parameter over all valid members.
  Interval range(std::size_t dimension) const { return ranges_[dimension]; }
  /// Whether a rule lets a dimension's coordinate move other parameters, or others' coordinates move its parameter.
  bool is_tied(std::size_t dimension) const { return tied_[dimension]; }

  /// As in Design.
  const std::vector<std::size_t>& varied() const { return varied_.indices(); }
  const std::vector<std::string>& remarks() const { return remarks_; }

  /// The values of the varied parameters at a point.
  void fill(std::span<const double> point, std::span<double> values) const;
  /// The members at some points, [point][dimension]. Needs at least one dimension.
  Samples members(std::span<const double> points) const;
  /// The point of a member's values, each moved into its valid range if need be.
  std::vector<double> locate(std::span<const double> values) const;
  /// The point of the files' own values, likewise.
  std::vector<double> locate_files() const;

  /// The density on the cube, at most 1, of the priors given that the rules hold. It is 1 unless parameters are tied.
  double weight(std::span<const double> point) const;
  /// Turns a uniform point into one of that density, by drawing the coordinates of tied parameters again if need be.
  void condition(std::span<double> point, Random random) const;

 private:
  Interval room_for(const ValidRegion::Pick& pick, std::span<double> values) const;
  double weigh_group(const ValidRegion::Group& group, std::span<const double> point) const;
  double determined_value(std::size_t slot, std::span<const double> values) const;

  VariedSet varied_;
  std::vector<Distribution> distributions_;  ///< [chosen slot]
  ValidRegion region_;
  std::vector<std::size_t> free_;
  std::vector<std::size_t> dimension_of_;  ///< [chosen slot]
  std::vector<Interval> ranges_;           ///< [dimension]
  std::vector<bool> tied_;                 ///< [dimension]
  std::vector<std::string> remarks_;
};

}  // namespace manyleaf
