#include "host/models/agroc/batch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/parallel.hpp"
#include "host/models/agroc/prepare/crops.hpp"
#include "host/models/agroc/prepare/forcing.hpp"
#include "kernels/kernel_set.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::agroc {

extern const KernelSet kernel_set;

namespace {

/// Appends aggregates of doubles to the tables, and returns the place of the first.
template <class Aggregate>
double append(const std::vector<Aggregate>& rows, std::vector<double>& tables) {
  const auto place = static_cast<double>(tables.size());
  const auto* first = reinterpret_cast<const double*>(rows.data());
  tables.insert(tables.end(), first, first + rows.size() * field_count<double, Aggregate>);
  return place;
}

}  // namespace

bool share_site(const Field& a, const Field& b) {
  return a.weather == b.weather && a.inputs.site.latitude == b.inputs.site.latitude &&
         a.inputs.site.elevation == b.inputs.site.elevation;
}

Batch::Batch(const Setup& setup, std::span<const Field> fields, Backend& backend)
    : setup_(setup),
      fields_(fields),
      backend_(backend),
      cells_(cells_around(setup.nodes, setup.horizon_ends)),
      records_(fields.size()),
      later_events_(fields.size()) {
  make_forcing();
  append(cells_, tables_);
  for (std::size_t member = 0; member < size(); ++member) {
    Record& record = records_[member];
    if (!fields_[member].valid) {
      record.header.status = static_cast<double>(Status::invalid_parameters);
      continue;
    }
    record.header.running = 1;
    record.parameters = soil_parameters(setup_, inputs(member));
    record.state =
        first_state(setup_, inputs(member), cells_, forcing_of(static_cast<std::size_t>(record.header.site)));
    add_tables(member);
  }
}

void Batch::make_forcing() {
  std::vector<const Field*> sites;
  for (std::size_t member = 0; member < size(); ++member) {
    if (!fields_[member].valid) continue;
    if (sites.empty() || !share_site(*sites.back(), fields_[member])) sites.push_back(&fields_[member]);
    records_[member].header.site = static_cast<double>(sites.size() - 1);
  }
  sites_ = static_cast<int>(sites.size());
  forcing_.resize(sites.size() * forcing_size(setup_.years));
  parallel_for(sites.size(), backend_.threads(), [&](std::size_t site, int /*thread*/) {
    const auto& [own, valid, weather] = *sites[site];
    if (weather == nullptr) return write_forcing(setup_.weather, own.site, forcing_of(site));
    write_forcing({cut_to(*weather, setup_.years)}, own.site, forcing_of(site));
  });
}

std::span<double> Batch::forcing_of(std::size_t site) {
  return std::span(forcing_).subspan(site * forcing_size(setup_.years), forcing_size(setup_.years));
}

void Batch::add_tables(std::size_t member) {
  Parameters<double>& parameters = records_[member].parameters;
  parameters.first_crop = append(crop_traits(inputs(member)), tables_);
  parameters.first_event = append(initial_events(setup_, inputs(member)), tables_);
  later_events_[member] = append(calendar_of(setup_, inputs(member)), tables_);
}

void Batch::skip_initial_crop(std::size_t member) {
  records_[member].parameters.first_event = later_events_[member];
}

void Batch::advance(const Recording& recording, double* values) {
  if (sites_ == 0) return;
  const Options options{static_cast<int>(cells_.size()), setup_.free_drainage};
  const int hours = setup_.years.count * hours_per_year;
  backend_.advance({.kernel = &kernel_set,
                    .options = &options,
                    .records = reinterpret_cast<double*>(records_.data()),
                    .members = size(),
                    .record_size = field_count<double, Record>,
                    .forcing = {forcing_.data(), sites_, hours, weather_columns},
                    .tables = tables_.data(),
                    .table_size = tables_.size(),
                    .steps = hours,
                    .steps_per_year = hours_per_year,
                    .recording = recording,
                    .values = values});
  for (std::size_t member = 0; member < size(); ++member) {
    if (records_[member].header.status != 0) records_[member].header.running = 0;
    skip_initial_crop(member);
  }
}

std::size_t Batch::state_size() const {
  return field_count<double, State<double>> - (max_nodes - cells_.size()) * field_count<double, Node<double>>;
}

Start Batch::start_of(std::size_t member, int spinup_years) const {
  const Record& record = records_[member];
  Start start{static_cast<int>(record.header.status), spinup_years};
  const auto* state = reinterpret_cast<const double*>(&record.state);
  if (start.status == 0) start.state.assign(state, state + state_size());
  return start;
}

void Batch::start_from(std::size_t member, const Start& start) {
  Record& record = records_[member];
  if (!fields_[member].valid) return;
  record.header.status = start.status;
  record.header.running = start.status == 0 ? 1 : 0;
  if (start.status != 0) return;
  if (start.state.size() != state_size()) {
    throw InputError(fmt::format("a member's start has {} values, but a soil of {} nodes has {}. Spin it up again.",
                                 start.state.size(), cells_.size(), state_size()));
  }
  std::ranges::copy(start.state, fields_of<double>(record.state));
  const double kind = record.state.crop.kind;
  if (kind != 0 && !(kind > 0 && kind < static_cast<double>(inputs(member).crops.size()))) {
    throw InputError("a member's start has a crop that is not under [crops]. Spin it up again.");
  }
  skip_initial_crop(member);
}

}  // namespace manyleaf::agroc
