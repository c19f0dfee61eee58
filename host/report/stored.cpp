#include "host/report/stored.hpp"

#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "host/base/calendar.hpp"
#include "host/base/dates.hpp"
#include "host/formats/text.hpp"
#include "host/results/result_file.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::report {

Stored::Stored(const std::filesystem::path& path) : file_(path, netcdf::File::Mode::read) {
  require_result(file_);
}

std::string Stored::text(const std::string& attribute) const {
  return file_.attributes().text(attribute).value_or("");
}

double Stored::number(const std::string& attribute) const {
  const Values numbers = file_.attributes().numbers(attribute);
  return numbers.empty() ? std::nan("") : numbers.front();
}

std::vector<std::string> Stored::lines(const std::string& attribute) const {
  std::vector<std::string> all;
  std::istringstream stream(text(attribute));
  for (std::string line; std::getline(stream, line);) all.push_back(line);
  return all;
}

netcdf::Variable Stored::variable(const std::string& name) const {
  if (const auto found = file_.find(name)) return *found;
  throw InputError(fmt::format("{} has lost its variable {}. Use the file as manyleaf wrote it.", file_.path().string(),
                               quote(name)));
}

std::vector<std::string> Stored::stems(std::string_view suffix) const {
  std::vector<std::string> all;
  for (const auto& one : file_.variables()) {
    const std::string name = one.name();
    if (name.ends_with(suffix) && !one.text("parameter")) all.push_back(name.substr(0, name.size() - suffix.size()));
  }
  return all;
}

std::string Stored::text(const std::string& name, const std::string& attribute) const {
  return variable(name).text(attribute).value_or("");
}

Values Stored::row(const std::string& name, std::size_t index) const {
  netcdf::Slab slab;
  for (const auto& dimension : variable(name).dimensions()) {
    slab.start.push_back(slab.start.empty() ? index : 0);
    slab.count.push_back(slab.count.empty() ? 1 : dimension.length);
  }
  return variable(name).read<double>(slab);
}

Values Stored::column(const std::string& name, std::size_t index) const {
  const Values all = values(name);
  const std::size_t width = variable(name).dimensions().at(1).length;
  Values picked;
  for (std::size_t at = index; index < width && at < all.size(); at += width) picked.push_back(all[at]);
  return picked;
}

std::vector<std::string> Stored::words(const std::string& name) const {
  const std::string meanings = text(name, "flag_meanings");
  const auto all = split_words(meanings);
  return {all.begin(), all.end()};
}

Values Stored::years(const std::string& name) const {
  Values all;
  for (const auto second : cf_time_axis(values(name), text(name, "units"), "noleap").seconds) {
    all.push_back(static_cast<double>(second) / seconds_per_day / days_per_year);
  }
  return all;
}

std::string Stored::variable_of(const std::string& parameter) const {
  for (const auto& one : file_.variables()) {
    if (one.text("parameter") == parameter) return one.name();
  }
  return parameter;
}

}  // namespace manyleaf::report
