#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/results/result_file.hpp"
#include "host/study/study.hpp"

namespace manyleaf {

/// What the result files of `sensitivity` and `calibrate` share. Their members are stored as those of `run` are, so
/// that `manyleaf export` reads them.
class StudyFile {
 public:
  using Dimensions = std::vector<std::string>;

  StudyFile(const std::filesystem::path& path, const std::string& command, const Provenance& provenance);

  netcdf::Attributes attributes() const { return file_.attributes(); }
  void add_dimension(const std::string& name, std::size_t length) const { file_.add_dimension(name, length); }
  /// Doubles, with NaN for what is missing.
  netcdf::Variable add(const std::string& name, const Dimensions& dimensions, const std::vector<double>& values,
                       std::string_view meaning, std::string_view unit) const;
  /// Whole numbers, each of which stands for one of the words.
  void add_flags(const std::string& name, const std::string& dimension, const std::vector<int>& values,
                 std::string_view meaning, std::span<const std::string> words) const;
  /// A dimension whose places are named by the words.
  void add_labels(const std::string& name, std::string_view meaning, std::span<const std::string> words) const;

  /// The dimensions `member`, `parameter` and `cause`, each member's status and parameters, and the count of failures.
  void add_members(const Study& study, const Samples& members, const std::vector<int>& statuses) const;
  void finish() { file_.finish(); }

 private:
  netcdf::File file_;
};

/// A line for each.
std::string as_lines(std::span<const std::string> sentences);

}  // namespace manyleaf
