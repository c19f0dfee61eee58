// What `bench` reports and refuses. No test depends on a speed.

#include "tests/cli/fixture.hpp"

namespace manyleaf::testing {
namespace {

class Benching : public Commands {
 protected:
  /// Writes a shell script that stands in for the original.
  void stand_in(const std::string& script) const {
    folder.write("muso", "#!/bin/sh\n" + script + "\n");
    std::filesystem::permissions(folder / "muso", std::filesystem::perms::owner_all);
  }
};

TEST_F(Benching, TheTableHasARowForEachBackEndThreadCountAndSize) {
  const std::string table = finish("bench e.toml --backend simd-baseline --threads 1,2 --members 3,20").out;
  EXPECT_THAT(table, ::testing::ContainsRegex("\nreference +scalar, 1 thread +8 +[0-9]+ +1.00"));
  for (const std::string row : {"1 thread +3", "1 thread +20", "2 threads +3", "2 threads +20"}) {
    EXPECT_THAT(table, ::testing::ContainsRegex("\nsimd-baseline +128-bit vectors, " + row + " +[0-9]+ "));
  }
}

TEST_F(Benching, JsonParsesAndItsRatiosAreThoseOfItsSpeeds) {
  folder.write("e.toml", "title = \"a \\\"meadow\\\"\\\\\\n\"\n" + contents(folder / "e.toml"));
  stand_in("exec '" MANYLEAF_PROGRAM "' muso \"$1\"");
  folder.write("out.json", finish("bench e.toml --backend simd --members 4 --threads 1 --repeats 2 --json "
                                  "--original muso --original-members 2")
                               .out);
  const std::string check = R"(import json
found = json.load(open("out.json"))
reference, simd = found["cases"]
speed = "member_years_per_second"
assert found["title"] == 'a "meadow"\\\n' and simd["members"] == 4 and found["original"]["members"] == 2
assert abs(simd["over_reference"] * reference[speed] / simd[speed] - 1) < 1e-3
assert abs(simd["over_original"] * found["original"][speed] / simd[speed] - 1) < 1e-3)";
  const Outcome parsed = Process(folder.path(), {"python3", "-c", check}).wait();
  EXPECT_EQ(parsed.status, 0) << parsed.err << contents(folder / "out.json");
}

TEST_F(Benching, BadRequestsAreRefused) {
  refuse("bench e.toml --members 0", "--members 0");
  refuse("bench e.toml --backend smid", "'simd'");
  refuse("bench e.toml --original nowhere", "'nowhere' is not a program");
  finish("init other.toml --example fbm");
  refuse("bench other.toml --original nowhere", "the model fbm has no original program");
  stand_in("exit 1");
  refuse("bench e.toml --original muso", "finished no member");
}

}  // namespace
}  // namespace manyleaf::testing
