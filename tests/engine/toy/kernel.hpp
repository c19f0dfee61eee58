#pragma once

// A leaky bucket. It is small enough to check by hand, and uses all that a back end must provide.

#include "kernels/step.hpp"

namespace manyleaf::toy {

using kernels::Array;

enum Weather : int { rain_column, warmth_column, weather_columns };
inline constexpr int overflowed = 7;

template <class Real>
struct Bucket {
  kernels::Header<Real> header;
  Real capacity;  ///< it fails above this
  Real leak;      ///< share of the water lost in a sub-step
  Real roof;      ///< index into the tables, which give the share of the rain that it lets in
  Real water;
  Real curve;  ///< takes every function of the vocabulary

  // Scratch space.
  Real days;
  Real rain;
  Array<Real, 2> losses;  ///< today's and yesterday's
};

struct Kernel {
  struct Options {
    double spill_level = 0;  ///< it leaks in sub-steps until it is below this
  };
  template <class Real>
  using Member = Bucket<Real>;
  enum class Stage { fill, drain, tally };
  static constexpr int stage_count = 3;

  template <Stage stage, class Real>
  static MANYLEAF_INLINE void run(const kernels::Step<Options, kernels::NumberOf<Real>>& step, Bucket<Real>& bucket) {
    if constexpr (stage == Stage::fill) fill(step, bucket);
    if constexpr (stage == Stage::drain) drain(step.options, bucket);
    if constexpr (stage == Stage::tally) tally(step.forced(warmth_column, bucket.header.site), bucket);
  }

 private:
  template <class Real>
  static MANYLEAF_INLINE void fill(const kernels::Step<Options, kernels::NumberOf<Real>>& step, Bucket<Real>& bucket) {
    using kernels::gather, kernels::select;
    bucket.rain = step.forced(rain_column, bucket.header.site) * gather(step.tables, bucket.roof);
    bucket.water += bucket.rain;
    bucket.header.status = select(bucket.water > bucket.capacity, Real(overflowed), bucket.header.status);
  }

  template <class Real>
  static MANYLEAF_INLINE void drain(const Options& options, Bucket<Real>& bucket) {
    using kernels::any, kernels::where;
    Array<Real, 2> losses{};
    losses[1] = bucket.losses[0];
    while (any(bucket.water >= options.spill_level)) {
      const auto spilling = bucket.water >= options.spill_level;
      const Real loss = where(spilling, Real(bucket.water * bucket.leak));
      bucket.water -= loss;
      losses[0] += loss;
      bucket.header.effort += where(spilling, Real(1.0));
    }
    bucket.losses = losses;
  }

  template <class Real>
  static MANYLEAF_INLINE void tally(const Real& warmth, Bucket<Real>& bucket) {
    using kernels::abs, kernels::acos, kernels::atan, kernels::cos, kernels::exp, kernels::floor, kernels::log;
    using kernels::max, kernels::min, kernels::pow, kernels::sqrt;
    bucket.days += 1.0;
    bucket.curve = exp(-bucket.leak) + log(1.0 + bucket.water) * sqrt(abs(warmth)) + pow(bucket.water, bucket.leak) +
                   acos(0.5 * cos(warmth)) + atan(bucket.curve) + min(floor(warmth), max(bucket.leak, bucket.rain));
  }
};

extern const kernels::KernelSet kernel_set;

}  // namespace manyleaf::toy
