#include "host/models/muso/inputs/tables.hpp"

#include <algorithm>
#include <iterator>

namespace manyleaf::muso {

Keys flatten(Layout layout) {
  Keys keys;
  for (Section& section : layout) std::ranges::move(section.keys, std::back_inserter(keys));
  return keys;
}

bool same_values(const Keys& one, const Keys& other) {
  return std::ranges::equal(one, other, [](const Key& left, const Key& right) {
    return std::ranges::equal(left.values, right.values, {}, &Slot::number, &Slot::number);
  });
}

}  // namespace manyleaf::muso
