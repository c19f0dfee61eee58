#pragma once

#include <array>
#include <bitset>
#include <functional>

#include "bench/roofline/meter.hpp"
#include "kernels/lanes/warp_lane.hpp"

namespace manyleaf::roofline {

/// A Real for the 32 members of a warp, which tells the meter what it does. Like a warp, it takes a branch if any of
/// its members does, so the counts include the cost of divergence.
class CountedWarp {
 public:
  using In = const CountedWarp&;
  using Number = double;
  static constexpr int width = kernels::warp_size;

  struct Truth {
    std::bitset<width> lanes;

    friend Truth operator&&(Truth a, Truth b) { return {a.lanes & b.lanes}; }
    friend Truth operator||(Truth a, Truth b) { return {a.lanes | b.lanes}; }
    friend Truth operator!(Truth a) { return {~a.lanes}; }
    friend bool any(Truth a) { return a.lanes.any(); }
    friend bool all(Truth a) { return a.lanes.all(); }
  };

  CountedWarp() = default;
  [[gnu::noinline]] CountedWarp(double value) { lanes_.fill(value); }
  [[gnu::noinline]] CountedWarp(In other) : lanes_(other.read()) {}
  [[gnu::noinline]] CountedWarp& operator=(In other) {
    lanes_ = other.read();
    meter.write(this);
    return *this;
  }

  friend CountedWarp operator+(In a, In b) { return apply(simple, std::plus(), a, b); }
  friend CountedWarp operator-(In a, In b) { return apply(simple, std::minus(), a, b); }
  friend CountedWarp operator*(In a, In b) { return apply(simple, std::multiplies(), a, b); }
  friend CountedWarp operator/(In a, In b) { return apply(division, std::divides(), a, b); }
  friend CountedWarp operator-(In a) { return apply(simple, std::negate(), a); }
  CountedWarp& operator+=(In other) { return *this = *this + other; }
  CountedWarp& operator-=(In other) { return *this = *this - other; }
  CountedWarp& operator*=(In other) { return *this = *this * other; }
  CountedWarp& operator/=(In other) { return *this = *this / other; }

  friend Truth operator<(In a, In b) { return compare(std::less(), a, b); }
  friend Truth operator<=(In a, In b) { return compare(std::less_equal(), a, b); }
  friend Truth operator>(In a, In b) { return b < a; }
  friend Truth operator>=(In a, In b) { return b <= a; }
  friend Truth operator==(In a, In b) { return compare(std::equal_to(), a, b); }
  friend Truth operator!=(In a, In b) { return !(a == b); }

  friend CountedWarp min(In a, In b) { return select(a < b, a, b); }
  friend CountedWarp max(In a, In b) { return select(a > b, a, b); }
  friend CountedWarp abs(In x) { return apply(simple, kernels::abs, x); }
  friend CountedWarp floor(In x) { return apply(simple, kernels::floor, x); }
  friend CountedWarp sqrt(In x) { return apply(square_root, kernels::sqrt, x); }
  friend CountedWarp exp(In x) { return apply(exponential, kernels::exp, x); }
  friend CountedWarp log(In x) { return apply(logarithm, kernels::log, x); }
  friend CountedWarp pow(In base, In exponent) { return apply(power, kernels::pow, base, exponent); }
  friend CountedWarp cos(In x) { return apply(trigonometric, kernels::cos, x); }
  friend CountedWarp acos(In x) { return apply(trigonometric, kernels::acos, x); }
  friend CountedWarp atan(In x) { return apply(trigonometric, kernels::atan, x); }

  /// A GPU selects outside its floating-point units.
  [[gnu::noinline]] friend CountedWarp select(Truth mask, In a, In b) {
    CountedWarp result = b;
    const Lanes& chosen = a.read();
    for (int lane = 0; lane < width; ++lane) {
      if (mask.lanes[lane]) result.lanes_[lane] = chosen[lane];
    }
    return result;
  }

  /// Members share the tables, so these reads come from a cache.
  [[gnu::noinline]] friend CountedWarp gather(const double* table, In index) {
    CountedWarp result = index;
    for (double& value : result.lanes_) value = kernels::gather(table, value);
    return result;
  }

 private:
  using Lanes = std::array<double, width>;

  const Lanes& read() const {
    meter.read(this);
    return lanes_;
  }

  template <class Function, class... Operands>
  [[gnu::noinline]] static CountedWarp apply(Operation operation, Function function, const Operands&... operands) {
    meter.count(operation);
    (operands.read(), ...);
    CountedWarp result;
    for (int lane = 0; lane < width; ++lane) result.lanes_[lane] = function(operands.lanes_[lane]...);
    return result;
  }

  template <class Relation>
  [[gnu::noinline]] static Truth compare(Relation relation, In a, In b) {
    const CountedWarp holds = apply(simple, relation, a, b);
    Truth result;
    for (int lane = 0; lane < width; ++lane) result.lanes[lane] = holds.lanes_[lane] != 0;
    return result;
  }

  Lanes lanes_;
};

}  // namespace manyleaf::roofline
