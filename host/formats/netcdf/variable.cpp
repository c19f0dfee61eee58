#include <fmt/format.h>

#include <cstring>
#include <limits>

#include "host/base/limits.hpp"
#include "host/formats/netcdf/file.hpp"
#include "host/formats/netcdf/library.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf::netcdf {

std::string Variable::name() const {
  Name name{};
  file_->check(MANYLEAF_NC(nc_inq_varname)(file_->id_, id_, name.data()));
  return name.data();
}

std::vector<Dimension> Variable::dimensions() const {
  int rank = 0;
  file_->check(MANYLEAF_NC(nc_inq_varndims)(file_->id_, id_, &rank));
  std::vector<int> ids(rank);
  file_->check(MANYLEAF_NC(nc_inq_vardimid)(file_->id_, id_, ids.data()));
  std::vector<Dimension> dimensions;
  for (const int id : ids) {
    Name name{};
    std::size_t length = 0;
    file_->check(MANYLEAF_NC(nc_inq_dim)(file_->id_, id, name.data(), &length));
    dimensions.push_back({name.data(), length});
  }
  return dimensions;
}

StoredType Variable::stored_type() const {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  nc_type type = NC_NAT;
  file_->check(MANYLEAF_NC(nc_inq_vartype)(file_->id_, id_, &type));
  if (type == NC_BYTE || type == NC_UBYTE) return {1, true, none};
  if (type == NC_SHORT || type == NC_USHORT) return {2, true, type == NC_SHORT ? 1.0 * NC_FILL_SHORT : NC_FILL_USHORT};
  if (type == NC_INT || type == NC_UINT) return {4, true, type == NC_INT ? 1.0 * NC_FILL_INT : NC_FILL_UINT};
  if (type == NC_INT64 || type == NC_UINT64) return {8, true, none};
  if (type == NC_FLOAT || type == NC_DOUBLE) return {type == NC_FLOAT ? 4U : 8U, false, NC_FILL_DOUBLE};
  return {0, false, none};
}

Storage Variable::storage() const {
  Storage storage{.chunk = std::vector<std::size_t>(dimensions().size())};
  int layout = NC_CONTIGUOUS;
  file_->check(MANYLEAF_NC(nc_inq_var_chunking)(file_->id_, id_, &layout, storage.chunk.data()), name());
  if (layout != NC_CHUNKED) return {};
  int deflated = 0;
  file_->check(MANYLEAF_NC(nc_inq_var_deflate)(file_->id_, id_, nullptr, &deflated, nullptr), name());
  storage.compressed = deflated != 0;
  return storage;
}

std::vector<std::string> Variable::read_labels() const {
  nc_type type = NC_NAT;
  file_->check(MANYLEAF_NC(nc_inq_vartype)(file_->id_, id_, &type));
  const auto shape = dimensions();
  std::vector<std::string> labels;
  if (type == NC_STRING && shape.size() == 1) {
    std::vector<char*> stored(readable_size(resolve({})));
    file_->check(MANYLEAF_NC(nc_get_var_string)(file_->id_, id_, stored.data()), name());
    for (const char* label : stored) labels.emplace_back(label != nullptr ? label : "");
    MANYLEAF_NC(nc_free_string)(stored.size(), stored.data());
  } else if (type == NC_CHAR && shape.size() == 2) {
    std::string letters(readable_size(resolve({})), '\0');
    file_->check(MANYLEAF_NC(nc_get_var_text)(file_->id_, id_, letters.data()), name());
    for (std::size_t row = 0; row < shape[0].length; ++row) {
      const char* label = letters.data() + row * shape[1].length;
      labels.emplace_back(label, strnlen(label, shape[1].length));
    }
  }
  return labels;
}

Slab Variable::resolve(const Slab& slab) const {
  const auto shape = dimensions();
  if (slab.start.size() == shape.size() && slab.count.size() == shape.size()) return slab;
  if (!slab.count.empty()) file_->check(NC_EINVALCOORDS, name());
  Slab whole{.start = std::vector<std::size_t>(shape.size())};
  for (const auto& dimension : shape) whole.count.push_back(dimension.length);
  return whole;
}

std::size_t Variable::size_of(const Slab& box) const {
  std::size_t size = 1;
  for (const std::size_t count : box.count) {
    if (size > 0 && count > limits::netcdf_values / size) {
      throw InputError(fmt::format("{}: '{}' has {} values, and the limit is {} at once. Is the file damaged?",
                                   file_->path().string(), name(), fmt::join(box.count, " by "),
                                   limits::netcdf_values));
    }
    size *= count;
  }
  return size;
}

std::size_t Variable::readable_size(const Slab& box) const {
  constexpr std::size_t always_allowed = std::size_t{1} << 22;
  const std::size_t size = size_of(box);
  if (size <= always_allowed || file_->mode_ != File::Mode::read) return size;
  if (static_cast<double>(size) <= file_->bytes_ * limits::netcdf_values_a_byte) return size;
  throw InputError(fmt::format("{}: '{}' claims {} values, which a file of {:.0f} bytes cannot hold. Is it damaged?",
                               file_->path().string(), name(), size, file_->bytes_));
}

void Variable::write(Type type, const void* values, std::size_t count, const Slab& box) const {
  if (count != size_of(box)) file_->check(NC_EEDGE, name());
  const auto put = [&]<class Number>(auto function) {
    return function(file_->id_, id_, box.start.data(), box.count.data(), static_cast<const Number*>(values));
  };
  file_->check(type == Type::byte      ? put.operator()<signed char>(MANYLEAF_NC(nc_put_vara_schar))
               : type == Type::int32   ? put.operator()<int>(MANYLEAF_NC(nc_put_vara_int))
               : type == Type::int64   ? put.operator()<long long>(MANYLEAF_NC(nc_put_vara_longlong))
               : type == Type::float32 ? put.operator()<float>(MANYLEAF_NC(nc_put_vara_float))
                                       : put.operator()<double>(MANYLEAF_NC(nc_put_vara_double)),
               name());
}

void Variable::read(Type type, void* values, const Slab& box) const {
  const auto get = [&]<class Number>(auto function) {
    return function(file_->id_, id_, box.start.data(), box.count.data(), static_cast<Number*>(values));
  };
  file_->check(type == Type::byte      ? get.operator()<signed char>(MANYLEAF_NC(nc_get_vara_schar))
               : type == Type::int32   ? get.operator()<int>(MANYLEAF_NC(nc_get_vara_int))
               : type == Type::int64   ? get.operator()<long long>(MANYLEAF_NC(nc_get_vara_longlong))
               : type == Type::float32 ? get.operator()<float>(MANYLEAF_NC(nc_get_vara_float))
                                       : get.operator()<double>(MANYLEAF_NC(nc_get_vara_double)),
               name());
}

}  // namespace manyleaf::netcdf
