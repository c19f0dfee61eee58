#include <algorithm>
#include <limits>
#include <utility>

#include "host/engine/simulation.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

/// The members that have weather.
Members sound_members(const Members& members) {
  if (members.places.size() != members.count) {
    throw InputError("this experiment has a [grid], and only `manyleaf run` runs one. Describe a site instead.");
  }
  Members sound({.count = 0, .varied = members.varied});
  for (std::size_t member = 0; member < members.count; ++member) {
    if (members.place_of(member).faulty) continue;
    ++sound.count;
    std::ranges::copy(members.of(member), std::back_inserter(sound.values));
    sound.places.push_back(members.places[member]);
    if (!members.starts.empty()) sound.starts.push_back(members.starts[member]);
  }
  return sound;
}

class WeatherAwareSimulation final : public Simulation {
 public:
  explicit WeatherAwareSimulation(std::unique_ptr<Simulation> model)
      : model_(std::move(model)), statuses_(model_->statuses().begin(), model_->statuses().end()) {
    statuses_.emplace_back("faulty_weather");
  }

  const ParameterSpace& parameters() const override { return model_->parameters(); }
  const std::vector<Output>& outputs() const override { return model_->outputs(); }
  TimeAxis time() const override { return model_->time(); }
  std::span<const std::string> statuses() const override { return statuses_; }
  double expected_years() const override { return model_->expected_years(); }
  bool has_spinup() const override { return model_->has_spinup(); }
  std::span<const std::string> spinup_outcomes() const override { return model_->spinup_outcomes(); }

  Results run(const Members& members, std::span<const Series> wanted, Backend& backend) const override {
    Results sound = model_->run(sound_members(members), wanted, backend);
    if (sound.status.size() == members.count) return sound;

    const std::size_t length = sound.starts.back();
    Results all{std::vector(members.count, faulty()), std::vector<int>(members.count), sound.starts,
                std::vector(members.count * length, std::numeric_limits<double>::quiet_NaN()),
                std::vector<int>(spinup_outcomes().empty() ? 0 : members.count)};
    for (std::size_t member = 0, next = 0; member < members.count; ++member) {
      if (members.place_of(member).faulty) continue;
      all.status[member] = sound.status[next];
      all.spinup_years[member] = sound.spinup_years[next];
      if (!all.spinup_outcomes.empty()) all.spinup_outcomes[member] = sound.spinup_outcomes[next];
      std::copy_n(sound.values.begin() + next++ * length, length, all.values.begin() + member * length);
    }
    return all;
  }

  std::vector<std::shared_ptr<const Start>> spin_up(const Members& members, Backend& backend) const override {
    const auto sound = model_->spin_up(sound_members(members), backend);
    if (!has_spinup()) return {};
    std::vector all(members.count, std::make_shared<const Start>(Start{.status = faulty()}));
    for (std::size_t member = 0, next = 0; member < members.count; ++member) {
      if (!members.place_of(member).faulty) all[member] = sound[next++];
    }
    return all;
  }

 private:
  int faulty() const { return static_cast<int>(statuses_.size()) - 1; }

  std::unique_ptr<Simulation> model_;
  std::vector<std::string> statuses_;
};

}  // namespace

std::unique_ptr<Simulation> allow_for_faulty_weather(std::unique_ptr<Simulation> model) {
  return std::make_unique<WeatherAwareSimulation>(std::move(model));
}

}  // namespace manyleaf
