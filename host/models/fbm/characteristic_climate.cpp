#include "host/models/fbm/characteristic_climate.hpp"

#include <algorithm>
#include <cmath>

#include "host/models/fbm/prepare.hpp"
#include "kernels/fbm/hours.hpp"

namespace manyleaf::fbm {
namespace {

using Normal = Monthly Habitat::*;
constexpr std::array all_normals{&Habitat::temperature, &Habitat::temperature_range, &Habitat::precipitation,
                                 &Habitat::light};

int peak_month(const Monthly& values) {
  return static_cast<int>(std::ranges::max_element(values) - values.begin());
}

void bring_forward(Monthly& values, int months) {
  std::ranges::rotate(values, values.begin() + (months + 12) % 12);
}

/// The month with the least sum of squared distances, round the year, from the cells' peaks.
int typical_peak(std::span<const Habitat> cells, Normal normal) {
  Monthly squares{};
  for (const Habitat& cell : cells) {
    const int peak = peak_month(cell.*normal);
    for (int month = 0; month < 12; ++month) squares.at(month) += square(std::remainder(month - peak, 12));
  }
  return static_cast<int>(std::ranges::min_element(squares) - squares.begin());
}

/// Shifts each cell's `moved` normals so that its `leading` one peaks in the typical month.
void align_peaks(std::span<Habitat> cells, Normal leading, std::initializer_list<Normal> moved) {
  const int typical = typical_peak(cells, leading);
  for (Habitat& cell : cells) {
    const int lateness = peak_month(cell.*leading) - typical;
    for (const Normal normal : moved) bring_forward(cell.*normal, lateness);
  }
}

}  // namespace

std::vector<ForcingDay> Habitat::days() const {
  const Seasons means = smooth_temperatures(temperature);
  const Seasons ranges = smooth_course(temperature_range);
  const Seasons rain = smooth_course(precipitation);
  const Seasons sun = smooth_course(light);
  std::vector<ForcingDay> year(year_length);
  for (int day = 0; day < year_length; ++day) year[day] = {means[day], ranges[day], rain[day], sun[day]};
  return year;
}

Habitat habitat_of(const Setup& setup, const Methods& methods, std::span<const ForcingDay> days) {
  const Drivers drivers(methods, {days.begin(), days.end()});
  const Site<double> site = prepare_member(setup).parameters.site;
  std::vector<Day<double>> met(days.size());
  for (std::size_t index = 0; index < met.size(); ++index) {
    read_weather(drivers.step(static_cast<int>(index)), 0.0, site, {.precipitation_factor = 1}, met[index]);
    if (!methods.weather_light) met[index].light = sum_over_day(clear_sky_course(met[index])) / 24;
  }
  const auto normal_of = [&](double Day<double>::* quantity) {
    return monthly_means([&](std::size_t date) {
      double sum = 0;
      for (std::size_t index = date; index < met.size(); index += year_length) sum += met[index].*quantity;
      return sum / static_cast<int>(met.size() / year_length);
    });
  };
  return {.temperature = normal_of(&Day<double>::temperature),
          .temperature_range = normal_of(&Day<double>::temperature_range),
          .precipitation = normal_of(&Day<double>::precipitation),
          .light = normal_of(&Day<double>::light),
          .latitude = setup.latitude,
          .field_capacity = setup.field_capacity,
          .wilting_point = setup.wilting_point};
}

Habitat characteristic_habitat(std::vector<Habitat> cells) {
  Habitat mean{.area = 0};
  for (Habitat& cell : cells) {
    for (const Normal normal : all_normals) bring_forward(cell.*normal, cell.latitude < 0 ? 6 : 0);
    mean.area += cell.area;
  }
  align_peaks(cells, &Habitat::temperature, {&Habitat::temperature, &Habitat::temperature_range});
  align_peaks(cells, &Habitat::precipitation, {&Habitat::precipitation});

  const auto count = static_cast<double>(cells.size());
  for (const Habitat& cell : cells) {
    for (const Normal normal : all_normals) {
      for (int month = 0; month < 12; ++month) (mean.*normal).at(month) += (cell.*normal).at(month) / count;
    }
    mean.latitude += std::abs(cell.latitude) / count;
    mean.field_capacity += cell.field_capacity * cell.area / mean.area;
    mean.wilting_point += cell.wilting_point * cell.area / mean.area;
  }
  return mean;
}

}  // namespace manyleaf::fbm
