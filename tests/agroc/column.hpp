#pragma once

#include <gmock/gmock.h>

#include <memory>
#include <string>
#include <vector>

#include "host/experiment/experiment.hpp"
#include "host/models/agroc/prepare/record.hpp"
#include "host/runner/sink.hpp"
#include "kernels/agroc/kernel.hpp"

namespace manyleaf::agroc {

/// A bare soil of one horizon, whose processes a test calls one by one.
struct SoilColumn {
  SoilColumn(const HorizonInputs& horizon, std::vector<double> depths, double head, const SoilInputs& soil = {},
             bool has_macropores = false);

  int count() const { return static_cast<int>(nodes.size()); }
  /// As the heads hold it [cm].
  double storage() const;
  /// An hour with this rain and potential evaporation [cm].
  const WaterFluxes<double>& flow(double rain, double demand = 0);

  std::vector<double> nodes;
  std::vector<Cell> cells;
  Step step;
  std::unique_ptr<Member<double>> member = std::make_unique<Member<double>>();
};

std::vector<double> even_nodes(int count, double bottom);

inline const HorizonInputs loam{0.078, 0.43, 0.036, 1.56, 1.04, 20, 1};
inline const HorizonInputs sand{0.045, 0.43, 0.145, 2.68, 29.7, 3, 1};
inline const HorizonInputs clay{0.068, 0.38, 0.008, 1.09, 0.2, 55, 1};

/// A year of bare loess on a coarse mesh. Keys and tables can follow it.
inline const std::string bare_field = R"(model = "agroc"
time = { first_year = 2001, years = 1 }
site = { latitude = 51, elevation = 100 }
weather = { temperature = [2, 3, 6, 9, 13, 16, 18, 18, 14, 10, 6, 3], precipitation = [55, 45, 55, 45, 65, 70, 70, 65, 55, 55, 58, 60] }
soil = { preset = "merzenhausen", nodes = 10 }
)";

Experiment load(const std::string& text);

/// The outputs of an experiment's members.
class Outcomes {
 public:
  Outcomes(const std::string& text, Words outputs, Period period, const std::string& backend = "simd");

  std::span<const double> operator()(const std::string& output, std::size_t member = 0) const;
  double sum(const std::string& output) const;

  Results results;

 private:
  Words names_;
};

}  // namespace manyleaf::agroc
