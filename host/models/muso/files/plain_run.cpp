#include "host/models/muso/files/plain_run.hpp"

#include <utility>

#include "host/design/table/range.hpp"
#include "host/models/muso/prepare/climate.hpp"

namespace manyleaf::muso {
namespace {

void multiply_in(double& factor, double& constant, Dated& by_year) {
  if (factor == 1) return;
  if (constant != not_given) constant *= factor;
  if (by_year) {
    std::map<int, double> values = *by_year;
    for (auto& [year, value] : values) value *= factor;
    by_year = std::make_shared<const std::map<int, double>>(std::move(values));
  }
  factor = 1;
}

}  // namespace

Run in_terms_of_files(Run run) {
  multiply_in(run.factors.co2, run.co2, run.co2_by_year);
  multiply_in(run.factors.deposition, run.deposition, run.deposition_by_year);
  if (!run.water_table || run.water_table_form == WaterTableForm{}) return run;
  std::map<int, double> depths;
  for (int day = 0; day < run.years * days_per_year; ++day) {
    if (const auto depth = water_table_on(run, day)) depths[run.first_year * days_per_year + day] = *depth;
  }
  run.water_table = depths.empty() ? nullptr : std::make_shared<const std::map<int, double>>(std::move(depths));
  run.water_table_form = {};
  return run;
}

}  // namespace manyleaf::muso
