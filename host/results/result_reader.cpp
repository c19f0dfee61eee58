#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/formats/text.hpp"
#include "host/results/result_file.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

void require_members(const netcdf::File& file) {
  require_result(file);
  if (file.attributes().text("grid")) {
    throw InputError(fmt::format("{} holds maps, and only a site's members can be exported. Run the cell as a site.",
                                 file.path().string()));
  }
  if (!file.find("member") || !file.find("status")) {
    throw InputError(fmt::format("{} is not a result of `manyleaf run`.", file.path().string()));
  }
}

/// A file that was cut down to some members keeps their numbers.
std::size_t place_of_member(const netcdf::File& file, std::size_t member) {
  const auto numbers = file.find("member")->read<std::int32_t>();
  const auto found = std::ranges::find_if(numbers, [&](std::int32_t number) { return std::cmp_equal(number, member); });
  if (found != numbers.end()) return found - numbers.begin();
  const std::string range =
      numbers.empty() ? "" : fmt::format(" Its members run from {} to {}.", numbers.front(), numbers.back());
  throw InputError(fmt::format("{} has no member {}.{}", file.path().string(), member, range));
}

}  // namespace

void require_result(const netcdf::File& file) {
  const auto version = file.attributes().numbers("format_version");
  if (version.size() != 1 || !file.attributes().text("manyleaf_version")) {
    throw InputError(
        fmt::format("{} is not a result of `manyleaf run`, `sensitivity` or `calibrate`.", file.path().string()));
  }
  if (version.front() > result_format_version) {
    throw InputError(fmt::format("{} has format version {}, and this manyleaf reads up to {}. Use a newer manyleaf.",
                                 file.path().string(), version.front(), result_format_version));
  }
}

StoredMember read_member(const std::filesystem::path& path, std::size_t member) {
  const netcdf::File file(path, netcdf::File::Mode::read);
  require_members(file);
  const netcdf::Slab one{{place_of_member(file, member)}, {1}};

  StoredMember stored{.model = file.attributes().text("model").value_or(""), .carried = read_carried(file)};
  for (const auto& variable : file.variables()) {
    const auto name = variable.text("parameter");
    if (!name) continue;
    stored.names.push_back(*name);
    stored.values.push_back(variable.read<double>(one).front());
  }
  if (file.attributes().numbers("varied_parameters") != std::vector{static_cast<double>(stored.names.size())}) {
    throw InputError(
        fmt::format("{} has lost some of its parameters. Use the file as `manyleaf run` wrote it.", path.string()));
  }

  const auto flag_of = [&](const netcdf::Variable& flags) -> std::string {
    const auto code = static_cast<std::size_t>(flags.read<std::int32_t>(one).front());
    const std::string meanings = flags.text("flag_meanings").value_or("");
    const auto words = split_words(meanings);
    return code == 0 ? "" : code < words.size() ? std::string(words[code]) : "unknown";
  };
  stored.status = flag_of(*file.find("status"));
  if (const auto outcome = file.find("spinup_outcome")) stored.spinup_outcome = flag_of(*outcome);
  return stored;
}

}  // namespace manyleaf
