#pragma once

#include "kernels/agroc/crop/organs.hpp"
#include "kernels/agroc/soil/gas.hpp"

namespace manyleaf::agroc {

/// A member fails if a year's books are off by more than this: in cm of water, and in g m-2 of carbon.
inline constexpr double balance_tolerance = 1e-5;

template <class Real>
struct Stocks {
  Real water;
  Real carbon;
};

template <class Real>
MANYLEAF_PROCESS Stocks<Real> take_stock(const Step& step, const Member<Real>& m) {
  Stocks<Real> stocks{m.state.canopy_water, carbon_in(m.state.crop)};
  for (int i = 0; i < step.options.nodes; ++i) {
    stocks.water += m.state.nodes[i].water;
    stocks.carbon += carbon_in_gas * m.scratch.layers[i].gas;
    for (const Real& pool : m.state.nodes[i].pools) stocks.carbon += pool;
  }
  return stocks;
}

template <class Real>
MANYLEAF_INLINE void open_accounts(const Step& step, Member<Real>& m) {
  const Stocks<Real> stocks = take_stock(step, m);
  m.state.water_account.expected = stocks.water;
  m.state.carbon_account.expected = stocks.carbon;
}

/// Only what crosses the borders of the field is booked, so the books check every transfer within it.
template <class Real>
MANYLEAF_INLINE void book_hour(Member<Real>& m) {
  const WaterFluxes<Real>& w = m.scratch.fluxes.water;
  const CarbonFluxes<Real>& c = m.scratch.fluxes.carbon;
  m.state.water_account.expected +=
      w.precipitation - w.interception_loss - w.evaporation - w.transpiration - w.runoff - w.drainage;
  m.state.carbon_account.expected +=
      c.assimilation + c.planted - c.shoot_respiration() - c.efflux - c.vented - c.leached - c.removed;
}

/// Returns where the account is off, or is not a number.
template <class Real>
MANYLEAF_INLINE Mask<Real> close_account(const Real& stock, Account<Real>& account) {
  const Real error = abs(stock - account.expected);
  account = {stock, max(error, account.error)};
  return !(error <= balance_tolerance);
}

template <class Real>
MANYLEAF_INLINE void close_accounts(const Step& step, Member<Real>& m) {
  const Stocks<Real> stocks = take_stock(step, m);
  m.fail_where(close_account(stocks.water, m.state.water_account), Status::water_balance);
  m.fail_where(close_account(stocks.carbon, m.state.carbon_account), Status::carbon_balance);
}

}  // namespace manyleaf::agroc
