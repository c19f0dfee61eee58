#pragma once

#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// The same run in the terms of MuSo's files: its factors are multiplied in, and its water table is given day by day.
Run in_terms_of_files(Run run);

}  // namespace manyleaf::muso
