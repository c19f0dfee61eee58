#include "host/places/grid/map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "host/places/grid/nearest.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {

Positions places_of_map(const netcdf::File& file, const netcdf::Variable& variable,
                        const std::vector<std::string>& coordinates, const Positions& weather) {
  if (auto own = find_places(file, variable, coordinates)) return std::move(*own);
  const auto has = [shape = variable.dimensions()](const netcdf::Dimension& wanted) {
    return wanted.name.empty() || std::ranges::any_of(shape, [&](const netcdf::Dimension& dimension) {
             return dimension.name == wanted.name && dimension.length == wanted.length;
           });
  };
  return has(weather.rows) && has(weather.columns) ? weather : require_places(file, variable, coordinates);
}

double MapSource::corrected(double value) const {
  if (missing_value && is_missing_mark(value, *missing_value)) return std::numeric_limits<double>::quiet_NaN();
  return value * variable.scale + variable.offset;
}

MapValues read_map(const MapSource& source, std::optional<std::size_t> layer, const Grid& grid) {
  const netcdf::File file(source.file, netcdf::File::Mode::read);
  const netcdf::Variable variable = choose_variable(file, source.variable.name);
  const Positions places = places_of_map(file, variable, source.coordinates, grid.places());
  const Field field(file, variable, places);
  const auto& [dimension, layers] = field.steps();
  if (layer ? *layer >= layers : layers != 1) {
    throw InputError(layers == 1 ? fmt::format("{} has no layers. Remove `layer`.", field.name())
                                 : fmt::format("{} has {} layers along {}. Choose one with `layer`, from 1 to {}.",
                                               field.name(), layers, dimension, layers));
  }
  MapValues map{field.name(), source.variable.unit.empty() ? variable.text("units").value_or("") : source.variable.unit,
                field.read_at(nearest_places(places, grid), layer.value_or(0))};
  for (double& value : map.values) value = source.corrected(value);
  return map;
}

}  // namespace manyleaf
