#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "manyleaf/dataset.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {

/// A file of `Overrides::save_state`, held in memory to be read and changed. A run that starts from the changed file
/// books the change, so that its balances close. Faulty input throws InputError.
class SavedState {
 public:
  explicit SavedState(const std::filesystem::path& path);

  /// The last day that was run, as "2013-06-15". Nothing for what a spin-up left.
  std::optional<std::string> last_day() const;
  /// Its variables, with their dimensions and units. Those with the attribute `fixed` cannot be changed.
  const Dataset& dataset() const { return dataset_; }

  /// Replaces a variable's values, which are in the order of `dataset().at(name)`. Members that had failed stay as they
  /// are. If the variable is fixed or a value impossible, it throws and changes nothing.
  void set(std::string_view name, const std::vector<double>& values);
  /// The file appears under its name only when it is complete. It may replace the one that was read.
  void save(const std::filesystem::path& path) const;

 private:
  Dataset dataset_;
};

}  // namespace manyleaf
