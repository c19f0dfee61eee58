#include "host/experiment/built_in.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/formats/built_in_files.hpp"

namespace manyleaf {

Words built_in_examples() {
  Words names = built_in_names("");
  std::ranges::stable_partition(names, [](const std::string& name) { return name == "grassland"; });
  return names;
}

std::string_view built_in_example(std::string_view name) {
  const Words names = built_in_examples();
  if (std::ranges::count(names, name) > 0) return built_in_text("", name);
  throw InputError(fmt::format("there is no example '{}'.{} The examples are {}.", name, suggestion(name, names),
                               fmt::join(names, ", ")));
}

std::vector<Setting> built_in_trials() {
  std::vector<Setting> trials;
  for (const auto& name : built_in_names("trials")) trials.push_back(built_in_toml("trials", name));
  return trials;
}

}  // namespace manyleaf
