#pragma once

#include "kernels/job.hpp"
#include "kernels/muso/member/day.hpp"
#include "kernels/muso/member/details.hpp"
#include "kernels/muso/member/fluxes.hpp"
#include "kernels/muso/member/plant_traits.hpp"
#include "kernels/muso/member/site_traits.hpp"
#include "kernels/muso/member/soil_traits.hpp"
#include "kernels/muso/member/state.hpp"
#include "kernels/muso/methods.hpp"

namespace manyleaf::muso {

template <class Real>
struct Parameters {
  PlantTraits<Real> plant;
  SoilTraits<Real> soil;
  SiteTraits<Real> site;
  Strategies<Real> strategies;
  Prescription<Real> prescription;
};

template <class Real>
struct Scratch {
  Day<Real> day;
  Fluxes<Real> fluxes;
  Details<Real> details;
};

template <class Real>
struct Member {
  Header<Real> header;
  Parameters<Real> parameters;  ///< a planting replaces the plant's
  State<Real> state;
  Scratch<Real> scratch;
};

}  // namespace manyleaf::muso
