#include "host/results/area_totals.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "host/results/result_parts.hpp"

namespace manyleaf {
namespace {

/// The unit of a yearly output times an area. Nothing unless it is an amount on each square metre.
std::optional<std::string> total_unit(const Output& output) {
  std::string unit = yearly_unit(output);
  if (unit == "mm" || unit.starts_with("mm ")) return "kg" + unit.substr(2);  // of water
  const std::size_t per_area = unit.find(" m-2");
  return per_area == std::string::npos ? std::nullopt : std::optional(unit.erase(per_area, 4));
}

}  // namespace

AreaTotals::AreaTotals(const Grid& grid, const std::vector<Output>& outputs, std::vector<std::size_t> annual,
                       const TimeAxis& time, std::size_t samples)
    : grid_(grid),
      outputs_(outputs),
      annual_(std::move(annual)),
      time_(time),
      years_(time.length(Period::year)),
      samples_(samples),
      areas_(samples),
      sums_(annual_.size(), std::vector<double>(years_ * samples)) {}

void AreaTotals::take(const Batch& batch) {
  for (std::size_t member = 0; member < batch.members.count; ++member) {
    if (batch.results.status[member] != 0) continue;
    const std::size_t sample = (batch.first + member) % samples_;
    const double area = grid_.area_of(grid_.cells()[(batch.first + member) / samples_]);
    areas_[sample] += area;
    for (std::size_t which = 0; which < annual_.size(); ++which) {
      const auto values = batch.of(member, {annual_[which], Period::year});
      for (std::size_t year = 0; year < years_; ++year) sums_[which][year * samples_ + sample] += area * values[year];
    }
  }
}

void AreaTotals::write(const netcdf::File& file) const {
  const auto by_sample = [&](std::vector<std::string> dimensions) {
    if (samples_ > 1) dimensions.emplace_back("member");
    return dimensions;
  };
  const auto add = [&](const Output& output, std::vector<std::string> dimensions, const std::vector<double>& values) {
    add_output(file, output, netcdf::Type::float64, by_sample(std::move(dimensions)), {}).write(values);
  };
  add({"simulated_area", "m2", "area of the cells that succeeded"}, {}, areas_);
  for (std::size_t which = 0; which < annual_.size(); ++which) {
    const Output yearly = output_by(Period::year, outputs_[annual_[which]]);
    std::vector<double> totals = sums_[which];
    std::vector<double> means(totals.size());
    for (std::size_t index = 0; index < totals.size(); ++index) {
      if (areas_[index % samples_] == 0) totals[index] = std::numeric_limits<double>::quiet_NaN();
      means[index] = totals[index] / areas_[index % samples_];
    }
    add({yearly.name + "_area_mean", yearly.unit, yearly.meaning + ", mean over the simulated area"}, {"year"}, means);
    if (const auto unit = total_unit(outputs_[annual_[which]])) {
      add({yearly.name + "_total", *unit, yearly.meaning + ", total over the simulated area"}, {"year"}, totals);
    }
  }
}

std::vector<Summary::Total> AreaTotals::summary(const std::vector<std::size_t>& wanted) const {
  const auto living = static_cast<double>(samples_ - std::ranges::count(areas_, 0.0));
  std::vector<Summary::Total> totals;
  for (const std::size_t output : wanted) {
    const auto kept = std::ranges::find(annual_, output);
    const auto unit = total_unit(outputs_[output]);
    if (kept == annual_.end() || !unit || living == 0) continue;
    std::vector<double> yearly(years_);
    for (std::size_t index = 0; index < years_ * samples_; ++index)
      yearly[index / samples_] += sums_[kept - annual_.begin()][index];
    const auto whole = time_.whole_years(yearly);
    if (whole.empty()) continue;
    totals.push_back({outputs_[output].name, *unit, std::reduce(whole.begin(), whole.end()) / (living * whole.size()),
                      std::reduce(areas_.begin(), areas_.end()) / living});
  }
  return totals;
}

}  // namespace manyleaf
