#include "host/models/setups.hpp"

#include <fmt/core.h>

namespace manyleaf {

std::span<const Setting> setup_tables(const Setting& experiment) {
  const Setting* several = experiment.find(setup_key);
  if (several == nullptr) return {};
  const auto tables = several->items();
  if (tables.empty()) several->fail("the list is empty. Remove it, or add a [[setup]].");
  const Setting* vary = experiment.find("vary");
  const bool varied = vary != nullptr && (!vary->is<Setting::Table>() || vary->find(setup_key) != nullptr);
  if (tables.size() > 1 && !varied && experiment.section("maps").find(setup_key) == nullptr) {
    several->fail(fmt::format(
        "only the first would run. Add setup = [0, {}] under [vary], or on a grid a map of `setup` under [maps].",
        tables.size() - 1));
  }
  return tables;
}

ParameterSpace with_setup_choice(ParameterSpace space, std::size_t setups, const char* meaning) {
  if (setups == 1) return space;
  space.parameters.push_back({.name = setup_key,
                              .unit = "1",
                              .meaning = meaning,
                              .lowest = 0,
                              .highest = static_cast<double>(setups - 1),
                              .whole = true});
  return space;
}

std::size_t chosen_setup(std::span<const std::string> names, std::span<const double> values) {
  const auto chooser = std::ranges::find(names, setup_key);
  return chooser != names.end() ? static_cast<std::size_t>(values[chooser - names.begin()]) : 0;
}

}  // namespace manyleaf
