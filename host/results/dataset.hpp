#pragma once

#include "host/formats/netcdf/file.hpp"
#include "manyleaf/dataset.hpp"

namespace manyleaf {

/// All that a result holds, but for the inputs that it carries.
Dataset dataset_of(const netcdf::File& file);

}  // namespace manyleaf
