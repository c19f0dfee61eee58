#include <chrono>
#include <csignal>
#include <random>
#include <thread>

#include "tests/cli/grid_fixture.hpp"

namespace manyleaf::testing {
namespace {

using ::testing::AllOf;
using ::testing::Not;

class LongRuns : public GridCommands {
 protected:
  /// Starts a run that writes out.nc, and signals it some time after its checkpoint has grown past `bytes`.
  Outcome interrupt(const std::string& arguments, int signal, std::uintmax_t bytes, int milliseconds = 0) const {
    const Process process(folder.path(), command_line(arguments + " --threads 1 -o out.nc"));
    const auto has_grown = [&] {
      std::error_code absent;
      return std::filesystem::file_size(folder / "out.nc.checkpoint", absent) > bytes && !absent;
    };
    for (int tries = 0; tries < 30'000 && !has_grown(); ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
    kill(process.id(), signal);
    return process.wait();
  }

  /// Leaves the checkpoint of a few batches, the last of which a full disk has cut short.
  void fill_the_disk() const {
    const std::string script = "ulimit -f 2000; exec \"$0\" " + site_run + " --threads 1 -o out.nc";
    const Outcome outcome = Process(folder.path(), {"sh", "-c", script, MANYLEAF_PROGRAM}).wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("cannot write"), HasSubstr("Add --resume")));
  }

  /// Status 127 if there is no mpirun, and 2 if the program was built without MPI.
  Outcome run_ranks(int ranks, const std::string& arguments) const {
    std::vector<std::string> words{
        "mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "pml", "ob1",
        "-n",     std::to_string(ranks)};
    std::ranges::copy(command_line(arguments), std::back_inserter(words));
    return Process(folder.path(), words).wait();
  }
  static bool lacks_mpi(const Outcome& outcome) {
    return outcome.status == 127 || outcome.err.find("without MPI") != std::string::npos;
  }

  void SetUp() override {
    folder.write("y.toml", meadow + "run.batch_members = 16\nvary.leaf_cn = [20, 30]\n");
    folder.write("v.toml", on_grid("'w.nc'", "[vary]\nleaf_cn = [20, 30]\n[run]\nbatch_members = 16\n"));
  }

  /// A twin experiment on the grid, which both analyses take.
  void write_twin() const {
    folder.write("t.toml", contents(folder / "v.toml") +
                               "[[observations]]\noutput = 'gpp'\ncompare_by = 8\nerror.sd = 0.1\n"
                               "[calibration]\nbatch = 32\ntruth.leaf_cn = 24\n");
  }

  const std::string site_run = "run y.toml --members 200";
};

TEST_F(LongRuns, ARunKilledAtARandomMomentAndResumedEqualsAnUnbrokenOne) {
  std::mt19937 random(::testing::UnitTest::GetInstance()->random_seed());
  for (const std::string& run : {site_run + " --daily gpp", std::string("run v.toml --members 20 --daily lai")}) {
    finish(run + " --save-state whole_state.nc -o whole.nc");
    const auto before = snapshot().size();
    interrupt(run + " --save-state state.nc", SIGKILL, 0, static_cast<int>(random() % 100));
    finish(run + " --save-state state.nc --resume -o out.nc");
    expect_same_values("whole.nc", "out.nc");
    expect_same_values("whole_state.nc", "state.nc");
    std::filesystem::remove(folder / "out.nc");
    std::filesystem::remove(folder / "state.nc");
    EXPECT_EQ(snapshot().size(), before) << "a checkpoint or a part is left";
  }
}

TEST_F(LongRuns, AfterSigtermOrAFullDiskTheFinishedBatchesAreNotRunAgain) {
  finish(site_run + " -o whole.nc");
  const Outcome outcome = interrupt(site_run, SIGTERM, 300'000);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("of 200 members are kept in out.nc.checkpoint"));
  EXPECT_THAT(finish(site_run + " --resume -o out.nc").err, HasSubstr("members from out.nc.checkpoint"));
  expect_same_values("whole.nc", "out.nc");

  fill_the_disk();
  EXPECT_THAT(finish(site_run + " --resume -o out.nc").err, HasSubstr("members from out.nc.checkpoint"));
  expect_same_values("whole.nc", "out.nc");
}

TEST_F(LongRuns, ADamagedBatchIsRunAgain) {
  finish(site_run + " -o whole.nc");
  fill_the_disk();
  std::string bytes = contents(folder / "out.nc.checkpoint");
  bytes[400'000] ^= 1;
  folder.write("out.nc.checkpoint", bytes);
  EXPECT_THAT(finish(site_run + " --resume -o out.nc").err, HasSubstr("Took 16 members"));
  expect_same_values("whole.nc", "out.nc");
}

TEST_F(LongRuns, ACheckpointOfAnotherExperimentIsRefused) {
  folder.write("co2.txt", "2001 370\n2002 372\n");
  const std::string text = edited(contents(folder / "y.toml"), "co2 = 400", "co2 = 'co2.txt'");
  folder.write("y.toml", text);
  fill_the_disk();
  refuse(site_run + " --seed 2 --resume -o out.nc", "the settings or flags differ");
  folder.write("co2.txt", "2001 370\n2002 373\n");
  refuse(site_run + " --resume -o out.nc", "an input file differs");
  folder.write("co2.txt", "2001 370\n2002 372\n");
  const std::string checkpoint = contents(folder / "out.nc.checkpoint");
  folder.write("out.nc.checkpoint", edited(checkpoint, "format 1", "format 2"));
  refuse(site_run + " --resume -o out.nc", "has a format");
  folder.write("out.nc.checkpoint", "my notes");
  refuse(site_run + " --resume -o out.nc", "is not a checkpoint");

  folder.write("out.nc.checkpoint", checkpoint);
  folder.write("y.toml", "# A comment changes nothing.\n" + text);
  EXPECT_THAT(finish(site_run + " --resume -o out.nc").err, HasSubstr("Took"));
  EXPECT_THAT(finish("run y.toml --members 2 --resume -o out.nc").err, HasSubstr("There is no out.nc.checkpoint"));
}

TEST_F(LongRuns, ACheckpointOfAnotherVersionIsTakenUpWithAWarning) {
  finish(site_run + " -o whole.nc");
  fill_the_disk();
  const std::string checkpoint = contents(folder / "out.nc.checkpoint");
  folder.write("out.nc.checkpoint", edited(checkpoint, "version " MANYLEAF_VERSION, "version 0.0.12"));
  EXPECT_THAT(finish(site_run + " --resume -o out.nc").err,
              ::testing::AllOf(HasSubstr("begun by manyleaf 0.0.12"), HasSubstr("Took")));
  EXPECT_EQ(values("out.nc", "gpp_annual"), values("whole.nc", "gpp_annual"));
}

TEST_F(LongRuns, AScenarioFromASavedStateEqualsOneThatSpinsUp) {
  finish("run v.toml --members 3 --save-state state.nc -o base.nc");
  finish("run v.toml --members 3 -o plain.nc");
  expect_same_values("plain.nc", "base.nc");

  // Its cells are a part of the state's, in another order.
  folder.write(
      "warm.toml",
      on_grid("'w.nc'",
              "longitude = [11, 13]\ntile_cells = 2\n[vary]\nleaf_cn = [20, 30]\n[climate]\ntmax_offset = 3\n"));
  finish("run warm.toml --members 3 -o plain.nc");
  finish("run warm.toml --members 3 --start-from state.nc -o warm.nc");
  expect_same_values("plain.nc", "warm.nc");
  EXPECT_THAT(finish("run warm.toml --members 3 --start-from state.nc --dry-run").out, HasSubstr("years each  1\n"));
}

TEST_F(LongRuns, OneMembersStateStartsASweepOfScenarios) {
  folder.write("one.toml", meadow);
  folder.write("sweep.toml", meadow + "design.method = 'sweep'\nvary.precipitation_factor.values = [0.5, 1, 2]\n");
  finish("run one.toml --save-state state.nc -o one.nc");
  finish("run sweep.toml -o plain.nc");
  finish("run sweep.toml --start-from state.nc -o started.nc");
  EXPECT_EQ(values("started.nc", "gpp_annual"), values("plain.nc", "gpp_annual"));
}

TEST_F(LongRuns, AStateOfAnotherEnsembleIsRefused) {
  folder.write("box.toml", edited(contents(folder / "v.toml"), "[grid]", "[grid]\nlatitude = [44, 45]"));
  finish("run box.toml --members 3 --save-state state.nc -o base.nc");
  refuse("run box.toml --members 3 --seed 2 --start-from state.nc -o out.nc", "has leaf_cn = ");
  refuse("run box.toml --members 4 --start-from state.nc -o out.nc", "has 3 members for each place");
  refuse("run v.toml --members 3 --start-from state.nc -o out.nc", "has no cell at latitude 46");
  refuse("run e.toml --members 3 --start-from state.nc -o out.nc", "the state of a grid");
  refuse("run box.toml --members 3 --start-from base.nc -o out.nc", "is not a saved state");
  refuse("run box.toml --members 3 --start-from state.nc -o state.nc", "is an input");
  refuse("run box.toml --members 3 --start-from state.nc --save-state again.nc -o out.nc", "this run has none");
  refuse("run box.toml --members 3 --save-state out.nc -o out.nc", "both the output and the saved state");
}

TEST_F(LongRuns, SeveralRanksGiveTheSameValuesAsOne) {
  for (const auto& [ranks, run] :
       {std::pair(2, "run e.toml --members 300 --daily gpp"), std::pair(3, "run v.toml --members 9")}) {
    const Outcome outcome = run_ranks(ranks, std::string(run) + " --save-state state.nc -o out.nc");
    if (lacks_mpi(outcome)) GTEST_SKIP() << "needs Open MPI";
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr(fmt::format("on {} ranks", ranks)));
    EXPECT_EQ(outcome.err.find("Wrote"), outcome.err.rfind("Wrote"));
    finish(std::string(run) + " --save-state one_state.nc -o one.nc");
    expect_same_values("one.nc", "out.nc");
    expect_same_values("one_state.nc", "state.nc");
  }
}

TEST_F(LongRuns, RanksResumeWhatOneProcessBeganAndRefuseToDiffer) {
  fill_the_disk();
  const Outcome outcome = run_ranks(2, site_run + " --resume -o out.nc");
  if (lacks_mpi(outcome)) GTEST_SKIP() << "needs Open MPI";
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("Took"), HasSubstr("200 of 200")));
  finish(site_run + " -o whole.nc");
  expect_same_values("whole.nc", "out.nc");

  const Outcome mixed =
      run_ranks(1, "run y.toml -o mixed.nc : -n 1 " MANYLEAF_PROGRAM " run y.toml --seed 2 -o mixed.nc");
  EXPECT_EQ(mixed.status, 2);
  EXPECT_THAT(mixed.err, HasSubstr("rank 1 has another experiment"));
}

TEST_F(LongRuns, AKilledAnalysisResumesToTheSameFile) {
  write_twin();
  // The sizes lie past the shared spin-ups, and well before the end.
  for (const auto& [analysis, bytes] : {std::pair("sensitivity y.toml --method sobol --members 3000", 20'000),
                                        std::pair("sensitivity t.toml --members 300", 200'000),
                                        std::pair("calibrate t.toml --per-place --method glue --members 320", 5'000)}) {
    const std::string command = analysis;
    finish(command + " -o whole.nc");
    const auto before = snapshot().size();
    ASSERT_EQ(interrupt(command, SIGKILL, bytes).status, -SIGKILL) << command;
    EXPECT_EQ(run_program(folder, command + " --seed 2 --resume -o out.nc").status, 2);
    const std::string told = finish(command + " --resume -o out.nc").err;
    if (command.starts_with("sensitivity")) {
      EXPECT_THAT(told, HasSubstr("members from out.nc.checkpoint"));
    }
    expect_same_values("whole.nc", "out.nc");
    std::filesystem::remove(folder / "out.nc");
    EXPECT_EQ(snapshot().size(), before) << "a checkpoint or a part is left";
  }
}

TEST_F(LongRuns, SeveralRanksGiveTheIndicesAndTheBestSetOfOne) {
  write_twin();
  const std::string grid = contents(folder / "t.toml");
  folder.write("s.toml", contents(folder / "y.toml") + grid.substr(grid.find("[[observations]]")));
  for (const auto& [ranks, analysis] :
       {std::pair(2, "sensitivity s.toml --members 100"), std::pair(3, "sensitivity t.toml --members 20"),
        std::pair(2, "calibrate s.toml --method de-mcz --members 256"), std::pair(2, "calibrate t.toml --members 64"),
        std::pair(3, "calibrate t.toml --per-place --members 96")}) {
    const Outcome outcome = run_ranks(ranks, std::string(analysis) + " -o out.nc");
    if (lacks_mpi(outcome)) GTEST_SKIP() << "needs Open MPI";
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr(fmt::format("on {} ranks", ranks)));
    EXPECT_EQ(outcome.err.find("Wrote"), outcome.err.rfind("Wrote"));
    finish(std::string(analysis) + " -o one.nc");
    expect_same_values("one.nc", "out.nc");
  }
}

TEST_F(LongRuns, APlainRunLoadsNoMpi) {
  const Outcome outcome = Process(folder.path(), {"env", "LD_DEBUG=files", "SLURM_NTASKS=4", MANYLEAF_PROGRAM, "run",
                                                  "g.toml", "-o", "out.nc"})
                              .wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("libnetcdf"), Not(HasSubstr("libmpi"))));
}

}  // namespace
}  // namespace manyleaf::testing
