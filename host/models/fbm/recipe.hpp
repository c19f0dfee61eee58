#pragma once

#include <span>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/engine/recipe.hpp"
#include "host/models/fbm/setup.hpp"
#include "kernels/fbm/drivers.hpp"

namespace manyleaf::fbm {

struct Plan;

using Record = RecordOf<Parameters<double>, State<double>>;
static_assert(sizeof(Record) == offsetof(Member<double>, scratch));

/// The variables of a saved state, and the fields of those that a spin-up passes on.
StateLayout state_names();
std::vector<int> fields_passed_on();

/// Some members of a plan, under some years of their weather. The plan must outlive it.
class StandRecipe final : public Recipe {
 public:
  using Record = fbm::Record;

  StandRecipe(const Plan& plan, const ParameterSpace& space, Members members, const Years& years);

  const void* options(const Recorder* recorder) override;
  void write_forcing(std::size_t site, int years_before, std::span<double> values) const override;
  Prepared prepare(std::size_t member, std::span<const double> forcing, double* record) const override;
  void save(std::size_t member, int day, double* record) const override;
  void restore(std::size_t member, int day, std::span<const double> table, double* record) const override;

 private:
  const DailyWeather& weather_of(std::size_t member) const;

  const Plan& plan_;
  Members members_;
  int first_year_;
  std::vector<Setup> setups_;  ///< [member]
};

}  // namespace manyleaf::fbm
