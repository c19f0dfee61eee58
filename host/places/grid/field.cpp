#include "host/places/grid/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr std::size_t values_at_once = std::size_t{1} << 20;

template <class Number>
void append_picks(std::span<const Number> values, std::span<const Stretch> box, std::vector<Number>& picks) {
  const auto [first, count, stride] = box.front();
  const std::size_t inner = values.size() / ((count - 1) * stride + 1);
  for (std::size_t index = 0; index < count; ++index) {
    if (box.size() == 1) {
      picks.push_back(values[index * stride]);
    } else {
      append_picks(values.subspan(index * stride * inner, inner), box.subspan(1), picks);
    }
  }
}

/// HDF5 takes longer over a stride than over all the values between, so those are read too, a few slices at a time.
template <class Number>
std::vector<Number> read_box(const netcdf::Variable& variable, std::vector<Stretch> box) {
  const auto hull = [&] {
    netcdf::Slab slab;
    for (const auto& [first, count, stride] : box) {
      slab.start.push_back(first);
      slab.count.push_back((count - 1) * stride + 1);
    }
    return slab;
  };
  if (std::ranges::all_of(box, [](const Stretch& stretch) { return stretch.stride == 1; }))
    return variable.read<Number>(hull());

  const Stretch outer = box.front();
  const std::vector<std::size_t> lengths = hull().count;
  const std::size_t slice = std::reduce(lengths.begin() + 1, lengths.end(), outer.stride, std::multiplies());
  const std::size_t slices = std::max<std::size_t>(values_at_once / slice, 1);
  std::vector<Number> picks;
  picks.reserve(
      std::transform_reduce(box.begin(), box.end(), std::size_t{1}, std::multiplies(), std::mem_fn(&Stretch::count)));
  for (std::size_t done = 0; done < outer.count; done += slices) {
    box.front() = {outer.first + done * outer.stride, std::min(slices, outer.count - done), outer.stride};
    append_picks<Number>(variable.read<Number>(hull()), box, picks);
  }
  return picks;
}

}  // namespace

Field::Field(const netcdf::File& file, const netcdf::Variable& variable, const Positions& places, ValidRange range)
    : path_(file.path()),
      name_(variable.name()),
      packing_(variable, range),
      columns_(places.columns.length),
      narrow_(variable.stored_type().fits_a_float()),
      compressed_(variable.storage().compressed) {
  const auto shape = variable.dimensions();
  const auto chunk = variable.storage().chunk;
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    const auto& [name, length] = shape[axis];
    const Role role = name == places.rows.name      ? row_role
                      : name == places.columns.name ? column_role
                      : length != 1                 ? step_role
                                                    : no_role;
    roles_.push_back(role);
    // Without chunks, what lies together is a line along the later of the two dimensions.
    if (chunk.empty() && role == row_role) chunk_ = {length, 1};
    if (chunk.empty() && role == column_role) chunk_ = {1, length};
    if (!chunk.empty() && role == row_role) chunk_.rows = chunk[axis];
    if (!chunk.empty() && role == column_role) chunk_.columns = chunk[axis];
    if (role != step_role) continue;
    if (!steps_.name.empty()) {
      throw InputError(
          fmt::format("{}: {} has the dimensions {} and {} besides its places, and may have only one. "
                      "Select one index of the other, as with ncks -d.",
                      path_.string(), name_, steps_.name, name));
    }
    steps_ = shape[axis];
  }
}

Block Field::read(const Stretch& rows, const Stretch& columns, const Stretch& steps) const {
  const netcdf::File file(path_, netcdf::File::Mode::read);
  const netcdf::Variable variable = choose_variable(file, name_);
  const std::array stretches{rows, columns, steps, Stretch{}};
  std::vector<Stretch> box(roles_.size());
  std::ranges::transform(roles_, box.begin(), [&](Role role) { return stretches.at(role); });

  Block block(packing_);
  for (std::size_t axis = roles_.size(), stride = 1; axis-- > 0; stride *= box[axis].count) {
    if (roles_[axis] != no_role) block.strides_.at(roles_[axis]) = stride;
  }
  if (narrow_) {
    block.narrow_ = read_box<float>(variable, box);
  } else {
    block.wide_ = read_box<double>(variable, box);
  }
  return block;
}

std::vector<double> Field::read_at(std::span<const std::size_t> places, std::size_t step) const {
  const std::size_t band_size = std::max<std::size_t>(values_at_once / columns_, 1) * columns_;
  std::map<std::size_t, std::vector<std::size_t>> bands;
  for (std::size_t index = 0; index < places.size(); ++index) {
    if (places[index] != no_place) bands[places[index] / band_size].push_back(index);
  }

  const auto row_of = [&](std::size_t index) { return places[index] / columns_; };
  const auto column_of = [&](std::size_t index) { return places[index] % columns_; };
  std::vector<double> values(places.size(), std::numeric_limits<double>::quiet_NaN());
  for (const auto& band : bands) {
    const std::vector<std::size_t>& indices = band.second;
    const auto hull = [&](auto coordinate) {
      const auto [low, high] = std::ranges::minmax(indices, {}, coordinate);
      return Stretch{coordinate(low), coordinate(high) - coordinate(low) + 1};
    };
    const Stretch rows = hull(row_of);
    const Stretch columns = hull(column_of);
    const Block block = read(rows, columns, {step});
    for (const std::size_t index : indices) {
      values[index] = block.at(row_of(index) - rows.first, column_of(index) - columns.first, 0);
    }
  }
  return values;
}

}  // namespace manyleaf
