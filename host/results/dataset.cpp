#include "host/results/dataset.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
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

/// Whole numbers become 32 bits wide where they fit, as CF wants those that describe such a variable.
void write_attributes(const std::map<std::string, Dataset::Attribute>& attributes, const netcdf::Attributes& owner) {
  for (const auto& [name, value] : attributes) {
    const auto* whole = std::get_if<std::vector<std::int64_t>>(&value);
    if (whole != nullptr && std::ranges::all_of(*whole, std::in_range<std::int32_t, std::int64_t>)) {
      owner.set(name, std::vector<std::int32_t>(whole->begin(), whole->end()));
    } else if (!name.starts_with('_') || name == "_FillValue") {
      std::visit([&, &key = name](const auto& held) { owner.set(key, held); }, value);
    }
  }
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
  throw InputError(fmt::format("there is no variable {}.{}", quote(name), suggestion(name, names)));
}

void write_dataset(const Dataset& dataset, const netcdf::File& file) {
  write_attributes(dataset.attributes, file.attributes());
  std::set<std::string> dimensions;
  for (const Dataset::Variable& variable : dataset.variables) {
    for (std::size_t axis = 0; axis < variable.shape.size(); ++axis) {
      const std::string& name = variable.dimensions[axis];
      if (dimensions.insert(name).second) file.add_dimension(name, variable.shape[axis]);
    }
    const bool whole = std::holds_alternative<std::vector<std::int32_t>>(variable.values);
    constexpr std::size_t chunk_length = 64;
    const auto stored = file.add_variable(
        variable.name, whole ? netcdf::Type::int32 : netcdf::Type::float64, variable.dimensions,
        {.chunk = std::vector(variable.shape.size(), chunk_length), .compressed = !variable.shape.empty()});
    write_attributes(variable.attributes, stored);
    stored.write(variable.numbers());
  }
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
