#include "python/bindings/conversions.hpp"

#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "host/formats/text.hpp"

namespace manyleaf::python {
namespace {

template <class Number>
py::object array_of(std::vector<Number>& values, const std::vector<std::size_t>& shape) {
  auto held = std::make_unique<std::vector<Number>>(std::move(values));
  const py::capsule owner(held.get(), [](void* all) { delete static_cast<std::vector<Number>*>(all); });
  return py::array_t<Number>(shape, held.release()->data(), owner);
}

py::object array_of(std::vector<std::string>& labels, const std::vector<std::size_t>& /*shape*/) {
  py::list texts;
  for (const std::string& label : labels) texts.append(text_of(label));
  return py::module_::import("numpy").attr("array")(texts);
}

py::object attribute_of(std::string& text) {
  return text_of(text);
}

template <class Number>
py::object attribute_of(std::vector<Number>& numbers) {
  return numbers.size() == 1 ? py::cast(numbers.front()) : array_of(numbers, {numbers.size()});
}

py::dict dict_of(std::map<std::string, Dataset::Attribute>& attributes) {
  py::dict all;
  for (auto& [name, value] : attributes) {
    all[text_of(name)] = std::visit([](auto& held) { return attribute_of(held); }, value);
  }
  return all;
}

class Keywords {
 public:
  explicit Keywords(const py::dict& given) : given_(given) {}

  template <class Value>
  void take(const char* name, Value& value) {
    known_.emplace_back(name);
    if (!given_.contains(name) || given_[name].is_none()) return;
    try {
      convert(given_[name], value);
    } catch (const py::cast_error&) {
      throw py::type_error(name + std::string(" cannot be ") + std::string(py::repr(given_[name])) + ".");
    }
  }

  void take(AnalysisOverrides& overrides) {
    take("backend", overrides.backend);
    take("method", overrides.method);
    take("threads", overrides.threads);
    take("seed", overrides.seed);
    take("members", overrides.members);
    take("vary", overrides.vary);
    take("shared_spinup", overrides.shared_spinup);
  }

  void refuse_others() const {
    for (const auto& [key, value] : given_) {
      const std::string name = py::str(key);
      if (std::ranges::count(known_, name) > 0) continue;
      throw py::type_error("there is no option " + quote(name) + "." + suggestion(name, known_) + " There are " +
                           listed(known_) + ".");
    }
  }

 private:
  template <class Value>
  static void convert(const py::object& given, Value& value) {
    value = given.cast<Value>();
  }

  /// Outputs are names or codes, in a sequence or with commas between them as on the command line.
  static void convert(const py::object& given, std::optional<std::vector<std::string>>& names) {
    const py::object items = py::isinstance<py::iterable>(given) && !py::isinstance<py::str>(given)
                                 ? given
                                 : py::object(py::str(given).attr("split")(","));
    names.emplace();
    for (const py::handle item : items) names->emplace_back(py::str(item));
  }

  const py::dict& given_;
  std::vector<std::string> known_;
};

}  // namespace

py::str text_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::tuple parts_of(Dataset dataset) {
  py::dict variables;
  for (Dataset::Variable& variable : dataset.variables) {
    const py::object values = std::visit([&](auto& held) { return array_of(held, variable.shape); }, variable.values);
    variables[text_of(variable.name)] = py::make_tuple(variable.dimensions, values, dict_of(variable.attributes));
  }
  return py::make_tuple(variables, dict_of(dataset.attributes));
}

ParameterSets sets_of(std::vector<std::string> names, const Matrix& values) {
  return {std::move(names), {values.data(), values.data() + values.size()}};
}

Overrides overrides_of(const py::dict& keywords) {
  Overrides overrides;
  Keywords given(keywords);
  given.take("backend", overrides.backend);
  given.take("threads", overrides.threads);
  given.take("vary", overrides.vary);
  given.take("design", overrides.design);
  given.take("members", overrides.members);
  given.take("seed", overrides.seed);
  given.take("hourly", overrides.hourly);
  given.take("daily", overrides.daily);
  given.take("monthly", overrides.monthly);
  given.take("annual", overrides.annual);
  given.take("quantiles", overrides.quantiles);
  given.take("spinup", overrides.spinup);
  given.take("peak_lai", overrides.peak_lai);
  given.take("save_state", overrides.save_state);
  given.take("start_from", overrides.start_from);
  given.take("until", overrides.until);
  given.take("equilibrium", overrides.equilibrium);
  given.take("resume", overrides.resume);
  given.refuse_others();
  return overrides;
}

SensitivityOptions sensitivity_options_of(const py::dict& keywords) {
  SensitivityOptions options;
  Keywords given(keywords);
  given.take(options.overrides);
  given.take("outputs", options.outputs);
  given.take("resume", options.resume);
  given.refuse_others();
  return options;
}

CalibrationOptions calibration_options_of(const py::dict& keywords) {
  CalibrationOptions options;
  Keywords given(keywords);
  given.take(options.overrides);
  given.take("resume", options.resume);
  given.take("best", options.best);
  given.take("per_place", options.per_place);
  given.refuse_others();
  return options;
}

}  // namespace manyleaf::python
