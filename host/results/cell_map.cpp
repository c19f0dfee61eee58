#include "host/results/cell_map.hpp"

namespace manyleaf {

netcdf::Storage CellMap::storage(const MapAxes& axes, const Grid& grid, std::size_t leading) {
  constexpr std::size_t most_levels = 256;
  return {.chunk = axes.along(std::vector(leading, most_levels), 1, grid.tile_extent().columns), .filled = true};
}

CellMap::CellMap(const netcdf::Variable& variable, const MapAxes& axes, const Grid& grid)
    : variable_(variable), axes_(axes), grid_(grid) {
  for (const netcdf::Dimension& dimension : variable.dimensions()) leading_.push_back(dimension.length);
  leading_.resize(leading_.size() - axes.dimensions({}).size());
  axes.locate(variable);
}

void CellMap::put(std::size_t cell, std::span<const double> values) {
  constexpr std::size_t most_values = std::size_t{1} << 20;
  const Cell& here = grid_.cells()[cell];
  if (here.row != first_.row || here.column != first_.column + cells_ || values_.size() > most_values) flush();
  if (cells_++ == 0) first_ = here;
  values_.insert(values_.end(), values.begin(), values.end());
}

void CellMap::flush() {
  if (cells_ == 0) return;
  const std::size_t each = values_.size() / cells_;
  std::vector<double> block(values_.size());
  for (std::size_t at = 0; at < block.size(); ++at) block[at] = values_[at % cells_ * each + at / cells_];
  variable_.write(block, {axes_.along(std::vector<std::size_t>(leading_.size()), first_.row, first_.column),
                          axes_.along(leading_, 1, cells_)});
  values_.clear();
  cells_ = 0;
}

}  // namespace manyleaf
