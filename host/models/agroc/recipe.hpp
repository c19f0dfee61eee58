#pragma once

#include <span>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/models/agroc/prepare/record.hpp"

namespace manyleaf::agroc {

/// Some members of a set-up, which must outlive it.
class FieldRecipe final : public Recipe {
 public:
  using Record = agroc::Record;

  FieldRecipe(const Setup& setup, const ParameterSpace& space, Members members);

  std::span<const Cell> cells() const { return cells_; }
  const Inputs& inputs(std::size_t member) const { return inputs_[member]; }
  /// Where a member's events begin in its table, after the planting of the crop that stands on the first day.
  double later_events(std::size_t member) const;

  const void* options(const Recorder* /*recorder*/) override { return &options_; }
  void write_forcing(std::size_t site, int years_before, std::span<double> values) const override;
  Prepared prepare(std::size_t member, std::span<const double> forcing, double* record) const override;
  void save(std::size_t member, int day, double* record) const override;
  void restore(std::size_t member, int day, std::span<const double> table, double* record) const override;

 private:
  void check_crop(std::size_t member, double crop) const;
  Step step() const { return {.options = options_, .tables = outline_.shared_table.data()}; }

  const Setup& setup_;
  Members members_;
  std::vector<Inputs> inputs_;  ///< [member]
  std::vector<Cell> cells_;
  Options options_;
};

}  // namespace manyleaf::agroc
