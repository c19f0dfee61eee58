#include "host/analysis/scores/scores.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "host/analysis/scores/likelihood.hpp"
#include "host/analysis/scores/objectives.hpp"

namespace manyleaf {
namespace {

using Values = std::vector<double>;
constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// Observed and simulated values at the same times, with NaN for a gap in the observations.
class Pair {
 public:
  Pair(const Values& observed, const Values& simulated, ErrorModel errors = {}, double spread = 1)
      : target_(measure(observed, spread), Target::Statistic::mean, errors, true) {
    for (const Measurement& measurement : target_.measurements()) values_.push_back(simulated[measurement.steps.first]);
  }

  Fit fit() const { return target_.compare(values_); }

 private:
  static std::vector<Measurement> measure(const Values& observed, double spread) {
    std::vector<Measurement> all;
    for (int step = 0; step < std::ssize(observed); ++step) {
      const int missing = all.empty() ? 0 : step - all.back().steps.first - 1;
      if (!std::isnan(observed[step])) all.push_back({{step, 1}, observed[step], spread, missing});
    }
    return all;
  }

  Target target_;
  Values values_;
};

Scores score(const Pair& pair) {
  return score(pair.fit());
}

double log_likelihood(const Pair& pair) {
  return log_likelihood(pair.fit());
}

double flux_objective(Objective objective, const Pair& exchange) {
  return cost(objective, {exchange.fit()}, {1, 1});
}

double flux_objective(Objective objective, const Pair& exchange, const Pair& soil) {
  return cost(objective, {exchange.fit()}, {2, 2}) +
         cost(objective, {.fit = soil.fit(), .is_soil_respiration = true}, {2, 2});
}

TEST(Scores, MatchAWorkedExampleWithGaps) {
  const Scores scores = score({Values{gap, 1, 2, gap, 3, 6}, Values{9, 2, 2, gap, 5, 7}});
  EXPECT_EQ(scores.count, 4);
  EXPECT_DOUBLE_EQ(scores.bias, 1);
  EXPECT_DOUBLE_EQ(scores.rmse, std::sqrt(1.5));
  EXPECT_DOUBLE_EQ(scores.nrmse, 20 * std::sqrt(1.5));
  EXPECT_DOUBLE_EQ(scores.nse, 1 - 6.0 / 14);
  EXPECT_DOUBLE_EQ(scores.r_squared, 225.0 / (14 * 18));
  EXPECT_DOUBLE_EQ(scores.kge, 1 - std::hypot(15 / std::sqrt(14 * 18) - 1, std::sqrt(18.0 / 14) - 1, 4.0 / 3 - 1));
}

TEST(Scores, KeepTheirDigitsOnALargeOffset) {
  EXPECT_DOUBLE_EQ(score({Values{1e9 + 1, 1e9 + 2, 1e9 + 3}, Values{1e9 + 1, 1e9 + 2, 1e9 + 4}}).nse, 0.5);
}

TEST(Scores, AreNanWhereTheyHaveNoMeaning) {
  const Scores constant = score({Values{0.1, 0.1, 0.1}, Values{1, 2, 3}});
  EXPECT_TRUE(std::isnan(constant.nse) && std::isnan(constant.r_squared) && std::isnan(constant.kge));
  EXPECT_DOUBLE_EQ(constant.bias, 1.9);
  EXPECT_TRUE(std::isnan(score({Values{1, 2}, Values{1, gap}}).rmse));
  EXPECT_TRUE(std::isnan(score({Values{gap}, Values{1}}).rmse));
}

TEST(Objectives, AllEightMatchTheirFormulas) {
  const Values net_observed{-3, gap, 1}, net_simulated{-2, 50, 4}, soil_observed{1, 3}, soil_simulated{1, 5};
  const Pair net{net_observed, net_simulated};
  const Pair soil{soil_observed, soil_simulated};
  const auto rms = [](double a, double b) { return std::sqrt((a * a + b * b) / 2); };
  const double net_log = rms(std::numbers::ln2, std::log(8.0 / 5));
  using enum Objective;
  EXPECT_DOUBLE_EQ(flux_objective(instantaneous, net), rms(1, 3));
  EXPECT_DOUBLE_EQ(flux_objective(cumulative, net), rms(1, 4));
  EXPECT_DOUBLE_EQ(flux_objective(logarithmic, net), net_log);
  EXPECT_DOUBLE_EQ(flux_objective(bias_corrected, net), rms(1, 3) + 2);
  EXPECT_DOUBLE_EQ(flux_objective(instantaneous, net, soil), rms(1, 3) / 1 + rms(0, 2) / 2);
  EXPECT_DOUBLE_EQ(flux_objective(cumulative, net, soil), rms(1, 4) / 2.5 + rms(0, 2) / 2);
  EXPECT_DOUBLE_EQ(flux_objective(logarithmic, net, soil),
                   net_log / (std::log(5) / 2) + rms(0, std::log(1.4)) / (std::log(15) / 2));
  EXPECT_DOUBLE_EQ(flux_objective(bias_corrected, net, soil), rms(1, 3) + 2 + rms(0, 2));
}

TEST(Objectives, TheLogarithmicOneIsFiniteFarBelowTheObservations) {
  EXPECT_DOUBLE_EQ(flux_objective(Objective::logarithmic, {Values{-3}, Values{-13}}), 10);
}

TEST(Likelihood, IndependentErrorsMultiplyTheirDensities) {
  const Values observed{1, gap, -6}, simulated{2, 0, -4};
  EXPECT_DOUBLE_EQ(log_likelihood({observed, simulated, {}, 2}), -std::log(8 * std::numbers::pi) - 5.0 / 8);
  const auto laplace = [](double error, double spread) {
    return -std::log(std::numbers::sqrt2 * spread) - std::numbers::sqrt2 * error / spread;
  };
  EXPECT_DOUBLE_EQ(log_likelihood({observed, simulated, {ErrorModel::Shape::laplace, 0.5}}),
                   laplace(1, 2) + laplace(2, 3));
  EXPECT_TRUE(std::isnan(log_likelihood({observed, Values{1, 1, gap}, {.fits_scale = true}})));
}

TEST(Likelihood, AutocorrelationAcrossAGapGivesTheBivariateNormal) {
  const double rho = 0.8 * 0.8;
  const double expected =
      -std::log(2 * std::numbers::pi * std::sqrt(1 - rho * rho)) - (1 - 4 * rho + 4) / (2 * (1 - rho * rho));
  EXPECT_DOUBLE_EQ(log_likelihood({Values{1, gap, 2}, Values{0, 0, 0}, {.autocorrelation = 0.8}}), expected);
}

TEST(Likelihood, AFittedScaleIsTheMostLikelyOne) {
  const Values observed{1, -7}, simulated{0, 0};
  constexpr auto laplace = ErrorModel::Shape::laplace;
  EXPECT_DOUBLE_EQ(log_likelihood({observed, simulated, {.fits_scale = true}}),
                   log_likelihood({observed, simulated, {}, 5}));
  EXPECT_DOUBLE_EQ(log_likelihood({observed, simulated, {.shape = laplace, .fits_scale = true}}),
                   log_likelihood({observed, simulated, {laplace}, 4 * std::numbers::sqrt2}));
}

TEST(Objectives, EfficienciesAreAveragedByWeightAndTheResidualsSquaresAddUpToThat) {
  const Pair first{{1, 2, 3, 6}, {2, 2, 5, 7}}, second{{0, 2}, {1, 2}};
  const std::vector<WeightedFit> parts{{first.fit(), 3}, {second.fit(), 1}};
  const Whole whole{.weight = 4, .parts = 2};
  const double expected = 0.75 * 6 / 14 + 0.25 * 1 / 2;
  EXPECT_DOUBLE_EQ(cost(Objective::nse, parts[0], whole) + cost(Objective::nse, parts[1], whole), expected);
  Values residuals(6);
  write_residuals(parts[0], whole, std::span(residuals).first(4));
  write_residuals(parts[1], whole, std::span(residuals).last(2));
  EXPECT_DOUBLE_EQ(std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0), expected);
}

TEST(Scores, AConstantSimulationHasNoCorrelation) {
  EXPECT_TRUE(std::isnan(score({Values{0.1, 0.7, 0.3}, Values{0.9, 0.9, 0.9}}).r_squared));
}

}  // namespace
}  // namespace manyleaf
