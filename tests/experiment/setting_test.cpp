#include "host/formats/setting.hpp"

#include "tests/support/errors.hpp"

namespace manyleaf::testing {
namespace {

Setting toml(std::string_view text) {
  return parse_toml({"e.toml", text});
}

TEST(Setting, EntriesKeepTheOrderOfTheFile) {
  const Setting table = toml("zebra = 1\nant = 2\n[moth]\n");
  Words keys;
  for (const Setting& entry : table.entries()) keys.push_back(entry.key());
  EXPECT_THAT(keys, ::testing::ElementsAre("zebra", "ant", "moth"));
}

TEST(Setting, WhatIsWrittenReadsBackTheSame) {
  const std::string text = R"(name = "a \"b\" \\ \u000a é"
events = [{ date = 2001-02-03, on = true }]

["odd key"]
values = [0.1, 1e-300, -7]
)";
  EXPECT_EQ(to_toml(toml(text)), text);
}

TEST(Setting, AWrongKindOfValueIsNamedWithItsLine) {
  const Setting table = toml("[a]\ncount = 2.5\nword = 3\nlevel = nan\n");
  const Setting& a = table.at("a");
  EXPECT_THAT([&] { a.at("count").integer(1, 9); }, is_refused_with("e.toml:2: a.count", "2.5", "from 1 to 9"));
  EXPECT_THAT([&] { a.at("word").text(); }, is_refused_with("e.toml:3", "quotes"));
  EXPECT_THAT([&] { a.at("level").number(); }, is_refused_with("e.toml:4", "a number"));
  EXPECT_THAT([&] { a.at("other"); }, is_refused_with("e.toml:1", "'other' is missing"));
}

TEST(Setting, AWholeNumberMayHaveAnExponent) {
  EXPECT_EQ(toml("members = 1e4").at("members").integer(1, 100'000), 10'000);
}

TEST(Setting, BrokenTomlIsQuotedWithItsLine) {
  EXPECT_THAT([] { toml("a = 1\nmodel = muso\n"); }, is_refused_with("e.toml:2", "model = muso"));
}

TEST(Setting, AFileAsWindowsSavesItReadsTheSame) {
  EXPECT_EQ(to_toml(toml("\xef\xbb\xbfx = 1\r\n[y]\r\nz = 2")), "x = 1\n\n[y]\nz = 2\n");
}

}  // namespace
}  // namespace manyleaf::testing
