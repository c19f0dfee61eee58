#pragma once

// The numbers of a record with their names and places, by which checks speak of them.

#include "host/design/table/keys.hpp"
#include "host/models/muso/inputs/rules.hpp"
#include "host/models/muso/inputs/run.hpp"

namespace manyleaf::muso {

/// `file` stands for the place if there is no source.
void add_keys(Catalogue& catalogue, const Keys& keys, const Source* source, const std::string& file = {});

Catalogue catalogue_of(Plant& plant);
Catalogue catalogue_of(Soil& soil);
/// With those of its plants, soil and events.
Catalogue catalogue_of(Run& run);

}  // namespace manyleaf::muso
