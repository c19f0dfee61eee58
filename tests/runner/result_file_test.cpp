#include "host/results/result_file.hpp"

#include <gmock/gmock.h>

#include "tests/runner/toy.hpp"
#include "tests/support/files.hpp"

namespace manyleaf::testing {
namespace {

using netcdf::File;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsNan;
using ::testing::ThrowsMessage;

/// 150 members with rates from -1 + 1e-9, so that the first fails.
void write_toy_result(const std::filesystem::path& path, std::size_t batch, bool doubles = false) {
  const ToySimulation simulation;
  ToyBackend backend(batch);
  const auto design = counting_design(simulation, 150, -1 + 1e-9);
  const KeptOutputs kept{.daily = {0, 1}, .annual = {0}, .quantiles = {0}, .daily_doubles = doubles};
  File file(path, File::Mode::create);
  ResultWriter writer(
      file, simulation, 150, design->varied(), kept,
      {.model = "toy", .seed = 1LL << 40, .carried = {{"a b/c.txt", std::string("x\0\x81", 3)}, {"d"}}});
  DailyQuantiles quantiles(kept.quantiles, 730, *design);
  run_at_site(simulation, *design, backend, {&writer, &quantiles});
  writer.finish(quantiles, 1);
  EXPECT_FALSE(std::filesystem::exists(path));
  file.finish();
}

TEST(ResultFile, HoldsEachValueInItsPlaceWhateverTheBatchSize) {
  for (const std::size_t batch : {13, 64, 1000}) {
    const Scratch folder;
    write_toy_result(folder / "out.nc", batch);
    const File file(folder / "out.nc", File::Mode::read);
    const auto daily = file.find("growth")->read<double>();
    const auto annual = file.find("growth_annual")->read<double>();
    ASSERT_EQ(daily.size(), 730 * 150);
    for (std::size_t member = 1; member < 150; ++member) {
      for (const std::size_t day : {1, 364, 365, 729}) ASSERT_EQ(daily[day * 150 + member], member - 1 + day);
      ASSERT_NEAR(annual[150 + member], 365.0 * (member - 1 + 547), 1e-6);
    }
  }
}

TEST(ResultFile, AFailedMemberHasItsStatusAndFillValues) {
  const Scratch folder;
  write_toy_result(folder / "out.nc", 64);
  const File file(folder / "out.nc", File::Mode::read);
  EXPECT_THAT(file.find("status")->read<int>({{0}, {2}}), ElementsAre(1, 0));
  EXPECT_EQ(file.find("status")->text("flag_meanings"), "success shrinking");
  EXPECT_THAT(file.find("growth")->numbers("_FillValue"), ElementsAre(IsNan()));
  EXPECT_THAT(file.find("growth")->read<float>({{5, 0}, {1, 2}}), ElementsAre(IsNan(), 5));
}

TEST(ResultFile, SaysItsCalendarUnitsAndVersion) {
  const Scratch folder;
  write_toy_result(folder / "out.nc", 64);
  const File file(folder / "out.nc", File::Mode::read);
  EXPECT_EQ(file.find("time")->text("units"), "days since 2001-01-01 00:00:00");
  EXPECT_EQ(file.find("time")->text("calendar"), "noleap");
  EXPECT_THAT(file.find("year")->read<int>(), ElementsAre(2001, 2002));
  EXPECT_EQ(file.find("growth_annual")->text("units"), "g m-2 yr-1");
  EXPECT_THAT(file.attributes().numbers("format_version"), ElementsAre(1));
  EXPECT_THAT(file.attributes().numbers("seed"), ElementsAre(0x1p40));
}

TEST(ResultFile, KeepsDailyDoublesOnRequest) {
  const Scratch folder;
  write_toy_result(folder / "out.nc", 64, true);
  const File file(folder / "out.nc", File::Mode::read);
  EXPECT_NEAR(file.find("growth")->read<double>({{1, 1}, {1, 1}}).front(), 1 + 1e-9, 1e-14);
}

TEST(ResultFile, GivesBackAMemberWhoseParameterSharesAnOutputsName) {
  const Scratch folder;
  write_toy_result(folder / "out.nc", 64);
  const StoredMember stored = read_member(folder / "out.nc", 0);
  EXPECT_EQ(stored.status, "shrinking");
  EXPECT_THAT(stored.names, ElementsAre("rate"));
  EXPECT_THAT(stored.values, ElementsAre(-1 + 1e-9));
  EXPECT_THAT(stored.carried,
              ElementsAre(::testing::FieldsAre("a b/c.txt", std::string("x\0\x81", 3)), ::testing::FieldsAre("d", "")));
  EXPECT_THAT([&] { read_member(folder / "out.nc", 150); }, ThrowsMessage<InputError>(HasSubstr("from 0 to 149")));
}

TEST(ResultFile, OneOfANewerFormatIsRefused) {
  const Scratch folder;
  File file(folder / "new.nc", File::Mode::create);
  file.attributes().set("format_version", result_format_version + 1);
  file.attributes().set("manyleaf_version", "99");
  file.finish();
  EXPECT_THAT([&] { read_member(folder / "new.nc", 0); }, ThrowsMessage<InputError>(HasSubstr("newer manyleaf")));
}

TEST(ResultFile, ACarriedFileCannotLeaveItsFolder) {
  for (const char* name : {"../up.txt", "/root.txt"}) {
    const Scratch folder;
    const File file(folder / "out.nc", File::Mode::create);
    write_carried(file, {{name, "text"}});
    EXPECT_THROW(read_carried(file), InputError);
  }
}

TEST(ResultFile, ChecksumsAreThoseOfCksum) {
  EXPECT_EQ(checksum_line("digits", "123456789"), "930766865 9 digits\n");
}

TEST(Netcdf, AnUnfinishedFileLeavesTheOldOneAndNothingElse) {
  const Scratch folder;
  folder.write("out.nc", "old");
  File(folder / "out.nc", File::Mode::create).add_dimension("x", 3);
  EXPECT_EQ(contents(folder / "out.nc"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Netcdf, AFileOfAnotherKindIsAnInputErrorThatNamesIt) {
  const Scratch folder;
  const auto path = folder.write("notes.nc", "plain text, and long enough to be looked at");
  EXPECT_THAT([&] { File(path, File::Mode::read).variables(); }, ThrowsMessage<InputError>(HasSubstr("notes.nc")));
}

}  // namespace
}  // namespace manyleaf::testing
