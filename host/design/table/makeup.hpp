#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "host/base/words.hpp"
#include "host/design/table/keys.hpp"

namespace manyleaf {

/// The values of an experiment's plants and soils. A saved state keeps them, so that a run with others can be warned.
class Makeup {
 public:
  /// `part` is a word such as "plant" or "soil". `owner` tells several of a part apart, as in "setup_2"; it may be
  /// empty.
  void add(const std::string& part, const Keys& keys, const std::string& owner = "");

  /// A line for each value.
  std::string text() const;
  /// Words such as "another soil: sand_1 was 40 and is 70", for each part that differs from that text. Values of the
  /// `ignored` names do not count, and nor do those that only one side has.
  Words differences(std::string_view earlier, std::span<const std::string> ignored) const;

 private:
  std::map<std::string, std::map<std::string, double>> parts_;
};

}  // namespace manyleaf
