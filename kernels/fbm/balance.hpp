#pragma once

#include "kernels/fbm/member.hpp"

namespace manyleaf::fbm {

/// A member fails if a year's books are off by more than this [kg m-2].
inline constexpr double balance_tolerance = 1e-8;

template <class Real>
MANYLEAF_INLINE Real carbon_stock(const State<Real>& s) {
  return s.green + s.structural + s.soil;
}

template <class Real>
MANYLEAF_INLINE void open_accounts(State<Real>& s) {
  s.year.carbon.expected = carbon_stock(s);
  s.year.water.expected = s.water;
}

/// Enters what crossed the ecosystem's boundary.
template <class Real>
MANYLEAF_INLINE void book_day(const Day<Real>& day, const Fluxes<Real>& f, Year<Real>& year) {
  year.carbon.expected += f.assimilation - f.green_respiration - f.structural_respiration - f.decomposition;
  year.water.expected += day.precipitation - f.evapotranspiration - f.runoff;
}

/// A member keeps the first cause that it fails by.
template <class Real>
MANYLEAF_INLINE void require(const Mask<Real>& sound, Status cause, Real& status) {
  status = select(sound || status != 0.0, status, Real(static_cast<double>(cause)));
}

template <class Real>
MANYLEAF_INLINE Mask<Real> closes(const Real& stock, Account<Real>& account) {
  const Real error = abs(stock - account.expected);
  account.worst_error = max(error, account.worst_error);
  return error <= balance_tolerance;
}

template <class Real>
MANYLEAF_PROCESS void close_accounts(State<Real>& s, Real& status) {
  Year<Real>& year = s.year;
  require(abs(carbon_stock(s) + s.water + year.water.expected) < 1e300, Status::not_finite, status);
  require(min(min(s.green, s.structural), s.soil) >= -balance_tolerance, Status::negative_pool, status);
  require(closes(s.water, year.water), Status::water_balance, status);
  require(closes(carbon_stock(s), year.carbon), Status::carbon_balance, status);
}

}  // namespace manyleaf::fbm
