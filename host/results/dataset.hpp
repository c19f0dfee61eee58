#pragma once

#include "host/formats/netcdf/file.hpp"
#include "manyleaf/dataset.hpp"

namespace manyleaf {

/// All that a result holds, but for the inputs that it carries.
Dataset dataset_of(const netcdf::File& file);

/// Into an empty file. Its variables must hold numbers, and are compressed.
void write_dataset(const Dataset& dataset, const netcdf::File& file);

}  // namespace manyleaf
