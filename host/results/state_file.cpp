#include "host/results/state_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "host/results/result_parts.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr std::size_t samples_at_once = 4096;

/// Finds cells by their place, which files of one grid may round differently.
class CellIndex {
 public:
  CellIndex(const std::vector<double>& latitudes, const std::vector<double>& longitudes) {
    for (std::size_t cell = 0; cell < std::min(latitudes.size(), longitudes.size()); ++cell) {
      cells_.emplace_back(key_of(latitudes[cell], longitudes[cell]), cell);
    }
    std::ranges::sort(cells_);
  }

  std::optional<std::size_t> find(double latitude, double longitude) const {
    for (const double north : {0.0, -spacing, spacing}) {
      for (const double east : {0.0, -spacing, spacing}) {
        const Key key = key_of(latitude + north, longitude + east);
        const auto found = std::ranges::lower_bound(cells_, std::pair(key, std::size_t{0}));
        if (found != cells_.end() && found->first == key) return found->second;
      }
    }
    return std::nullopt;
  }

 private:
  using Key = std::pair<long, long>;
  static constexpr double spacing = 5e-5;  // [°], a little more than a float's step at 360

  static Key key_of(double latitude, double longitude) {
    const long turn = std::lround(360 / spacing);
    return {std::lround(latitude / spacing), (std::lround(longitude / spacing) % turn + turn) % turn};
  }

  std::vector<std::pair<Key, std::size_t>> cells_;
};

/// Calls `visit(slab, place among the varied, values)` for each varied parameter and each stretch of the samples.
template <class Visit>
void for_sample_values(const Design& samples, Visit visit) {
  for (std::size_t first = 0; first < samples.size(); first += samples_at_once) {
    const Samples members = samples.members(first, std::min(samples_at_once, samples.size() - first));
    std::vector<double> values(members.count);
    for (std::size_t which = 0; which < members.varied.size(); ++which) {
      for (std::size_t sample = 0; sample < members.count; ++sample) values[sample] = members.of(sample)[which];
      visit(netcdf::Slab{{first}, {members.count}}, which, values);
    }
  }
}

/// The place among `known` of each of a variable's flags, or -1.
std::vector<int> match_flags(const netcdf::Variable& variable, std::span<const std::string> known) {
  const std::string meanings = variable.text("flag_meanings").value_or("");
  std::vector<int> places;
  for (const auto word : split_words(meanings)) {
    const auto found = std::ranges::find(known, word);
    places.push_back(found != known.end() ? static_cast<int>(found - known.begin()) : -1);
  }
  return places;
}

class SavedState {
 public:
  SavedState(const std::filesystem::path& path, const StateOwner& owner, const Notes& notes)
      : file_(path, netcdf::File::Mode::read), samples_(owner.samples.size()) {
    check_kind(owner);
    saved_ = need("status").size() / match_cells(owner);
    if (saved_ != 1 && saved_ != samples_) {
      refuse(fmt::format(
          "has {} members for each place, but the experiment has {}. Use the same design, or a state of one member",
          saved_, samples_));
    }
    if (saved_ > 1) check_parameters(owner, notes);

    statuses_ = match_flags(need("status"), owner.simulation.statuses());
    if (const auto outcome = file_.find("spinup_outcome")) {
      outcomes_ = match_flags(*outcome, owner.simulation.spinup_outcomes());
    }
  }

  Starts read(std::size_t first, std::size_t count) const {
    const auto row_of = [&](std::size_t member) {
      return cells_[member / samples_] * saved_ + member % samples_ % saved_;
    };
    const std::size_t end = first + count;
    Starts all;
    for (std::size_t member = first; member < end;) {
      std::size_t last = member;
      while (last + 1 < end && row_of(last + 1) - row_of(last) <= 1) ++last;
      const std::size_t first_row = row_of(member);
      const auto starts = read_rows(first_row, row_of(last) - first_row + 1);
      for (; member <= last; ++member) all.push_back(starts[row_of(member) - first_row]);
    }
    return all;
  }

 private:
  std::vector<std::shared_ptr<const Start>> read_rows(std::size_t first, std::size_t count) const {
    const auto statuses = need("status").read<std::int32_t>({{first}, {count}});
    const auto years = need("spinup_years").read<std::int32_t>({{first}, {count}});
    const auto outcomes = outcomes_.empty() ? std::vector<std::int32_t>(count)
                                            : need("spinup_outcome").read<std::int32_t>({{first}, {count}});
    const bool any_lives = std::ranges::count(statuses, 0) > 0;
    const std::size_t size = any_lives ? need("state").dimensions().back().length : 0;
    const auto values = any_lives ? need("state").read<double>({{first, 0}, {count, size}}) : std::vector<double>();

    std::vector<std::shared_ptr<const Start>> starts;
    for (std::size_t row = 0; row < count; ++row) {
      const auto code = static_cast<std::size_t>(statuses[row]);
      if (code >= statuses_.size() || statuses_[code] < 0)
        refuse(fmt::format("has the unknown status {}. Save it again", statuses[row]));
      Start start{statuses_[code], years[row]};
      if (const auto outcome = static_cast<std::size_t>(outcomes[row]); outcome < outcomes_.size()) {
        start.spinup_outcome = std::max(outcomes_[outcome], 0);
      }
      if (start.status == 0) start.state.assign(values.begin() + row * size, values.begin() + (row + 1) * size);
      starts.push_back(std::make_shared<const Start>(std::move(start)));
    }
    return starts;
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    throw InputError(fmt::format("{} {}.", file_.path().string(), problem));
  }

  netcdf::Variable need(const std::string& name) const {
    const auto variable = file_.find(name);
    if (!variable) refuse(fmt::format("has lost its variable '{}'. Use the file as it was saved", name));
    return *variable;
  }

  void check_kind(const StateOwner& owner) const {
    const netcdf::Attributes attributes = file_.attributes();
    const auto format = attributes.numbers("state_format_version");
    if (format.size() != 1) refuse("is not a saved state. Make one with --save-state");
    if (format.front() > state_format_version) {
      refuse(fmt::format("has format version {}, and this manyleaf reads up to {}. Use a newer manyleaf",
                         format.front(), state_format_version));
    }
    if (attributes.text("model") != owner.model ||
        attributes.numbers("model_state_version") != std::vector<double>{1.0 * owner.state_version}) {
      refuse(fmt::format("is a state of another model or version than this {}. Save it again", owner.model));
    }
  }

  /// Returns how many cells the file has.
  std::size_t match_cells(const StateOwner& owner) {
    const bool of_grid = file_.find("cell_latitude").has_value();
    if (of_grid == owner.latitudes.empty()) {
      refuse(fmt::format("is the state of a {}, and this experiment is not. Save one from a run like it",
                         of_grid ? "grid" : "site"));
    }
    cells_ = count_from<std::size_t>(0, owner.cells());
    if (!of_grid) return 1;
    const auto latitudes = need("cell_latitude").read<double>();
    const auto longitudes = need("cell_longitude").read<double>();
    if (latitudes == owner.latitudes && longitudes == owner.longitudes) return latitudes.size();
    const CellIndex index(latitudes, longitudes);
    for (std::size_t& cell : cells_) {
      const auto found = index.find(owner.latitudes[cell], owner.longitudes[cell]);
      if (!found) {
        refuse(fmt::format(
            "has no cell at latitude {:g}, longitude {:g}. Keep within the box and the mask of the run that saved it",
            owner.latitudes[cell], owner.longitudes[cell]));
      }
      cell = *found;
    }
    return latitudes.size();
  }

  void check_parameters(const StateOwner& owner, const Notes& notes) const {
    const std::vector<std::size_t>& varied = owner.samples.varied();
    const auto name_of = [&](std::size_t index) { return owner.simulation.parameters().parameters[index].name; };
    std::vector<std::optional<netcdf::Variable>> saved(varied.size());
    for (const auto& variable : file_.variables()) {
      const auto name = variable.text("parameter");
      if (!name) continue;
      const auto found = std::ranges::find(varied, *name, name_of);
      if (found != varied.end()) {
        saved[found - varied.begin()] = variable;
      } else {
        notes(fmt::format("Warning: {} was varied in {}, and is not varied here.", *name, file_.path().string()));
      }
    }
    for_sample_values(
        owner.samples, [&](const netcdf::Slab& slab, std::size_t which, const std::vector<double>& values) {
          if (!saved[which]) return;
          const auto old = saved[which]->read<double>(slab);
          const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(a); };
          const auto [there, here] = std::ranges::mismatch(old, values, near);
          if (there == old.end()) return;
          refuse(fmt::format(
              "has {} = {:g} for member {}, but the experiment has {:g}. Use the same design, ranges and seed",
              name_of(varied[which]), *there, slab.start.front() + (there - old.begin()), *here));
        });
  }

  netcdf::File file_;
  std::size_t samples_;
  std::size_t saved_ = 1;           ///< the file's members for each cell
  std::vector<std::size_t> cells_;  ///< the file's for each of ours
  std::vector<int> statuses_;       ///< ours for each of the file's, or -1
  std::vector<int> outcomes_;       ///< likewise
};

}  // namespace

StateWriter::StateWriter(const std::filesystem::path& path, const StateOwner& owner, const Provenance& provenance)
    : file_(path, netcdf::File::Mode::create) {
  const netcdf::Attributes attributes = file_.attributes();
  describe_run(attributes, provenance);
  attributes.set("state_format_version", state_format_version);
  attributes.set("model_state_version", owner.state_version);
  if (!owner.latitudes.empty()) {
    file_.add_dimension("cell", owner.cells());
    for (const auto& [name, unit, values] : {std::tuple("cell_latitude", "degrees_north", &owner.latitudes),
                                             std::tuple("cell_longitude", "degrees_east", &owner.longitudes)}) {
      const auto coordinate = file_.add_variable(name, netcdf::Type::float64, {"cell"});
      coordinate.set("units", unit);
      coordinate.write(*values);
    }
  }

  file_.add_dimension("start", owner.cells() * owner.samples.size());
  file_.add_dimension("member", owner.samples.size());
  describe_status(file_.add_variable("status", netcdf::Type::int32, {"start"}), owner.simulation);
  describe_spinup_years(file_.add_variable("spinup_years", netcdf::Type::int32, {"start"}));
  if (!owner.simulation.spinup_outcomes().empty()) {
    describe_spinup_outcome(file_.add_variable("spinup_outcome", netcdf::Type::int32, {"start"}), owner.simulation);
  }
  std::vector<netcdf::Variable> parameters;
  for (const std::size_t index : owner.samples.varied()) {
    parameters.push_back(add_parameter(file_, owner.simulation.parameters().parameters[index], {"member"}, {}));
  }
  for_sample_values(owner.samples, [&](const netcdf::Slab& slab, std::size_t which, const std::vector<double>& values) {
    parameters[which].write(values, slab);
  });
}

void StateWriter::take(const Batch& batch) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const auto& starts = batch.members.starts;
  std::vector<std::int32_t> statuses;
  std::vector<std::int32_t> years;
  std::vector<std::int32_t> outcomes;
  std::size_t size = 0;
  for (const auto& start : starts) {
    statuses.push_back(start->status);
    years.push_back(start->spinup_years);
    outcomes.push_back(start->spinup_outcome);
    size = std::max(size, start->state.size());
  }
  file_.find("status")->write(statuses, {{batch.first}, {starts.size()}});
  file_.find("spinup_years")->write(years, {{batch.first}, {starts.size()}});
  if (const auto outcome = file_.find("spinup_outcome")) outcome->write(outcomes, {{batch.first}, {starts.size()}});
  if (size == 0) return;

  // Only a member that lives tells the size of the model's state.
  if (!file_.find("state")) {
    file_.add_dimension("value", size);
    const auto state = file_.add_variable("state", netcdf::Type::float64, {"start", "value"},
                                          {.chunk = {batch_alignment, size}, .compressed = true, .filled = true});
    state.set("_FillValue", none);
    state.set("long_name", "the model's state after its spin-up");
  }
  std::vector<double> values(starts.size() * size, none);
  for (std::size_t row = 0; row < starts.size(); ++row) std::ranges::copy(starts[row]->state, &values[row * size]);
  file_.find("state")->write(values, {{batch.first, 0}, {starts.size(), size}});
}

StartSource open_saved_state(const std::filesystem::path& path, const StateOwner& owner, const Notes& notes) {
  return std::bind_front(&SavedState::read, std::make_shared<const SavedState>(path, owner, notes));
}

}  // namespace manyleaf
