#include <cstring>

#include <algorithm>
#include <array>

#include "host/formats/netcdf/file.hpp"
#include "host/formats/netcdf/library.hpp"

namespace manyleaf::netcdf {

void Attributes::set(const std::string& name, std::string_view text) const {
  file_->check(MANYLEAF_NC(nc_put_att_text)(file_->id_, id_, name.c_str(), text.size(), text.data()), name);
}

void Attributes::put(const std::string& name, Type type, const void* numbers, std::size_t count) const {
  file_->check(MANYLEAF_NC(nc_put_att)(file_->id_, id_, name.c_str(), code_of(type), count, numbers), name);
}

std::vector<std::string> Attributes::names() const {
  std::vector<std::string> all;
  for (Name name{};
       MANYLEAF_NC(nc_inq_attname)(file_->id_, id_, static_cast<int>(all.size()), name.data()) == NC_NOERR;) {
    all.emplace_back(name.data());
  }
  return all;
}

std::optional<std::string> Attributes::text(const std::string& name) const {
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (MANYLEAF_NC(nc_inq_att)(file_->id_, id_, name.c_str(), &type, &length) != NC_NOERR) return std::nullopt;
  if (type == NC_STRING && length == 1) {
    char* stored = nullptr;
    file_->check(MANYLEAF_NC(nc_get_att_string)(file_->id_, id_, name.c_str(), &stored), name);
    std::string text = stored != nullptr ? stored : "";
    MANYLEAF_NC(nc_free_string)(length, &stored);
    return text;
  }
  if (type != NC_CHAR) return std::nullopt;
  std::string text(length, '\0');
  file_->check(MANYLEAF_NC(nc_get_att_text)(file_->id_, id_, name.c_str(), text.data()), name);
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::vector<double> Attributes::numbers(const std::string& name) const {
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (MANYLEAF_NC(nc_inq_att)(file_->id_, id_, name.c_str(), &type, &length) != NC_NOERR) return {};
  if (type == NC_CHAR || type >= NC_STRING) return {};
  std::vector<double> numbers(length);
  file_->check(MANYLEAF_NC(nc_get_att_double)(file_->id_, id_, name.c_str(), numbers.data()), name);
  return numbers;
}

std::vector<std::int64_t> Attributes::integers(const std::string& name) const {
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (MANYLEAF_NC(nc_inq_att)(file_->id_, id_, name.c_str(), &type, &length) != NC_NOERR) return {};
  constexpr std::array whole{NC_BYTE, NC_UBYTE, NC_SHORT, NC_USHORT, NC_INT, NC_UINT, NC_INT64};
  if (std::ranges::count(whole, type) == 0) return {};
  std::vector<long long> stored(length);
  file_->check(MANYLEAF_NC(nc_get_att_longlong)(file_->id_, id_, name.c_str(), stored.data()), name);
  return {stored.begin(), stored.end()};
}

}  // namespace manyleaf::netcdf
