#include "host/places/observations/row_keys.hpp"

#include "host/places/weather/files/section.hpp"

namespace manyleaf {
namespace {

Quality read_quality(const Setting& table) {
  table.allow_only({"column", "min", "max"});
  Quality quality{column_under(table, "column")};
  const Setting* least = table.find("min");
  const Setting* most = table.find("max");
  if (least == nullptr && most == nullptr) table.fail("give `min`, `max` or both: the flags of the rows to use.");
  if (least != nullptr) quality.least = least->number();
  if (most != nullptr) quality.most = most->number();
  return quality;
}

}  // namespace

std::string name_or_number(const Setting& setting) {
  return setting.is<std::int64_t>() ? spell(setting) : setting.text();
}

std::string column_under(const Setting& table, std::string_view key) {
  const Setting* column = table.find(key);
  return column != nullptr ? name_or_number(*column) : "";
}

void read_row_keys(const Setting& table, RowChoice& choice) {
  if (const Setting* covers = table.find("covers")) choice.length = read_duration(*covers);
  if (const Setting* quality = table.find("quality")) choice.quality = read_quality(*quality);
  if (const Setting* missing = table.find("missing_value")) choice.layout.missing_value = missing->number();
  if (const Setting* calendar = table.find("calendar")) {
    choice.layout.calendar = calendar->text();
    calendar->blame([&] { calendar_named(choice.layout.calendar); });
  }
  if (const Setting* unit = table.find("time_unit")) {
    choice.layout.time_unit = unit->text();
    if (!is_netcdf(choice.files.front())) unit->fail("only a NetCDF file's times have a unit. Remove it.");
  }
  choice.coordinates = read_coordinate_names(table);
}

}  // namespace manyleaf
