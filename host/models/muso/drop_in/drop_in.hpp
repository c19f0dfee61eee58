#pragma once

#include <filesystem>

#include "host/engine/backend.hpp"
#include "host/formats/text.hpp"

namespace manyleaf::muso {

/// Does what the original program does with an ini file, with names resolved against the working folder.
/// The last run's results are removed first, and whatever goes wrong ends the log with 0 and is thrown again.
void run_as_original(const std::filesystem::path& ini, const BackendChoice& backend, bool fast_spinup,
                     const Notes& notes);

}  // namespace manyleaf::muso
