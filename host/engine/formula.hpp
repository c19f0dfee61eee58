#pragma once

#include <vector>

#include "host/base/outputs.hpp"
#include "kernels/job.hpp"

namespace manyleaf {

/// A weighted sum of a member's fields, and of products of up to three.
struct Sum {
  std::vector<kernels::Term> terms;

  Sum& operator+=(const Sum& other);
  friend Sum operator+(Sum a, const Sum& b) { return a += b; }
  friend Sum operator-(Sum a, const Sum& b) { return a += b * -1.0; }
  friend Sum operator*(Sum sum, double weight) { return sum.scale(weight); }
  /// `b` must hold no products.
  friend Sum operator*(const Sum& a, const Sum& b) { return a.times(b); }

 private:
  Sum& scale(double weight);
  Sum times(const Sum& other) const;
};

/// One field of `member`, which stands for all members.
template <class Member>
Sum field_of(const Member& member, const double& field) {
  return {{{static_cast<int>(&field - reinterpret_cast<const double*>(&member))}}};
}

/// How an output follows from a member's fields. Only the outputs that are asked for are ever worked out.
struct Formula {
  enum class Summed { no, since_new_year, since_start };

  Sum numerator;
  Sum denominator;  ///< empty for none; a ratio to zero is zero
  Summed summed = Summed::no;
};

/// Everything that a model can report.
struct OutputTable {
  std::vector<Output> outputs;
  std::vector<Formula> formulas;  ///< [output]
};

}  // namespace manyleaf
