#pragma once

// The climate that stands for a vegetation type's cells (Eq 28 and 29).

#include <span>
#include <vector>

#include "host/models/fbm/forcing.hpp"
#include "host/models/fbm/setup.hpp"
#include "host/places/weather/monthly.hpp"

namespace manyleaf::fbm {

/// A place's monthly means, in the units of `Day`, and its soil.
struct Habitat {
  Monthly temperature{}, temperature_range{}, precipitation{}, light{};
  double latitude = 0;
  double field_capacity = 0, wilting_point = 0;
  double area = 1;  ///< in any unit

  /// Its smooth year.
  std::vector<ForcingDay> days() const;
};

/// What a member meets in these whole years of weather, without any change of climate.
Habitat habitat_of(const Setup& setup, const Methods& methods, std::span<const ForcingDay> days);

/// The mean of one or more cells, as if all lay in the north and had their warmest and their wettest months together.
/// A plain mean would flatten the seasons. The soil is the mean by area.
Habitat characteristic_habitat(std::vector<Habitat> cells);

}  // namespace manyleaf::fbm
