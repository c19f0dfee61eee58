#include "host/models/agroc/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/engine/recorder.hpp"
#include "host/models/agroc/equilibrium.hpp"
#include "host/models/agroc/keys.hpp"
#include "host/models/agroc/outputs.hpp"
#include "host/models/agroc/prepare/forcing.hpp"

namespace manyleaf::agroc {
namespace {

class AgrocSimulation final : public Simulation {
 public:
  explicit AgrocSimulation(Setup setup)
      : setup_(std::move(setup)), space_(parameter_space(setup_.inputs)), table_(output_table(setup_)) {}

  const ParameterSpace& parameters() const override { return space_; }
  const std::vector<Output>& outputs() const override { return table_.outputs; }
  TimeAxis time() const override { return {setup_.years.first, 0, setup_.years.count, hours_per_day}; }
  bool has_spinup() const override { return setup_.initial_carbon == InitialCarbon::equilibrium; }

  std::span<const std::string> statuses() const override {
    static const std::vector<std::string> names{"success",       "invalid_parameters", "no_convergence",
                                                "water_balance", "carbon_balance",     "no_equilibrium"};
    return names;
  }

  double expected_years() const override {
    constexpr double usual_passes = 3;
    return setup_.years.count * (has_spinup() ? 1 + usual_passes : 1);
  }

  Results run(const Members& members, std::span<const Series> wanted, Backend& backend) const override {
    const Recorder recorder(table_.outputs, table_.formulas, wanted, setup_.years.count, 0, hours_per_day,
                            members.place_of(0).targets);
    Results results = recorder.make_results(members.count);
    const std::size_t length = results.starts.back();
    const auto starts = members.starts.empty() ? spin_up(members, backend) : members.starts;

    for_each_batch(members, backend, [&](Batch& batch, std::size_t first) {
      for (std::size_t member = 0; member < batch.size() && !starts.empty(); ++member) {
        batch.start_from(member, *starts.at(first + member));
        results.spinup_years[first + member] = starts[first + member]->spinup_years;
      }
      batch.advance(recorder.recording(), results.values.data() + first * length);
      for (std::size_t member = 0; member < batch.size(); ++member) {
        const auto row = std::span(results.values).subspan((first + member) * length, length);
        results.status[first + member] = static_cast<int>(batch[member].header.status);
        if (results.status[first + member] != 0) std::ranges::fill(row, std::nan(""));
        recorder.finish(row);
      }
    });
    return results;
  }

  std::vector<std::shared_ptr<const Start>> spin_up(const Members& members, Backend& backend) const override {
    std::vector<std::shared_ptr<const Start>> starts;
    if (!has_spinup()) return starts;
    for_each_batch(members, backend, [&](Batch& batch, std::size_t /*first*/) {
      std::ranges::move(find_equilibria(batch, setup_.years.count), std::back_inserter(starts));
    });
    return starts;
  }

 private:
  /// Hourly forcing is large, so members of many sites go in several batches.
  template <class Run>
  void for_each_batch(const Members& members, Backend& backend, Run run_batch) const {
    constexpr std::size_t most_doubles = std::size_t{32} << 20, widest_block = 8;
    const std::size_t most_sites =
        std::max(most_doubles / forcing_size(setup_.years), widest_block * backend.threads());
    const Variation variation(setup_.inputs, space_.names_at(members.varied));
    for (std::size_t first = 0; first < members.count;) {
      std::vector<Field> fields;
      for (std::size_t sites = 0; first + fields.size() < members.count;) {
        const std::size_t member = first + fields.size();
        Field field{setup_.inputs, true, members.place_of(member).weather.get()};
        field.valid = variation.apply(members.of(member), field.inputs);
        if ((fields.empty() || !share_site(field, fields.back())) && ++sites > most_sites) break;
        fields.push_back(std::move(field));
      }
      Batch batch(setup_, fields, backend);
      run_batch(batch, first);
      first += fields.size();
    }
  }

  Setup setup_;
  ParameterSpace space_;
  OutputTable table_;
};

}  // namespace

std::unique_ptr<Simulation> make_simulation(Setup setup) {
  return std::make_unique<AgrocSimulation>(std::move(setup));
}

}  // namespace manyleaf::agroc
