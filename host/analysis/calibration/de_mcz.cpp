#include "host/analysis/calibration/de_mcz.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace manyleaf {
namespace {

constexpr std::size_t least_chains = 3;
constexpr std::size_t most_draws = 100'000;
constexpr std::size_t archive_interval = 10;  ///< generations
constexpr double snooker_share = 0.1;
constexpr double full_jump_share = 0.1;   ///< by the whole difference of two states, which can reach another mode
constexpr double short_jump_share = 0.2;  ///< which keep chains moving while the archive is still wider than they are

}  // namespace

DeMcz::DeMcz(SearchSettings given)
    : Search(std::move(given)),
      chains_(std::max(least_chains, settings().batch)),
      draws_(chains_.size()),
      burn_in_(settings().evaluations / chains_.size() / 2),
      thinning_(1 + settings().evaluations / 2 / most_draws) {
  while (archive_.size() < 10 * settings().dimensions) archive_.push_back(random_point());
}

/// From the later half of the archive, so that the wide states of the first generations drop out.
const std::vector<double>& DeMcz::past_state() {
  const std::size_t recent = std::max(archive_.size() / 2, 10 * settings().dimensions);
  return archive_[archive_.size() - 1 - random().below(recent)];
}

std::vector<double> DeMcz::parallel_jump(const std::vector<double>& from) {
  const double kind = random().uniform();
  double reach = kind < full_jump_share ? 1 : 2.38 / std::sqrt(2 * static_cast<double>(from.size()));
  if (kind > 1 - short_jump_share) reach *= std::pow(0.03, random().uniform());
  const auto& head = past_state();
  const auto& tail = past_state();
  std::vector<double> point = from;
  for (std::size_t at = 0; at < point.size(); ++at) {
    point[at] += reach * (head[at] - tail[at]) + 1e-7 * (random().uniform() - 0.5);
    // Wrapping round keeps a jump and its way back equally likely, which mirroring would not for a slanted one.
    point[at] -= std::floor(point[at]);
  }
  return point;
}

/// Along the line through a past state, by the projection on it of the difference of two others.
std::vector<double> DeMcz::snooker_jump(Chain& chain) {
  const auto& from = chain.state.point;
  const auto& pivot = past_state();
  const auto& head = past_state();
  const auto& tail = past_state();
  double projection = 0;
  double squared_length = 0;
  for (std::size_t at = 0; at < from.size(); ++at) {
    projection += (head[at] - tail[at]) * (from[at] - pivot[at]);
    squared_length += (from[at] - pivot[at]) * (from[at] - pivot[at]);
  }
  const double stretch = 1 + (1.2 + random().uniform()) * projection / squared_length;
  std::vector<double> point = along(pivot, from, stretch);
  if (!is_in_cube(point)) {
    chain.log_jump_ratio = -Candidate().cost;
    return from;
  }
  chain.log_jump_ratio = static_cast<double>(from.size() - 1) * std::log(std::abs(stretch));
  return point;
}

Search::Points DeMcz::propose() {
  if (generation_ == 0) return starting_points(chains_.size());
  Points batch;
  for (Chain& chain : chains_) {
    chain.log_jump_ratio = 0;
    if (std::isinf(chain.log_posterior)) {
      batch.push_back(random_point());
    } else {
      batch.push_back(random().uniform() < snooker_share ? snooker_jump(chain) : parallel_jump(chain.state.point));
    }
  }
  return batch;
}

void DeMcz::learn(const Answers& answers) {
  const bool sampling = ++generation_ > burn_in_;
  for (std::size_t at = 0; at < chains_.size(); ++at) {
    Chain& chain = chains_[at];
    const Candidate& proposal = answers.candidates[at];
    const double log_prior = settings().prior_density ? std::log(settings().prior_density(proposal.point)) : 0;
    const double log_posterior = log_prior - proposal.cost;
    const bool accepted = std::log(random().uniform()) < log_posterior - chain.log_posterior + chain.log_jump_ratio;
    if (accepted || std::isinf(chain.log_posterior)) chain = {proposal, log_posterior};
    if (generation_ % (archive_interval * thinning_) == 0) archive_.push_back(chain.state.point);
    if (!sampling) continue;
    ++jumps_;
    accepted_ += accepted ? 1 : 0;
    if (generation_ % thinning_ == 0) draws_[at].push_back(chain.state);
  }
  if (!sampling && generation_ % archive_interval == 0) rescue_stragglers();
}

/// A chain that is stuck on a poor local peak would spoil the sample for ever. At equilibrium the logarithm of a normal
/// posterior has the standard deviation sqrt(d / 2), so the gap that marks a straggler is seldom met by chance.
void DeMcz::rescue_stragglers() {
  std::vector<Chain> ranked = chains_;
  std::ranges::stable_sort(ranked, std::greater(), &Chain::log_posterior);
  const std::size_t leaders = (ranked.size() + 3) / 4;
  const double gap = 10 + 5 * std::sqrt(static_cast<double>(settings().dimensions) / 2);
  for (Chain& chain : chains_) {
    if (chain.log_posterior < ranked[leaders - 1].log_posterior - gap) chain = ranked[random().below(leaders)];
  }
}

ChainDiagnostics DeMcz::diagnose(std::size_t dimension) const {
  std::vector<std::vector<double>> coordinates(draws_.size());
  for (std::size_t chain = 0; chain < draws_.size(); ++chain) {
    for (const Candidate& draw : draws_[chain]) coordinates[chain].push_back(draw.point[dimension]);
  }
  return diagnose_chains(coordinates);
}

}  // namespace manyleaf
