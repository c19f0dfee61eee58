#include "tests/muso/site.hpp"

#include <algorithm>
#include <random>

#include "host/runner/agreement.hpp"

namespace manyleaf::testing {

Columns draw(const Ranges& ranges, std::size_t count, unsigned seed) {
  std::mt19937 bits(seed);
  Columns columns;
  for (const auto& [name, range] : ranges) {
    for (std::size_t member = 0; member < count; ++member) {
      columns[name].push_back(range.first + (range.second - range.first) * 0x1p-32 * static_cast<double>(bits()));
    }
  }
  return columns;
}

std::string fixture(const std::string& name) {
  return contents(std::filesystem::path(MANYLEAF_SOURCE_DIR) / "tests" / "muso" / name);
}

std::string young_landscape() {
  return edited(fixture("landscape.toml"), "years = 50", "years = 5");
}

std::vector<std::string> cpu_backends() {
  std::vector<std::string> names;
  for (const BackendInfo& backend : list_backends()) {
    if (backend.present && backend.name != "cuda") names.push_back(backend.name);
  }
  return names;
}

Site::Site(const std::string& toml) {
  const Scratch folder;
  experiment_ = load_experiment(std::vector{folder.write("e.toml", toml)}, {}, [](const std::string& /*note*/) {});
}

Members Site::members(const Columns& columns) const {
  Members members({.count = columns.begin()->second.size()});
  for (const auto& [name, values] : columns) members.varied.push_back(simulation().parameters().index_of(name));
  for (std::size_t member = 0; member < members.count; ++member) {
    for (const auto& [name, values] : columns) members.values.push_back(values.at(member));
  }
  return members;
}

std::vector<Series> Site::series(const Words& outputs, Period period) const {
  std::vector<Series> wanted;
  for (const std::size_t output : find_outputs(simulation(), outputs)) wanted.push_back({output, period});
  return wanted;
}

Results Site::run(const Members& members, const std::vector<Series>& wanted, const BackendChoice& backend) const {
  return simulation().run(members, wanted, *make_backend(backend));
}

std::vector<double> Site::days(const std::string& output) const {
  const Results results = run({}, series({output}));
  EXPECT_EQ(results.status[0], 0);
  return results.values;
}

std::vector<Agreement> Site::agreements(const Members& members) const {
  const Trial trial(simulation(), members, series(main_outputs), *make_backend({"reference", 1}));
  std::vector<Agreement> found;
  for (const std::string& name : cpu_backends()) {
    if (name != "reference") trial.compare(*make_backend({name, 1}), found.emplace_back(Agreement{.backend = name}));
  }
  return found;
}

void Site::expect_each_as_alone(const Members& members) const {
  const auto wanted = series(main_outputs);
  const Results together = run(members, wanted);
  for (std::size_t member = 0; member < members.count; ++member) {
    const auto own = members.of(member);
    const Results alone = run(Samples{.varied = members.varied, .values = {own.begin(), own.end()}}, wanted);
    EXPECT_EQ(together.status[member], 0) << "member " << member;
    EXPECT_TRUE(std::ranges::equal(alone.values, std::span(together.of(member, 0).data(), alone.values.size())))
        << "member " << member;
  }
}

}  // namespace manyleaf::testing
