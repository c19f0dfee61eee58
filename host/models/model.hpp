#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/base/years.hpp"
#include "host/engine/simulation.hpp"
#include "host/formats/netcdf/carried.hpp"
#include "host/formats/setting.hpp"
#include "host/formats/text.hpp"
#include "host/places/weather/generator.hpp"
#include "manyleaf/catalogue.hpp"

namespace manyleaf {

/// What a model is told of a grid. Each member then brings its weather, and the parameters `latitude` and `elevation`.
struct GridOutline {
  std::optional<Years> years;  ///< the whole years of its weather; nothing if that is generated for any
};

/// What a model has read from an experiment.
class ModelInputs {
 public:
  virtual ~ModelInputs() = default;

  virtual std::unique_ptr<Simulation> make_simulation() const = 0;
  /// What `manyleaf equilibrium` runs: one year, with a value of each output. Null if the model has no such solution.
  virtual std::unique_ptr<Simulation> make_equilibrium() const { return nullptr; }
  /// The years that a member's own weather must cover.
  virtual Years weather_years() const = 0;
  /// Every file that was read.
  virtual std::vector<std::filesystem::path> files() const = 0;
  /// Writes all the inputs into an empty folder, in a form that `Model::export_member` reads wherever it is moved.
  virtual void pack(const std::filesystem::path& folder) const = 0;
};

/// What the commands know of a model.
struct Model {
  std::string name;  ///< as `model = "..."` gives it
  std::string title;
  Words keys;  ///< its own, at the top level of an experiment

  Words annual, quantiles;  ///< the outputs that a run keeps unless told otherwise
  Words headline;           ///< those of the closing summary

  int state_version = 1;                               ///< it rises when the values of a Start change their meaning
  DayMaker::Days usual_days = DayMaker::Days::random;  ///< what it makes of monthly normals unless told otherwise

  /// `grid` is null for a site.
  std::unique_ptr<ModelInputs> (*read)(const Setting& experiment, const GridOutline* grid,
                                       const Notes& notes) = nullptr;
  /// Gives the inputs in `packed` one member's values and writes them to `folder`. Returns the files to run, in order.
  std::vector<std::filesystem::path> (*export_member)(const std::filesystem::path& packed,
                                                      std::span<const std::string> names,
                                                      std::span<const double> values,
                                                      const std::filesystem::path& folder) = nullptr;
  /// Rows of a kind, a name and perhaps a remark.
  Listing (*presets)() = nullptr;
};

}  // namespace manyleaf
