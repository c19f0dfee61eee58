#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "host/base/outputs.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// A run's daily values of some outputs, in the original's units.
using DailyColumns = std::vector<std::span<const double>>;

/// The endings of the files that a run may write under its prefix, the log aside.
std::span<const std::string_view> result_endings();

/// Builds the original's daily, monthly-mean, yearly-mean and yearly files.
class ResultFiles {
 public:
  /// Rows are labelled from `first_year`, and from `first_day` of it.
  ResultFiles(const OutputFiles& wanted, std::string prefix, int first_year, int first_day);

  /// Adds whole years of the ini file's daily and yearly lists.
  void add(int years, const DailyColumns& daily, const DailyColumns& yearly);
  /// Writes the files, and prints those that are to go to the screen.
  void write() const;

 private:
  struct File {
    int mode = 0;
    std::string ending;
    int width = 0;
    int decimals = 0;
    std::string bytes;

    void add_row(const std::string& label, const DailyColumns& columns, int first, int end);
  };

  std::string prefix_;
  int year_;
  int first_day_;
  File daily_, monthly_mean_, yearly_mean_, yearly_;
};

}  // namespace manyleaf::muso
