#include "host/results/state_parts.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/base/dates.hpp"
#include "host/formats/digest.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

/// From 1 to 2^20, so that sums of products of two are exact as doubles. A remainder feels every bit of the digest.
double small_digest(std::string_view bytes) {
  constexpr std::uint64_t prime = 1'048'573;
  return static_cast<double>(digest_of(bytes) % prime + 1);
}

}  // namespace

std::vector<std::string> StateRows::names(const std::string& further) const {
  std::vector<std::string> all(dimensions.size());
  std::ranges::transform(dimensions, all.begin(), &netcdf::Dimension::name);
  if (!further.empty()) all.push_back(further);
  return all;
}

std::vector<netcdf::Slab> StateRows::slabs(std::size_t first, std::size_t count, std::size_t width) const {
  const std::size_t samples = dimensions.back().length;
  std::vector<netcdf::Slab> all;
  for (const std::size_t end = first + count; first < end;) {
    const std::size_t in_cell = std::min(samples - first % samples, end - first);
    const std::size_t cells = in_cell == samples ? (end - first) / samples : 1;
    netcdf::Slab& slab =
        all.emplace_back(dimensions.size() == 1 ? netcdf::Slab{{first}, {in_cell}}
                                                : netcdf::Slab{{first / samples, first % samples}, {cells, in_cell}});
    if (width > 0) {
      slab.start.push_back(0);
      slab.count.push_back(width);
    }
    first += cells * in_cell;
  }
  return all;
}

bool is_idle(std::span<const double> state, const StateVariable& variable) {
  if (!variable.idle) return false;
  for (std::size_t index = 0; index < variable.values.size(); ++index) {
    const double value = value_in(state, variable, index);
    if (value != *variable.idle && !std::isnan(value)) return false;
  }
  return true;
}

Seal::Seal(const StateLayout& layout, std::span<const double> state) {
  std::vector<double> values;
  for (const StateVariable& variable : layout.variables) {
    if (is_idle(state, variable)) continue;
    values.resize(variable.values.size());
    for (std::size_t index = 0; index < values.size(); ++index) values[index] = value_in(state, variable, index);
    const double digest = small_digest(bytes_of<double>(values));
    sums[0] += digest * small_digest(variable.name);
    sums[1] += variable.fixed ? digest : 0;
    sums[2] += variable.fixed ? digest * small_digest(variable.name) : 0;
  }
}

std::string Seal::changed_since(std::span<const double> saved, const StateLayout& layout) const {
  if (sums[1] == saved[1] && sums[2] == saved[2]) return "";
  const auto explains = [&](const StateVariable& variable) {
    return variable.fixed && sums[2] - saved[2] == (sums[1] - saved[1]) * small_digest(variable.name);
  };
  const auto found = std::ranges::find_if(layout.variables, explains);
  return found != layout.variables.end() ? found->name : "more than one variable with the attribute `fixed`";
}

int require_state(const netcdf::File& file) {
  const auto format = file.attributes().numbers("state_format_version");
  if (format.size() != 1) {
    throw InputError(fmt::format("{} is not a saved state. Make one with --save-state.", file.path().string()));
  }
  if (format.front() != 1 && format.front() != state_format_version) {
    throw InputError(fmt::format("{} has format version {}, and this manyleaf reads up to {}. Use a newer manyleaf.",
                                 file.path().string(), format.front(), state_format_version));
  }
  return static_cast<int>(format.front());
}

std::optional<int> last_day_of(const netcdf::File& state) {
  require_state(state);
  const auto text = state.attributes().text("last_day");
  if (!text) return std::nullopt;
  const auto day = parse_date_and_time(*text);
  if (day && is_valid(day->date, Calendar::no_leap)) return static_cast<int>(day_number(day->date, Calendar::no_leap));
  throw InputError(fmt::format("{}: last_day is {}, but it must be a date such as 2013-06-15, and not 29 February.",
                               state.path().string(), quote(*text)));
}

}  // namespace manyleaf
