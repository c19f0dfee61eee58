#pragma once

#include "kernels/muso/balance.hpp"
#include "kernels/muso/calendar.hpp"
#include "kernels/muso/member/member.hpp"

namespace manyleaf::muso {

/// The nitrogen supplement fades over each round of the weather. The original counts a new round's first year as the
/// one after the old round's last.
template <class Real>
MANYLEAF_INLINE void fade_supplement(const Step& step, SpinupState<Real>& spinup) {
  spinup.supplement = spinup.supplementing * (1.0 - spinup.cycle_years * spinup.supplement_fade);
  spinup.cycle_years = step.begins_run() ? Real(1.0) : Real(spinup.cycle_years + 1.0);
}

template <class Real>
MANYLEAF_PROCESS void begin_year(const Step& step, const PlantTraits<Real>& plant, State<Real>& s) {
  if (step.begins_run()) rewind(step, s.calendar);
  fade_supplement(step, s.spinup);
  for (Real& peak : s.plant.peak) peak = 0.0;
  s.water.capillary_supply = 0.0;
  open_accounts(plant, s);
}

}  // namespace manyleaf::muso
