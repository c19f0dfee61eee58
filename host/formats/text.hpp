#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/limits.hpp"
#include "host/base/words.hpp"

namespace manyleaf {

/// A text file as UTF-8 lines, whatever its encoding and line ends. All text input is read through this class.
class TextFile {
 public:
  /// Throws InputError if the file cannot be read, is not text or is past the limits on size.
  explicit TextFile(const std::filesystem::path& path);
  /// Text from memory, which messages call `name`.
  TextFile(std::filesystem::path name, std::string_view bytes);

  const std::filesystem::path& path() const { return path_; }
  /// The whole text, with "\n" line ends.
  const std::string& text() const;
  std::size_t line_count() const { return starts_.size(); }
  /// A line without its end. Lines count from 1. Throws InputError past the last.
  std::string_view line(std::size_t number) const;

  /// Throws InputError("PATH:LINE: problem").
  [[noreturn]] void fail(std::size_t line, std::string_view problem) const;
  /// The finite number that `word` spells, or an error that names the line, the word and `what` it stands for.
  double number(std::size_t line, std::string_view word, std::string_view what) const;

 private:
  struct Storage;

  void decode(std::string bytes);
  void find_lines();

  std::filesystem::path path_;
  std::shared_ptr<Storage> storage_;
  std::string_view lines_;  ///< in the storage; each ends in LF or CR LF
  std::vector<std::uint32_t> starts_;
};

/// Finds a file that an input names, relative to `folder`, allowing for backslashes and wrong letter case.
std::optional<std::filesystem::path> find_file(const std::filesystem::path& folder, std::string_view name);

/// A file's bytes. Throws InputError if it cannot be read.
std::string read_bytes(const std::filesystem::path& path);
/// Throws InputError if an output is one of the inputs, under any of its names.
void refuse_overwriting(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs);
/// Writes a file that appears under its name only when it is complete.
void write_bytes(const std::filesystem::path& path, std::string_view bytes);

}  // namespace manyleaf
