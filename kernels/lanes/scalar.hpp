#pragma once

// The vocabulary that physics is written in, for one member at a time: Real is double and its Mask is bool.
// Every other Real gives the same functions for its lanes.

#include <cmath>
#include <concepts>
#include <cstddef>

// Kernels are built for several instruction sets and linked into one program. A function that is not a template on
// Real must therefore be inlined always, or the linker might pick a copy that the processor cannot run.
// MANYLEAF_PROCESS marks a template that is too large to gain from inlining on a CPU.
#ifdef __CUDACC__
#define MANYLEAF_INLINE __host__ __device__ __forceinline__
#define MANYLEAF_PROCESS __host__ __device__ __forceinline__
#else
#define MANYLEAF_INLINE inline __attribute__((always_inline))
#define MANYLEAF_PROCESS inline __attribute__((noinline))
#endif

// Unrolls a short loop of fixed length, so that the arrays that it indexes can live in registers.
#ifdef __CUDA_ARCH__
#define MANYLEAF_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define MANYLEAF_UNROLL
#else
#define MANYLEAF_UNROLL _Pragma("GCC unroll 10")
#endif

// Makes a GPU read the member's fields afresh in each pass of a loop that has too many of them to keep in registers.
#ifdef __CUDA_ARCH__
#define MANYLEAF_REREAD_FIELDS() asm volatile("" ::: "memory")
#else
#define MANYLEAF_REREAD_FIELDS() static_cast<void>(0)
#endif

namespace manyleaf::kernels {

/// What a Real is made of: so many numbers of one type. A Real that is no plain number says so itself.
template <class Real>
struct LaneTraits {
  using Number = typename Real::Number;
  static constexpr int width = Real::width;
};
template <std::floating_point Real>
struct LaneTraits<Real> {
  using Number = Real;
  static constexpr int width = 1;
};

template <class Real>
using NumberOf = typename LaneTraits<Real>::Number;

/// The result of comparing two Reals. Masks combine with &&, || and !, and become a bool only through any and all.
template <class Real>
using Mask = decltype(Real() < Real());

MANYLEAF_INLINE bool any(bool mask) {
  return mask;
}
MANYLEAF_INLINE bool all(bool mask) {
  return mask;
}
MANYLEAF_INLINE double select(bool mask, double if_true, double if_false) {
  return mask ? if_true : if_false;
}
MANYLEAF_INLINE double min(double a, double b) {
  return a < b ? a : b;
}
MANYLEAF_INLINE double max(double a, double b) {
  return a > b ? a : b;
}
MANYLEAF_INLINE double abs(double x) {
  return ::fabs(x);
}
MANYLEAF_INLINE double floor(double x) {
  return ::floor(x);
}
MANYLEAF_INLINE double sqrt(double x) {
  return ::sqrt(x);
}
MANYLEAF_INLINE double exp(double x) {
  return ::exp(x);
}
MANYLEAF_INLINE double log(double x) {
  return ::log(x);
}
/// For a base that is not negative.
MANYLEAF_INLINE double pow(double base, double exponent) {
  return ::pow(base, exponent);
}
MANYLEAF_INLINE double cos(double x) {
  return ::cos(x);
}
MANYLEAF_INLINE double acos(double x) {
  return ::acos(x);
}
MANYLEAF_INLINE double atan(double x) {
  return ::atan(x);
}
/// table[index], for each lane's index.
template <std::floating_point Number>
MANYLEAF_INLINE Number gather(const Number* table, double index) {
  return table[static_cast<std::size_t>(index)];
}

/// The value where the mask holds, and zero elsewhere.
template <class Real>
MANYLEAF_INLINE Real where(const Mask<Real>& mask, const Real& value) {
  return select(mask, value, Real(0.0));
}

template <class Real>
MANYLEAF_INLINE Real positive_part(const Real& x) {
  return max(x, Real(0.0));
}

template <class Real>
MANYLEAF_INLINE Real clamp01(const Real& x) {
  return min(positive_part(x), Real(1.0));
}

template <class Real>
MANYLEAF_INLINE Real square(const Real& x) {
  return x * x;
}

/// a / b, and zero where b is zero.
template <class Real>
MANYLEAF_INLINE Real ratio(const Real& a, const Real& b) {
  return where(b != 0.0, Real(a / b));
}

/// 1 / x to within a unit or two in the last place, for a finite x that is not zero. A Real may have a quicker way.
template <class Real>
MANYLEAF_INLINE Real reciprocal(const Real& x) {
  return 1.0 / x;
}

/// A fixed array that a device can index too.
template <class Element, int size>
struct Array {
  Element elements[size];

  MANYLEAF_INLINE Element& operator[](int index) { return elements[index]; }
  MANYLEAF_INLINE const Element& operator[](int index) const { return elements[index]; }
  MANYLEAF_INLINE Element* begin() { return elements; }
  MANYLEAF_INLINE Element* end() { return elements + size; }
  MANYLEAF_INLINE const Element* begin() const { return elements; }
  MANYLEAF_INLINE const Element* end() const { return elements + size; }
};

/// An aggregate of Reals alone, seen as an array of them.
template <class Real, class Aggregate>
MANYLEAF_INLINE Real* fields_of(Aggregate& aggregate) {
  return reinterpret_cast<Real*>(&aggregate);
}

template <class Real, class Aggregate>
// NOLINTNEXTLINE(bugprone-sizeof-expression): a lone Real is an aggregate of one field
inline constexpr int field_count = sizeof(Aggregate) / sizeof(Real);

}  // namespace manyleaf::kernels
