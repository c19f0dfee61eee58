#pragma once

#include "host/design/parameters.hpp"
#include "host/design/prior.hpp"

namespace manyleaf {

struct Interval {
  double low = 0;
  double high = 0;
};

/// A checked prior as a probability distribution that can be cut to any interval. For a whole-number parameter each
/// number has the probability of all that rounds to it.
class Distribution {
 public:
  /// Throws InputError if the prior makes no sense for the parameter.
  Distribution(Prior prior, const Parameter& parameter);

  const Prior& prior() const { return prior_; }
  /// The prior's range, with an open end set where nothing is left of a normal prior.
  Interval range() const { return range_; }

  /// In proportion to the probability of the interval.
  double mass(Interval within) const;
  /// The value below which this share of the interval's probability lies.
  double quantile(double share, Interval within) const;
  /// The inverse of `quantile`.
  double share_below(double value, Interval within) const;
  /// The density as a share of its peak.
  double relative_density(double value) const;

 private:
  /// Rises as the distribution function does, but may be shifted and scaled.
  double cumulative(double value) const;
  double density(double value) const;
  Interval widened(Interval interval) const;

  Prior prior_;
  bool whole_;
  Interval range_;
  double peak_density_ = 0;
};

/// "ORIGIN: " to begin a message about a prior, or nothing.
std::string origin_of(const Prior& prior);

}  // namespace manyleaf
