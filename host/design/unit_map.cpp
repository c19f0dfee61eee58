#include "host/design/unit_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

std::vector<std::size_t> parameters_of(std::span<const Prior> priors) {
  std::vector<std::size_t> indices(priors.size());
  std::ranges::transform(priors, indices.begin(), &Prior::parameter);
  return indices;
}

bool has_ties(const ValidRegion::Group& group) {
  return group.picks.size() + group.closers.size() > 1;
}

}  // namespace

UnitMap::UnitMap(const ParameterSpace& space, std::span<const Prior> priors) : varied_(space, parameters_of(priors)) {
  for (const Prior& prior : priors) distributions_.emplace_back(prior, space.parameters[prior.parameter]);
  region_ = find_valid_region(varied_, distributions_);
  remarks_ = varied_.remarks();
  remarks_.insert(remarks_.end(), region_.remarks.begin(), region_.remarks.end());

  for (std::size_t slot = 0; slot < priors.size(); ++slot) {
    dimension_of_.push_back(free_.size());
    if (!region_.determined.contains(slot)) free_.push_back(priors[slot].parameter);
  }
  ranges_.resize(dimensions());
  tied_.resize(dimensions());
  for (const auto& group : region_.groups) {
    for (const auto& pick : group.picks) {
      const auto follows = [&](const auto& share) { return share.second.form.weights.contains(pick.slot); };
      ranges_[dimension_of_[pick.slot]] = pick.range;
      tied_[dimension_of_[pick.slot]] = has_ties(group) || std::ranges::any_of(varied_.rescaled(), follows);
    }
  }
}

Interval UnitMap::room_for(const ValidRegion::Pick& pick, std::span<double> values) const {
  Interval room = pick.range;
  values[pick.slot] = 0;
  for (const auto& limit : pick.limits) {
    const double weight = limit.form.weight_of(pick.slot);
    const double edge = std::clamp(-limit.form(values) / weight, pick.range.low, pick.range.high);
    room = weight > 0 ? Interval{room.low, std::min(room.high, edge)} : Interval{std::max(room.low, edge), room.high};
  }
  if (varied_.parameter(pick.slot).whole) room = {std::ceil(room.low), std::floor(room.high)};
  return {std::min(room.low, room.high), room.high};
}

double UnitMap::determined_value(std::size_t slot, std::span<const double> values) const {
  return std::clamp(region_.determined.at(slot)(values), region_.ranges[slot].low, region_.ranges[slot].high);
}

void UnitMap::fill(std::span<const double> point, std::span<double> values) const {
  for (const auto& group : region_.groups) {
    for (const auto& pick : group.picks) {
      values[pick.slot] = distributions_[pick.slot].quantile(point[dimension_of_[pick.slot]], room_for(pick, values));
    }
  }
  for (const auto& entry : region_.determined) values[entry.first] = determined_value(entry.first, values);
  varied_.close(values);
  // The region is found for real numbers, so an odd rule among whole ones (2 a = b) can still leave a gap.
  if (!varied_.allows(values)) {
    throw InputError(fmt::format("a valid member could not be drawn: {}. Narrow these ranges.", varied_.fault(values)));
  }
}

Samples UnitMap::members(std::span<const double> points) const {
  const std::size_t width = varied().size();
  Samples result{.count = points.size() / std::max<std::size_t>(dimensions(), 1), .varied = varied()};
  result.values.resize(result.count * width);
  for (std::size_t member = 0; member < result.count; ++member) {
    fill(points.subspan(member * dimensions(), dimensions()), std::span(result.values).subspan(member * width, width));
  }
  return result;
}

std::vector<double> UnitMap::locate(std::span<const double> values) const {
  std::vector<double> point(dimensions());
  std::vector<double> valid(varied().size());
  for (const auto& group : region_.groups) {
    for (const auto& pick : group.picks) {
      const Interval room = room_for(pick, valid);
      valid[pick.slot] = std::clamp(values[pick.slot], room.low, room.high);
      point[dimension_of_[pick.slot]] = distributions_[pick.slot].share_below(valid[pick.slot], room);
    }
  }
  return point;
}

std::vector<double> UnitMap::locate_files() const {
  std::vector<double> values(varied().size());
  for (std::size_t slot = 0; slot < values.size(); ++slot) values[slot] = varied_.parameter(slot).value;
  return locate(values);
}

/// A pick is spread over its room whatever the prior gives to that room, and a closer's prior has no say at all. The
/// weight restores both.
double UnitMap::weigh_group(const ValidRegion::Group& group, std::span<const double> point) const {
  std::vector<double> values(varied().size());
  double weight = 1;
  for (const auto& pick : group.picks) {
    const Distribution& distribution = distributions_[pick.slot];
    const Interval room = room_for(pick, values);
    values[pick.slot] = distribution.quantile(point[dimension_of_[pick.slot]], room);
    if (const double all = distribution.mass(pick.range); all > 0) weight *= distribution.mass(room) / all;
  }
  for (const std::size_t slot : group.closers)
    weight *= distributions_[slot].relative_density(determined_value(slot, values));
  return weight;
}

double UnitMap::weight(std::span<const double> point) const {
  double product = 1;
  for (const auto& group : region_.groups) {
    if (has_ties(group)) product *= weigh_group(group, point);
  }
  return product;
}

/// Rejection sampling, group by group. Where the valid part is so small that every try is rejected, one of the tries
/// is taken by its weight, which comes close to the same density in bounded time.
void UnitMap::condition(std::span<double> point, Random random) const {
  constexpr int most_tries = 256;
  std::vector<double> trial(point.begin(), point.end());
  for (const auto& group : region_.groups) {
    double total = 0;
    bool accepted = !has_ties(group);
    for (int tries = 0; !accepted && tries < most_tries; ++tries) {
      const double weight = weigh_group(group, trial);
      total += weight;
      accepted = random.uniform() < weight;
      const bool kept = accepted || random.uniform() * total < weight;
      for (const auto& pick : group.picks) {
        const std::size_t dimension = dimension_of_[pick.slot];
        if (kept) point[dimension] = trial[dimension];
        trial[dimension] = random.uniform();
      }
    }
  }
}

}  // namespace manyleaf
