#include "host/design/table/variation.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <stdexcept>

namespace manyleaf {

Bindings::Address::Address(const double* value, std::span<const Bytes> memory) {
  const auto* byte = reinterpret_cast<const std::byte*>(value);
  const auto found = std::ranges::find_if(memory, [&](Bytes bytes) {
    return std::less_equal<const std::byte*>{}(bytes.data(), byte) &&
           std::less<const std::byte*>{}(byte, bytes.data() + bytes.size());
  });
  if (found == memory.end()) throw std::logic_error("a table points outside its set-up");
  stretch = found - memory.begin();
  offset = byte - found->data();
}

double& Bindings::Address::in(std::span<const Bytes> memory) const {
  return *reinterpret_cast<double*>(memory[stretch].data() + offset);
}

Bindings::Test::Test(const Condition& condition, std::span<const Bytes> memory)
    : relation(condition.relation), bound(condition.bound) {
  for (const auto& [value, weight] : condition.terms) terms.emplace_back(Address(value, memory), weight);
}

bool Bindings::Test::holds(std::span<const Bytes> memory) const {
  double sum = 0;
  for (const auto& [address, weight] : terms) sum += weight * address.in(memory);
  return stands(sum, relation, bound);
}

Bindings::Bindings(const Controls& controls, const Constraints& constraints, std::span<const Bytes> memory,
                   std::span<const std::string> names) {
  std::set<const double*> touched;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const auto control =
        std::ranges::find_if(controls, [&](const Control& c) { return c.parameter.name == names[index]; });
    if (control == controls.end()) continue;
    Setter& setter = setters_.emplace_back(Setter{index, control->range, control->effect, {}});
    for (const double* target : control->targets) {
      setter.targets.emplace_back(target, memory);
      if (touched.insert(target).second && control->effect == Control::Effect::shifts) {
        unshifted_.emplace_back(setter.targets.back(), *target);
      }
    }
  }
  std::ranges::stable_sort(setters_, {}, &Setter::effect);

  const auto is_touched = [&](const Condition& condition) {
    return std::ranges::any_of(condition.terms, [&](const auto& term) { return touched.contains(term.value); });
  };
  for (const Constraint& constraint : constraints) {
    if (constraint.when && is_touched(*constraint.when)) {
      checks_.push_back({{constraint.must, memory}, Test(*constraint.when, memory)});
    } else if (constraint.binds() && is_touched(constraint.must)) {
      checks_.push_back({{constraint.must, memory}, std::nullopt});
    }
  }
}

bool Bindings::apply(std::span<const double> values, std::span<const Bytes> memory) const {
  for (const auto& [address, day] : unshifted_) address.in(memory) = day;
  for (const Setter& setter : setters_) {
    const double value = values[setter.value];
    if (!setter.range.allows(value)) return false;
    const bool shifts = setter.effect == Control::Effect::shifts;
    for (const Address& target : setter.targets) target.in(memory) = shifts ? target.in(memory) + value : value;
  }
  return std::ranges::all_of(checks_, [&](const Check& check) {
    return (check.when && !check.when->holds(memory)) || check.must.holds(memory);
  });
}

}  // namespace manyleaf
