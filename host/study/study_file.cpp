#include "host/study/study_file.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

namespace manyleaf {
namespace {

std::vector<int> places_up_to(std::size_t count) {
  std::vector<int> places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

}  // namespace

StudyFile::StudyFile(const std::filesystem::path& path, const std::string& command, const Provenance& provenance)
    : file_(path, netcdf::File::Mode::create) {
  describe_run(attributes(), provenance);
  attributes().set("history", fmt::format("Written by manyleaf {} from the attribute 'experiment'.", command));
  attributes().set("command", command);
  write_carried(file_, provenance.carried);
}

netcdf::Variable StudyFile::add(const std::string& name, const Dimensions& dimensions,
                                const std::vector<double>& values, std::string_view meaning,
                                std::string_view unit) const {
  const auto variable = file_.add_variable(name, netcdf::Type::float64, dimensions);
  if (dimensions != Dimensions{name}) variable.set("_FillValue", std::nan(""));  // a coordinate has none
  variable.set("long_name", meaning);
  if (!unit.empty()) variable.set("units", unit);
  variable.write(values);
  return variable;
}

void StudyFile::add_flags(const std::string& name, const std::string& dimension, const std::vector<int>& values,
                          std::string_view meaning, std::span<const std::string> words) const {
  std::string meanings;
  for (const std::string& word : words) meanings += (meanings.empty() ? "" : " ") + word;
  const auto variable = file_.add_variable(name, netcdf::Type::int32, {dimension});
  variable.set("long_name", meaning);
  variable.set("flag_values", places_up_to(words.size()));
  variable.set("flag_meanings", meanings);
  variable.write(values);
}

void StudyFile::add_labels(const std::string& name, std::string_view meaning,
                           std::span<const std::string> words) const {
  add_dimension(name, words.size());
  add_flags(name, name, places_up_to(words.size()), meaning, words);
}

void StudyFile::add_members(const Study& study, const Samples& members, const std::vector<int>& statuses) const {
  const Simulation& simulation = study.simulation();
  add_dimension("member", members.count);
  const auto member = file_.add_variable("member", netcdf::Type::int32, {"member"});
  member.set("standard_name", "realization");
  member.set("units", "1");
  member.write(places_up_to(members.count));
  add_flags("status", "member", statuses, "how the member ended", simulation.statuses());

  attributes().set("varied_parameters", static_cast<int>(members.varied.size()));
  attributes().set("shared_spinup", study.shares_spinup() ? 1 : 0);
  std::vector<double> values(members.count);
  for (std::size_t slot = 0; slot < members.varied.size(); ++slot) {
    const Parameter& parameter = simulation.parameters().parameters[members.varied[slot]];
    for (std::size_t at = 0; at < members.count; ++at) values[at] = members.of(at)[slot];
    std::string name = parameter.name;
    while (file_.find(name)) name += "_parameter";
    add(name, {"member"}, values, parameter.meaning, parameter.unit).set("parameter", parameter.name);
  }

  Words names;
  for (std::size_t dimension = 0; dimension < study.map().dimensions(); ++dimension) {
    names.push_back(study.parameter(dimension).name);
  }
  add_labels("parameter", "the parameters that are free to vary", names);
  add_labels("cause", "how a member ended", simulation.statuses());
  add("members_by_cause", {"cause"}, {study.census().begin(), study.census().end()},
      "members of the analysis that ended so", "1");
}

std::string as_lines(std::span<const std::string> sentences) {
  std::string lines;
  for (const std::string& sentence : sentences) lines += sentence + "\n";
  return lines;
}

}  // namespace manyleaf
