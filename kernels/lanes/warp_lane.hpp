#pragma once

#include "kernels/lanes/scalar.hpp"

namespace manyleaf::kernels {

inline constexpr int warp_size = 32;

/// One GPU thread's double, with the vocabulary of scalar.hpp.
///
/// It is as large as a whole warp's doubles, but reads and writes only the first. So 32 aggregates of WarpLanes, each
/// placed one double after the last, interleave: they form a structure of arrays, and a warp's access to a field is one
/// contiguous 256 bytes. In a local variable the compiler drops the unused part, provided that every index into the
/// variable is a constant once loops are unrolled.
///
/// An aggregate that is placed so may be assigned to, but never constructed in place, cleared or copied as bytes.
struct WarpLane {
  using Number = double;
  static constexpr int width = warp_size;

  struct Truth {
    bool holds;

    friend MANYLEAF_INLINE Truth operator&&(Truth a, Truth b) { return {a.holds && b.holds}; }
    friend MANYLEAF_INLINE Truth operator||(Truth a, Truth b) { return {a.holds || b.holds}; }
    friend MANYLEAF_INLINE Truth operator!(Truth a) { return {!a.holds}; }
    friend MANYLEAF_INLINE bool any(Truth a) { return a.holds; }
    friend MANYLEAF_INLINE bool all(Truth a) { return a.holds; }
  };
  using In = const WarpLane&;

  double value;
  double other_lanes[warp_size - 1];

  WarpLane() = default;
  MANYLEAF_INLINE WarpLane(double number) : value(number) {}
  MANYLEAF_INLINE WarpLane(In other) : value(other.value) {}
  MANYLEAF_INLINE WarpLane& operator=(In other) {
    value = other.value;
    return *this;
  }

  friend MANYLEAF_INLINE WarpLane operator+(In a, In b) { return a.value + b.value; }
  friend MANYLEAF_INLINE WarpLane operator-(In a, In b) { return a.value - b.value; }
  friend MANYLEAF_INLINE WarpLane operator*(In a, In b) { return a.value * b.value; }
  friend MANYLEAF_INLINE WarpLane operator/(In a, In b) { return a.value / b.value; }
  friend MANYLEAF_INLINE WarpLane operator-(In a) { return -a.value; }
  MANYLEAF_INLINE WarpLane& operator+=(In other) { return *this = value + other.value; }
  MANYLEAF_INLINE WarpLane& operator-=(In other) { return *this = value - other.value; }
  MANYLEAF_INLINE WarpLane& operator*=(In other) { return *this = value * other.value; }
  MANYLEAF_INLINE WarpLane& operator/=(In other) { return *this = value / other.value; }

  friend MANYLEAF_INLINE Truth operator<(In a, In b) { return {a.value < b.value}; }
  friend MANYLEAF_INLINE Truth operator<=(In a, In b) { return {a.value <= b.value}; }
  friend MANYLEAF_INLINE Truth operator>(In a, In b) { return b < a; }
  friend MANYLEAF_INLINE Truth operator>=(In a, In b) { return b <= a; }
  friend MANYLEAF_INLINE Truth operator==(In a, In b) { return {a.value == b.value}; }
  friend MANYLEAF_INLINE Truth operator!=(In a, In b) { return !(a == b); }

  friend MANYLEAF_INLINE WarpLane select(Truth mask, In a, In b) {
    return kernels::select(mask.holds, a.value, b.value);
  }
  friend MANYLEAF_INLINE WarpLane min(In a, In b) { return kernels::min(a.value, b.value); }
  friend MANYLEAF_INLINE WarpLane max(In a, In b) { return kernels::max(a.value, b.value); }
  friend MANYLEAF_INLINE WarpLane abs(In x) { return kernels::abs(x.value); }
  friend MANYLEAF_INLINE WarpLane floor(In x) { return kernels::floor(x.value); }
  friend MANYLEAF_INLINE WarpLane sqrt(In x) { return kernels::sqrt(x.value); }
  friend MANYLEAF_INLINE WarpLane exp(In x) { return kernels::exp(x.value); }
  friend MANYLEAF_INLINE WarpLane log(In x) { return kernels::log(x.value); }
  friend MANYLEAF_INLINE WarpLane pow(In base, In exponent) { return kernels::pow(base.value, exponent.value); }
  friend MANYLEAF_INLINE WarpLane cos(In x) { return kernels::cos(x.value); }
  friend MANYLEAF_INLINE WarpLane acos(In x) { return kernels::acos(x.value); }
  friend MANYLEAF_INLINE WarpLane atan(In x) { return kernels::atan(x.value); }
  friend MANYLEAF_INLINE WarpLane gather(const double* table, In index) { return kernels::gather(table, index.value); }
};

static_assert(sizeof(WarpLane) == warp_size * sizeof(double));

}  // namespace manyleaf::kernels
