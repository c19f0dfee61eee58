#pragma once

// The paper's vegetation and soil types, from configs/fbm/.

#include <string_view>

#include "host/formats/setting.hpp"
#include "manyleaf/catalogue.hpp"

namespace manyleaf::fbm {

/// The values of the preset of "plant" or "soil" that is chosen by its name or by the paper's number.
const Setting& preset_values(std::string_view section, const Setting& choice);

/// Rows of a kind, a name and a remark.
Listing list_presets();

}  // namespace manyleaf::fbm
