#include "host/results/dataset.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/formats/text.hpp"
#include "host/results/result_file.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

std::map<std::string, Dataset::Attribute> attributes_of(const netcdf::Attributes& owner) {
  std::map<std::string, Dataset::Attribute> all;
  for (const std::string& name : owner.names()) {
    if (auto text = owner.text(name)) {
      all[name] = std::move(*text);
    } else if (auto integers = owner.integers(name); !integers.empty()) {
      all[name] = std::move(integers);
    } else {
      all[name] = owner.numbers(name);
    }
  }
  return all;
}

Dataset::Variable load_variable(const netcdf::Variable& stored) {
  Dataset::Variable variable{.name = stored.name(), .attributes = attributes_of(stored)};
  for (const auto& [name, length] : stored.dimensions()) {
    variable.dimensions.push_back(name);
    variable.shape.push_back(length);
  }
  const netcdf::StoredType type = stored.stored_type();
  if (type.bytes == 0) {
    variable.values = stored.read_labels();
  } else if (type.bytes > sizeof(float)) {
    variable.values = stored.read<double>();
  } else if (type.whole) {
    variable.values = stored.read<std::int32_t>();
  } else {
    variable.values = stored.read<float>();
  }
  return variable;
}

}  // namespace

std::vector<double> Dataset::Variable::numbers() const {
  return std::visit(
      [&]<class Value>(const std::vector<Value>& held) -> std::vector<double> {
        if constexpr (std::is_arithmetic_v<Value>) return {held.begin(), held.end()};
        throw InputError(fmt::format("the variable '{}' holds text, and no numbers.", name));
      },
      values);
}

const Dataset::Variable& Dataset::at(std::string_view name) const {
  std::vector<std::string> names;
  for (const Variable& variable : variables) {
    if (variable.name == name) return variable;
    names.push_back(variable.name);
  }
  throw InputError(fmt::format("the result has no variable {}.{}", quote(name), suggestion(name, names)));
}

Dataset dataset_of(const netcdf::File& file) {
  Dataset dataset{.attributes = attributes_of(file.attributes())};
  for (const netcdf::Variable& variable : file.variables()) {
    if (variable.name() != carried_variable) dataset.variables.push_back(load_variable(variable));
  }
  return dataset;
}

Dataset read_result(const std::filesystem::path& path) {
  const netcdf::File file(path, netcdf::File::Mode::read);
  require_result(file);
  return dataset_of(file);
}

}  // namespace manyleaf
