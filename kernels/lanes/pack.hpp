#pragma once

#include <xsimd/xsimd.hpp>

#include "kernels/lanes/scalar.hpp"
#include "kernels/lanes/vector_maths.hpp"

namespace manyleaf::kernels {

/// One number for each of several members, in a vector register. It has the vocabulary of scalar.hpp.
template <class Element, class Arch>
struct Pack {
  using Number = Element;
  using Batch = xsimd::batch<Number, Arch>;
  static constexpr int width = Batch::size;

  struct Truth {
    xsimd::batch_bool<Number, Arch> lanes;

    friend MANYLEAF_INLINE Truth operator&&(Truth a, Truth b) { return {a.lanes & b.lanes}; }
    friend MANYLEAF_INLINE Truth operator||(Truth a, Truth b) { return {a.lanes | b.lanes}; }
    friend MANYLEAF_INLINE Truth operator!(Truth a) { return {~a.lanes}; }
    friend MANYLEAF_INLINE bool any(Truth a) { return xsimd::any(a.lanes); }
    friend MANYLEAF_INLINE bool all(Truth a) { return xsimd::all(a.lanes); }
  };

  Batch lanes;

  Pack() = default;
  MANYLEAF_INLINE Pack(double value) : lanes(static_cast<Number>(value)) {}
  MANYLEAF_INLINE Pack(Batch values) : lanes(values) {}

  friend MANYLEAF_INLINE Pack operator+(Pack a, Pack b) { return a.lanes + b.lanes; }
  friend MANYLEAF_INLINE Pack operator-(Pack a, Pack b) { return a.lanes - b.lanes; }
  friend MANYLEAF_INLINE Pack operator*(Pack a, Pack b) { return a.lanes * b.lanes; }
  friend MANYLEAF_INLINE Pack operator/(Pack a, Pack b) { return a.lanes / b.lanes; }
  friend MANYLEAF_INLINE Pack operator-(Pack a) { return Pack(0.0) - a; }
  MANYLEAF_INLINE Pack& operator+=(Pack other) { return *this = *this + other; }
  MANYLEAF_INLINE Pack& operator-=(Pack other) { return *this = *this - other; }
  MANYLEAF_INLINE Pack& operator*=(Pack other) { return *this = *this * other; }
  MANYLEAF_INLINE Pack& operator/=(Pack other) { return *this = *this / other; }

  friend MANYLEAF_INLINE Truth operator<(Pack a, Pack b) { return {a.lanes < b.lanes}; }
  friend MANYLEAF_INLINE Truth operator<=(Pack a, Pack b) { return {a.lanes <= b.lanes}; }
  friend MANYLEAF_INLINE Truth operator>(Pack a, Pack b) { return b < a; }
  friend MANYLEAF_INLINE Truth operator>=(Pack a, Pack b) { return b <= a; }
  friend MANYLEAF_INLINE Truth operator==(Pack a, Pack b) { return {a.lanes == b.lanes}; }
  friend MANYLEAF_INLINE Truth operator!=(Pack a, Pack b) { return !(a == b); }

  friend MANYLEAF_INLINE Pack select(Truth mask, Pack a, Pack b) { return xsimd::select(mask.lanes, a.lanes, b.lanes); }
  friend MANYLEAF_INLINE Pack min(Pack a, Pack b) { return xsimd::min(a.lanes, b.lanes); }
  friend MANYLEAF_INLINE Pack max(Pack a, Pack b) { return xsimd::max(a.lanes, b.lanes); }
  friend MANYLEAF_INLINE Pack abs(Pack x) { return xsimd::abs(x.lanes); }
  friend MANYLEAF_INLINE Pack floor(Pack x) { return xsimd::floor(x.lanes); }
  friend MANYLEAF_INLINE Pack sqrt(Pack x) { return xsimd::sqrt(x.lanes); }
  friend MANYLEAF_INLINE Pack reciprocal(Pack x) { return vector_maths::reciprocal(x.lanes); }
  friend MANYLEAF_INLINE Pack exp(Pack x) { return vector_maths::exp(x.lanes); }
  friend MANYLEAF_INLINE Pack log(Pack x) { return vector_maths::log(x.lanes); }
  friend MANYLEAF_INLINE Pack cos(Pack x) { return vector_maths::cos(x.lanes); }
  friend MANYLEAF_INLINE Pack acos(Pack x) { return vector_maths::acos(x.lanes); }
  friend MANYLEAF_INLINE Pack atan(Pack x) { return vector_maths::atan(x.lanes); }

  /// Its relative error is that of exp at exponent * log(base): a few units in the last place for each e-fold.
  friend MANYLEAF_INLINE Pack pow(Pack base, Pack exponent) {
    return exp(select(exponent == 0.0, Pack(0.0), exponent * log(base)));
  }

  friend MANYLEAF_INLINE Pack gather(const Number* table, Pack index) {
    alignas(Batch) Number values[width];
    index.lanes.store_aligned(values);
    for (Number& value : values) value = table[static_cast<std::ptrdiff_t>(value)];
    return Batch::load_aligned(values);
  }
};

}  // namespace manyleaf::kernels
