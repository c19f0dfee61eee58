#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "host/design/parameters.hpp"
#include "host/engine/backend.hpp"
#include "host/engine/members.hpp"
#include "host/engine/series.hpp"

namespace manyleaf {

/// A model with its inputs loaded: members go in, series come out. Nothing outside a model's folder knows more of it.
class Simulation {
 public:
  virtual ~Simulation() = default;

  virtual const ParameterSpace& parameters() const = 0;
  virtual const std::vector<Output>& outputs() const = 0;
  virtual TimeAxis time() const = 0;
  /// One word for each status that a member can end with; the first is "success".
  virtual std::span<const std::string> statuses() const = 0;
  /// A guess at the years that one member simulates, spin-up included.
  virtual double expected_years() const = 0;

  /// Runs the members from start to end. A member that fails gets a status, and the others go on.
  virtual Results run(const Members& members, std::span<const Series> wanted, Backend& backend) const = 0;
  virtual bool has_spinup() const { return false; }
  /// One word for each way in which a spin-up can end, or none if they all end alike. The first is "none".
  virtual std::span<const std::string> spinup_outcomes() const { return {}; }
  /// The spin-up alone: one entry for each member, or none if the simulation has no spin-up. A run with these as
  /// `Members::starts` equals a plain run bit for bit.
  virtual std::vector<std::shared_ptr<const Start>> spin_up(const Members& /*members*/, Backend& /*backend*/) const {
    return {};
  }
};

/// The model's simulation with one more status, `faulty_weather`, for members whose place is faulty.
std::unique_ptr<Simulation> allow_for_faulty_weather(std::unique_ptr<Simulation> model);

}  // namespace manyleaf
