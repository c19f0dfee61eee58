#include "host/design/design.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "manyleaf/error.hpp"

namespace manyleaf {

Design::Design(std::string name, std::size_t size, std::vector<std::size_t> varied, std::vector<std::string> remarks)
    : name_(std::move(name)), size_(size), varied_(std::move(varied)), remarks_(std::move(remarks)) {
  if (size == 0 || size > limits::members) {
    throw InputError(fmt::format("the design has {} members, and must have from 1 to {}.", size, limits::members));
  }
}

Samples Design::members(std::size_t first, std::size_t count) const {
  if (first > size() || count > size() - first) throw std::out_of_range("members past the end of the design");
  const std::size_t width = varied().size();
  Samples result{.count = count, .varied = varied(), .values = std::vector<double>(count * width)};
  for (std::size_t member = 0; member < count; ++member) {
    fill(first + member, std::span(result.values).subspan(member * width, width));
  }
  return result;
}

}  // namespace manyleaf
