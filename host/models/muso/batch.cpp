#include "host/models/muso/batch.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "host/base/parallel.hpp"
#include "host/models/muso/prepare/calendar.hpp"
#include "kernels/kernel_set.hpp"

namespace manyleaf::muso {

extern const kernels::KernelSet kernel_set;

namespace {

/// The details that the recorder's series read.
Methods::Wanted details_wanted(const Recorder& recorder) {
  static const Member<double> member{};
  const auto reads = [&](const auto& part) {
    const auto first = static_cast<int>(fields_of<const double>(part) - fields_of<const double>(member));
    return recorder.reads(first, first + field_count<double, std::remove_cvref_t<decltype(part)>>);
  };
  const Details<double>& details = member.details;
  const State<double>& state = member.state;
  const bool gases = reads(details.gases);
  return {.canopy = reads(details.canopy) || reads(state.temperature.radiative),
          .soil = gases || reads(details.soil),
          .water = gases || reads(details.water) || reads(state.water.mean_moisture) || reads(state.water.root_zone),
          .gases = gases};
}

}  // namespace

Methods methods_of(const Run& run) {
  const Switches& switches = run.switches;
  Methods methods{.variable_q10 = switches.variable_q10 != 0,
                  .photosynthesis_acclimation = switches.photosynthesis_acclimation == 1,
                  .respiration_acclimation = switches.respiration_acclimation != 0,
                  .damped_wave_soil_temperature = switches.soil_temperature != 0,
                  .radiation_use_efficiency = switches.photosynthesis != 0,
                  .net_radiation = switches.radiation != 0,
                  .stress_from_demand = switches.soil_stress != 0,
                  .soil_water = static_cast<SoilWaterMethod>(switches.soil_water),
                  .prescribed_canopy = run.canopy.has_value()};
  if (methods.soil_water == SoilWaterMethod::richards) {
    methods.richards_level = switches.richards_level;
  } else if (run.water_table) {
    methods.groundwater = run.soil.groundwater_method == 0 ? GroundwaterMethod::raised_field_capacity
                                                           : GroundwaterMethod::saturated_fringe;
  }
  return methods;
}

void Batch::gather_forcing(std::span<const Run* const> runs, std::span<const Progress> progress) {
  std::vector<const Run*> sites;
  std::multimap<const DailyWeather*, std::size_t> by_weather;
  for (std::size_t member = 0; member < size_; ++member) {
    if (progress[member].status != Status::success) continue;
    const Run& run = *runs[member];
    const auto [first, end] = by_weather.equal_range(run.weather.get());
    const auto known =
        std::find_if(first, end, [&](const auto& site) { return same_forcing(*sites[site.second], run); });
    sites_[member] = known != end ? known->second : sites.size();
    if (known != end) continue;
    by_weather.emplace(run.weather.get(), sites.size());
    sites.push_back(&run);
    if (run.water_table) methods_ = methods_of(run);
  }
  forcing_.resize(sites.size() * days_);
  summaries_.resize(sites.size());
  parallel_for(sites.size(), backend_.threads(), [&](std::size_t site, int /*thread*/) {
    const auto days = std::span(forcing_).subspan(site * days_, days_);
    fill_forcing(*sites[site], days);
    summaries_[site] = summarise(days);
  });
}

Batch::Batch(Mode mode, std::span<const Run* const> runs, std::span<const Progress> progress, Backend& backend)
    : backend_(backend),
      size_(runs.size()),
      methods_(methods_of(*runs.front())),
      days_(runs.front()->years * year_length),
      sites_(size_),
      tables_(event_padding),
      records_(size_ * record_size_) {
  gather_forcing(runs, progress);

  std::vector<std::vector<double>> calendars(size_);
  parallel_for(size_, backend.threads(), [&](std::size_t member, int /*thread*/) {
    Record& record = (*this)[member];
    record.header.status = static_cast<double>(progress[member].status);
    if (progress[member].status != Status::success) return;

    const Run& run = *runs[member];
    const std::size_t site = sites_[member];
    const auto seasons = find_seasons(run, Climate(std::span(forcing_).subspan(site * days_, days_), run.climate));
    std::optional<Legacy> stored;
    if (!progress[member].legacy && run.start) stored = Legacy{*run.start};
    const auto& legacy = stored ? stored : progress[member].legacy;
    record.header = {.running = 1, .site = static_cast<double>(site)};
    record.parameters = parameters_of(run, mode, summaries_[site], seasons);
    record.state = first_state(run, mode, record.parameters, legacy ? &*legacy : nullptr);
    calendars[member] = make_calendar(run, mode, seasons);
  });

  bool leaves_age = false;
  std::size_t first = 0;
  for (std::size_t member = 0; member < size_; ++member) {
    if (member == 0 || calendars[member] != calendars[member - 1]) {
      first = tables_.size();
      tables_.insert(tables_.end(), calendars[member].begin(), calendars[member].end());
    }
    (*this)[member].state.calendar.first = static_cast<double>(first);
    leaves_age = leaves_age || (*this)[member].parameters.site.leaves_age != 0;
  }

  // A spin-up takes many jobs, and the leaves' ages must last from one to the next.
  if (mode != Mode::spinup || !leaves_age) return;
  const std::size_t with_cohorts = record_size_ + field_count<double, Cohorts<double>>;
  std::vector<double> widened(size_ * with_cohorts);
  for (std::size_t member = 0; member < size_; ++member) {
    std::copy_n(&records_[member * record_size_], record_size_, &widened[member * with_cohorts]);
  }
  records_ = std::move(widened);
  record_size_ = with_cohorts;
}

void Batch::run_job(int years, const Methods& methods, const kernels::Recording& recording, double* values) {
  if (forcing_.empty()) return;
  // Scaled down, the last job's effort still orders the members, and no longer counts in the next.
  for (std::size_t member = 0; member < size_; ++member) (*this)[member].header.effort *= 1e-9;
  backend_.advance(
      {.kernel = &kernel_set,
       .options = &methods,
       .records = records_.data(),
       .members = size_,
       .record_size = static_cast<int>(record_size_),
       .forcing = {forcing_.front().data(), static_cast<int>(summaries_.size()), days_, forcing::column_count},
       .tables = tables_.data(),
       .table_size = tables_.size(),
       .steps = years * year_length,
       .recording = recording,
       .values = values});
  for (std::size_t member = 0; member < size_; ++member) {
    Header<double>& header = (*this)[member].header;
    if (header.status != 0) header.running = 0;
  }
}

void Batch::advance(int years) {
  run_job(years, methods_, {}, nullptr);
}

Results Batch::advance(int years, const Recorder& recorder) {
  Results results = recorder.make_results(size_);
  Methods methods = methods_;
  methods.wanted = details_wanted(recorder);
  run_job(years, methods, recorder.recording(), results.values.data());

  const std::size_t length = results.starts.back();
  parallel_for(size_, backend_.threads(), [&](std::size_t member, int /*thread*/) {
    const auto row = std::span(results.values).subspan(member * length, length);
    results.status[member] = static_cast<int>((*this)[member].header.status);
    if (results.status[member] == 0) return recorder.finish(row);
    std::ranges::fill(row, std::numeric_limits<double>::quiet_NaN());
  });
  return results;
}

void Batch::hand_over(std::span<Progress> progress) {
  for (std::size_t member = 0; member < size_; ++member) {
    const Record& record = (*this)[member];
    progress[member].status = static_cast<Status>(static_cast<int>(record.header.status));
    if (progress[member].status == Status::success) progress[member].legacy = legacy_of(record);
  }
}

}  // namespace manyleaf::muso
