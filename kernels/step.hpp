#pragma once

// A model's kernel is a class like this, in kernels/<model>/kernel.hpp:
//
//   struct Kernel {
//     using Options = ...;  // plain data that holds for a whole job
//     template <class Real>
//     struct Member {       // an aggregate of Reals alone
//       Header<Real> header;
//       Parameters<Real> parameters;
//       State<Real> state;      // all that lasts from one day to the next
//       Scratch<Real> scratch;  // zero when a job opens, which it may do on any morning
//     };
//     enum class Stage { ... };  // the parts of a step, from 0; each is one launch on a GPU
//     static constexpr int stage_count = ...;
//     template <Stage stage, class Real>
//     static MANYLEAF_INLINE void run(const kernels::Step<Options>&, Member<Real>&);
//   };

#include "kernels/job.hpp"
#include "kernels/lanes/scalar.hpp"

namespace manyleaf::kernels {

/// What all members share in one step.
template <class Options, class Number = double>
struct Step {
  Options options;
  int index = 0;  ///< in the forcing
  ForcingOf<Number> forcing;
  const Number* tables = nullptr;
  bool opens_job = false;
  bool resumes = false;  ///< it is the first step of members that come from an earlier run

  /// Whether a run, or a round of a spin-up's weather, begins here.
  MANYLEAF_INLINE bool begins_run() const { return index == 0 && !resumes; }

  /// One column of the forcing at each lane's site, in this step or in one `ahead` of it within the year.
  template <class Real>
  MANYLEAF_INLINE Real forced(int column, const Real& site, int ahead = 0) const {
    const Number* first =
        forcing.values + static_cast<std::size_t>(index + ahead - forcing.first) * forcing.columns + column;
    if (forcing.sites == 1) return Real(*first);
    return gather(first, site * (static_cast<double>(forcing.steps) * forcing.columns));
  }
};

}  // namespace manyleaf::kernels
