#include <fmt/core.h>

#include "host/api/results.hpp"
#include "host/formats/folder.hpp"
#include "host/models/registry.hpp"
#include "manyleaf/ensemble.hpp"

namespace manyleaf {

std::vector<std::filesystem::path> export_member(const std::filesystem::path& result, std::size_t member,
                                                 const std::filesystem::path& folder, const Monitor& monitor) {
  const StoredMember stored = read_member(result, member);
  const Model& model = model_named({stored.model, {result.string() + ": model"}});
  if (!stored.status.empty()) notes_of(monitor)(fmt::format("Member {} failed in the run: {}.", member, stored.status));
  const std::string caveat = model.export_caveat != nullptr ? model.export_caveat(member, stored.spinup_outcome) : "";
  if (!caveat.empty()) notes_of(monitor)(caveat);
  const TemporaryFolder packed;
  write_new_files(stored.carried, packed.path());
  return model.export_member(packed.path(), stored.names, stored.values, folder);
}

}  // namespace manyleaf
