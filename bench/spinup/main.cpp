// Sets the fast spin-up of a varied ensemble against a plain run of 20,000 years, in one process.
//
// Usage: bench_spinup SPINUP.ini NORMAL.ini RANGES.csv MEMBERS KEPT_FILE
// The long run takes 5 s of a core for each member, and KEPT_FILE keeps it for the next time.

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

#include "bench/spinup/ensemble.hpp"
#include "host/models/muso/equilibrium/fast_spinup.hpp"

namespace manyleaf::bench {
namespace {

constexpr int long_years = 20'000;
constexpr int onward_years = 200;
constexpr double close_enough = 0.02;

double departure(const Carbon& carbon, const Carbon& goal) {
  return std::max(std::abs(carbon.soil / goal.soil - 1), std::abs(carbon.plant / goal.plant - 1));
}

/// Whether the stand lives, and no stock moved by more than 1 % in the last quarter of the long run.
bool has_equilibrium(const Course& plain, std::size_t member) {
  const Carbon& earlier = plain[plain.size() * 3 / 4][member];
  const Carbon& last = plain.back()[member];
  return last.plant > 1e-3 && departure(earlier, last) < 0.01 && std::abs(earlier.litter / last.litter - 1) < 0.01;
}

/// After which a plain run stays close to its end.
int rounds_needed(const Course& plain, std::size_t member) {
  std::size_t rounds = plain.size();
  while (rounds > 1 && departure(plain[rounds - 2][member], plain.back()[member]) <= close_enough) --rounds;
  return static_cast<int>(rounds);
}

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Each member stops as soon as it is close enough, which no rule could tell as sharply.
double time_plain_spinup(std::span<const muso::Run* const> runs, std::span<const int> rounds, Backend& backend) {
  return seconds_of([&] {
    muso::Stands stands(muso::Mode::spinup, runs, std::vector<Start>(runs.size()), backend);
    for (int round = 0; round < std::ranges::max(rounds); ++round) {
      for (std::size_t member = 0; member < runs.size(); ++member)
        stands[member].header.running = round < rounds[member] ? 1 : 0;
      stands.run_years(runs.front()->years);
    }
  });
}

void print_spread(const char* title, std::vector<double> values) {
  std::ranges::sort(values);
  const auto at = [&](double share) { return values[static_cast<std::size_t>(std::ceil(share * values.size())) - 1]; };
  fmt::print("{}: median {:.4g}, 95 % {:.4g}, greatest {:.4g}\n", title, at(0.5), at(0.95), at(1));
}

void print_outcomes(const char* title, std::span<const Start> members) {
  std::map<std::string, int> counts;
  for (const Start& member : members) ++counts[muso::fast_spinup_outcomes()[member.spinup_outcome]];
  fmt::print("{} members {}:", members.size(), title);
  for (const auto& [outcome, count] : counts) fmt::print(" {} {};", count, outcome);
  fmt::print("\n");
}

void compare(const Spinups& ensemble, const std::filesystem::path& kept, Backend& backend) {
  const Course plain = ensemble.kept_plain_run(kept, long_years, backend);
  std::vector<const muso::Run*> steady, others;
  std::vector<Carbon> goals;
  std::vector<int> rounds;
  for (std::size_t member = 0; member < ensemble.runs().size(); ++member) {
    (has_equilibrium(plain, member) ? steady : others).push_back(ensemble.runs()[member]);
    if (!has_equilibrium(plain, member)) continue;
    goals.push_back(plain.back()[member]);
    rounds.push_back(rounds_needed(plain, member));
  }

  std::vector<Start> fast(steady.size()), rest(others.size());
  const double fast_seconds = seconds_of([&] { muso::spin_up(steady, fast, backend); });
  const double plain_seconds = time_plain_spinup(steady, rounds, backend);
  if (!others.empty()) muso::spin_up(others, rest, backend);
  print_outcomes("with an equilibrium", fast);
  print_outcomes("without one", rest);

  // The search is made again to keep its members whole, since a restart from an endpoint disturbs even a steady stand.
  // The drift is between the first round and the one that begins at least 200 years later.
  const int round = ensemble.round_years();
  std::vector<Start> again(steady.size());
  muso::Stands stands(muso::Mode::spinup, steady, again, backend);
  const auto unsettled = muso::seek_equilibrium(steady, again, stands,
                                                [](muso::Stands& all, muso::Mode, int years) { all.run_years(years); });
  for (std::size_t member = 0; member < steady.size(); ++member) {
    stands[member].header.running = std::ranges::count(unsettled, member) == 0 ? 1 : 0;
  }
  const Course onward = run_plainly(stands, round, onward_years + round);
  std::vector<double> errors, drifts, fast_years, plain_years;
  for (std::size_t member = 0; member < steady.size(); ++member) {
    // One that fell back on the native spin-up counts as a miss.
    const auto percent = [&](double share) { return stands[member].header.running != 0 ? 100 * share : HUGE_VAL; };
    errors.push_back(percent(departure(onward.front()[member], goals[member])));
    drifts.push_back(percent(departure(onward.back()[member], onward.front()[member])));
    fast_years.push_back(fast[member].spinup_years);
    plain_years.push_back(rounds[member] * round);
  }
  fmt::print("Within 2 % in soil and plant carbon: {}\n",
             std::ranges::count_if(errors, [](double error) { return error <= 100 * close_enough; }));
  print_spread("Error [%]", errors);
  print_spread("Drift in 200 years [%]", drifts);
  print_spread("Years of the fast spin-up", fast_years);
  print_spread("Years of a plain one", plain_years);
  fmt::print("Wall time: fast {:.1f} s, plain {:.1f} s, ratio {:.1f}\n", fast_seconds, plain_seconds,
             plain_seconds / fast_seconds);
}

}  // namespace
}  // namespace manyleaf::bench

int main(int count, char** words) try {
  using namespace manyleaf;
  if (count != 6) throw std::runtime_error("Usage: bench_spinup SPINUP.ini NORMAL.ini RANGES.csv MEMBERS KEPT_FILE");
  const std::vector<std::filesystem::path> inis{words[1], words[2]};
  const auto backend = make_backend({});
  bench::compare(bench::Spinups(inis, words[3], std::stoul(words[4])), words[5], *backend);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
