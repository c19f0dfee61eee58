#include "bench/spinup/ensemble.hpp"

#include <cstring>
#include <numeric>
#include <stdexcept>

#include "host/design/design.hpp"
#include "host/models/muso/files/read.hpp"
#include "host/models/muso/inputs/variation.hpp"
#include "host/models/muso/outputs/catalogue.hpp"

namespace manyleaf::bench {

Spinups::Spinups(std::span<const std::filesystem::path> inis, const std::filesystem::path& ranges,
                 std::size_t members) {
  const muso::Setup setup = muso::read_setup(inis, [](const std::string&) {});
  const ParameterSpace space = muso::parameter_space(setup);
  const auto priors = read_parameter_ranges(space, TextFile(ranges));
  const Members drawn = sampled_design(space, priors, Sampling::sobol, members, 1)->members(0, members);
  std::vector<std::string> names;
  names.reserve(drawn.varied.size());
  for (const std::size_t index : drawn.varied) names.push_back(space.parameters[index].name);

  const muso::Variation variation(setup, names);
  for (std::size_t member = 0; member < members; ++member) {
    muso::Setup own = setup;
    variation.apply(drawn.of(member), own);
    runs_.push_back(own.spinup.value());
    runs_.back().co2_by_year = runs_.back().deposition_by_year = nullptr;  // no transient run
    runs_.back().spinup_method = muso::SpinupMethod::fast;
  }
  for (const muso::Run& run : runs_) pointers_.push_back(&run);
}

Course run_plainly(muso::Stands& stands, int round_years, int years) {
  const muso::OutputCatalogue& catalogue = muso::output_catalogue();
  std::vector<Series> wanted;
  for (const char* name : {"soil_carbon", "plant_carbon"}) {
    wanted.push_back({find_output(catalogue.outputs, name), Period::year});
  }

  Course course;
  for (int done = 0; done < years; done += round_years) {
    const Results results = stands.run_years(round_years, catalogue, wanted);
    auto& round = course.emplace_back();
    for (std::size_t member = 0; member < stands.size(); ++member) {
      const auto mean = [&](std::size_t series) {
        const auto values = results.of(member, series);
        return std::reduce(values.begin(), values.end()) / round_years;
      };
      double litter = 0;
      for (const auto& layer : stands[member].state.layers) {
        for (const auto& pool : layer.litter) litter += pool.carbon;
      }
      round.push_back({mean(0), mean(1), litter});
    }
  }
  return course;
}

Course Spinups::kept_plain_run(const std::filesystem::path& file, int years, Backend& backend) const {
  const std::size_t row = runs_.size() * sizeof(Carbon);
  if (!std::filesystem::exists(file)) {
    std::string bytes;
    muso::Stands stands(muso::Mode::spinup, runs(), std::vector<Start>(runs_.size()), backend);
    for (const auto& round : run_plainly(stands, round_years(), years)) {
      bytes.append(reinterpret_cast<const char*>(round.data()), row);
    }
    write_bytes(file, bytes);
  }
  const std::string bytes = read_bytes(file);
  Course course((years + round_years() - 1) / round_years(), std::vector<Carbon>(runs_.size()));
  if (bytes.size() != course.size() * row) throw std::runtime_error(file.string() + " is of another run. Remove it.");
  for (std::size_t round = 0; round < course.size(); ++round)
    std::memcpy(course[round].data(), &bytes[round * row], row);
  return course;
}

}  // namespace manyleaf::bench
