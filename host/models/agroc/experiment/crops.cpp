#include <fmt/core.h>

#include <algorithm>

#include "host/models/agroc/experiment/sections.hpp"

namespace manyleaf::agroc {
namespace {

Points read_curve(const Setting& list, const Key& key) {
  const auto is_pair = [](const Setting& item) { return item.items().size() == 2; };
  if (list.items().empty() || list.items().size() > max_curve_points || !std::ranges::all_of(list.items(), is_pair)) {
    list.fail(fmt::format("it must be a list of 1 to {} points, as in [[0, 1], [2, 0.5]].", max_curve_points));
  }
  Points points;
  for (const Setting& item : list.items()) {
    const double x = item.items()[0].number();
    if (!points.empty() && x <= points.back()[0]) {
      item.fail(fmt::format("{:g} follows {:g}, but the points must be in rising order.", x, points.back()[0]));
    }
    points.push_back({x, read_number(item.items()[1], key.name, key.range, key.unit)});
  }
  return points;
}

void read_crop_values(const Setting& table, CropInputs& crop) {
  Words own_keys{"preset", "perennial"};
  for (const auto& [key, points] : curves_of(crop)) {
    own_keys.emplace_back(key.name);
    if (const Setting* given = table.find(key.name)) points = read_curve(*given, key);
  }
  read_keys(table, joined({keys_of(crop), sward_keys(crop)}), {own_keys});
  if (const Setting* perennial = table.find("perennial")) crop.perennial = perennial->flag();
  if (!crop.perennial) refuse_idle_keys(table, sward_keys(crop), "perennial = true");
}

}  // namespace

std::vector<CropInputs> read_crops(const Setting& section) {
  std::vector<CropInputs> crops;
  for (const Setting& table : section.entries()) {
    const std::string& name = table.key();
    if (!table.is<Setting::Table>()) table.fail("each crop has a table under its name, as in [crops.wheat].");
    if (name.empty() || name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos) {
      table.fail("a crop's name begins its parameters' names, so it must be of small letters, digits and underscores.");
    }
    CropInputs& crop = crops.emplace_back(CropInputs{name});
    read_crop_values(preset_of(table, "crop"), crop);
    read_crop_values(table, crop);
  }
  return crops;
}

std::size_t crop_named(const Setting& table, const std::vector<CropInputs>& crops) {
  if (crops.empty()) table.fail(R"(there is no crop. Add one, as [crops.wheat] with preset = "winter_wheat".)");
  if (crops.size() == 1 && table.find("crop") == nullptr) return 0;
  Words names(crops.size());
  std::ranges::transform(crops, names.begin(), &CropInputs::name);
  return table.at("crop").choice(names);
}

}  // namespace manyleaf::agroc
