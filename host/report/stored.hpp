#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "host/formats/netcdf/file.hpp"
#include "host/report/plot.hpp"

namespace manyleaf::report {

/// A result file of any command. Asking for a variable that it lacks throws InputError.
class Stored {
 public:
  /// Throws InputError if the file is no result of ours, or is of a newer format.
  explicit Stored(const std::filesystem::path& path);

  const netcdf::File& file() const { return file_; }
  /// A global attribute; empty or NaN if there is none.
  std::string text(const std::string& attribute) const;
  double number(const std::string& attribute) const;
  std::vector<std::string> lines(const std::string& attribute) const;

  bool is_of_grid() const { return !text("grid").empty(); }
  bool has(const std::string& name) const { return file_.find(name).has_value(); }
  netcdf::Variable variable(const std::string& name) const;
  /// The names of the variables that end so, without that end.
  std::vector<std::string> stems(std::string_view suffix) const;
  std::string text(const std::string& name, const std::string& attribute) const;
  Values values(const std::string& name) const { return variable(name).read<double>(); }
  /// Of a table: the values at one place of its first dimension, and at one of its last.
  Values row(const std::string& name, std::size_t index) const;
  Values column(const std::string& name, std::size_t index) const;
  /// The words for a variable's flags.
  std::vector<std::string> words(const std::string& name) const;
  /// A time coordinate in years with their fractions.
  Values years(const std::string& name) const;
  /// The variable that holds a parameter's values by member.
  std::string variable_of(const std::string& parameter) const;

 private:
  netcdf::File file_;
};

}  // namespace manyleaf::report
