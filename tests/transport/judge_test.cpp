#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "vesmix/transport/accuracy.hpp"

namespace vesmix {
namespace {

using ErrorLaw = std::function<double(const Resolution&)>;

AccuracyRequest request_for(const Apparatus& apparatus = {}, double duration = 150.0) {
  AccuracyRequest request;
  request.apparatus = apparatus;
  request.extent = Drive{}.extent(apparatus, 0.0, duration);
  request.duration = duration;
  request.finest_length = apparatus.gap() / 10.0;
  request.initial_l2 = 1.0;
  request.reference_norm.assign(check_times(request).size(), 1.0);
  request.reference_error.assign(check_times(request).size(), 0.0);
  return request;
}

/// Runs the procedure on a field whose norms are 1 + `error`.
std::pair<Verdict, Resolution> settle(AccuracyRequest request, const ErrorLaw& error) {
  request.reference_norm.resize(check_times(request).size(), 1.0);
  request.reference_error.resize(check_times(request).size(), 0.0);
  std::vector<Trial> trials;
  while (true) {
    const Verdict verdict = judge(request, trials);
    if (!verdict.next) return {verdict, trials.at(verdict.accepted).resolution};
    const double norm = 1.0 + error(*verdict.next);
    trials.push_back(
        {*verdict.next, std::vector<Check>(check_times(request).size(), {norm, norm})});
  }
}

TEST(Judge, StopsAtTheFirstTrialThatMeetsTheToleranceAndKnowsItsError) {
  for (const double order : {1.0, 2.0}) {
    const ErrorLaw law = [&](const Resolution& r) { return 0.004 * std::pow(r.step / 0.2, order); };
    const auto [verdict, chosen] = settle(request_for(), law);
    EXPECT_EQ(chosen.radial_points, 256);
    EXPECT_NEAR(verdict.eta_error, 0.004, 3e-4) << order;
    EXPECT_TRUE(verdict.warnings.empty());
  }
}

TEST(Judge, FollowsANearMissWithHalfALevelAndKnowsItsError) {
  for (const double order : {1.0, 2.0}) {
    const ErrorLaw law = [&](const Resolution& r) { return 0.006 * std::pow(r.step / 0.4, order); };
    const auto [verdict, chosen] = settle(request_for(), law);
    EXPECT_EQ(std::pair(chosen.radial_points, chosen.azimuthal_points), std::pair(190, 768));
    EXPECT_NEAR(verdict.eta_error, law(chosen), 3e-4) << order;
  }
}

TEST(Judge, KnowsFromItsFirstChecksThatATrialWillMiss) {
  AccuracyRequest request = request_for();
  const auto trial = [&](int level, double norm, std::size_t checks) {
    return Trial{resolution_at(request, level), std::vector<Check>(checks, {norm, norm})};
  };
  const std::size_t all = check_times(request).size();
  const std::vector trials{trial(0, 1.0, all), trial(1, 1.0, all)};
  EXPECT_TRUE(is_bound_to_miss(request, trials, trial(2, 1.02, 3)));
  EXPECT_FALSE(is_bound_to_miss(request, trials, trial(2, 1.001, 3)));
  EXPECT_FALSE(is_bound_to_miss(request, {}, trial(0, 1.02, 3)));
  request.max_refinement = 0;  // the last trial is the result, whatever its error
  EXPECT_FALSE(is_bound_to_miss(request, trials, trial(2, 1.02, 3)));
}

TEST(Judge, TheLadderDoesNotDependOnTheUnits) {
  const AccuracyRequest plain = request_for();
  const AccuracyRequest scaled = request_for({3e-5, 6e-5, -700.0}, 150.0 / 700.0);
  const Resolution a = resolution_at(plain, 3);
  const Resolution b = resolution_at(scaled, 3);
  EXPECT_EQ(std::pair(a.radial_points, a.azimuthal_points),
            std::pair(b.radial_points, b.azimuthal_points));
  EXPECT_NEAR(a.step, 700.0 * b.step, 1e-12);
  EXPECT_EQ(check_times(plain).size(), check_times(scaled).size());
}

TEST(Judge, EndsAtItsBoundWithAWarning) {
  const auto [verdict, chosen] =
      settle(request_for(), [](const Resolution& r) { return 0.08 * r.step; });
  EXPECT_EQ(chosen.radial_points, 511);
  ASSERT_EQ(verdict.warnings.size(), 1U);
  EXPECT_NE(verdict.warnings[0].find("transport.max_refinement = 4"), std::string::npos)
      << verdict.warnings[0];
}

TEST(Judge, ObeysGivenNumbersAndBlamesTheOneAtFault) {
  AccuracyRequest request = request_for();
  request.radial_points = 96;
  request.azimuthal_points = 384;
  request.step = 0.25;
  request.advection_step = 0.05;
  const ErrorLaw law = [](const Resolution& r) {
    return 0.3 * square(r.step) + 0.1 / square<double>(r.radial_points);
  };
  const auto [verdict, chosen] = settle(request, law);
  EXPECT_EQ(chosen, (Resolution{96, 384, 0.25, 0.05}));
  EXPECT_NEAR(verdict.eta_error, law(chosen), 0.1 * law(chosen));
  ASSERT_EQ(verdict.warnings.size(), 1U);
  EXPECT_TRUE(verdict.warnings[0].ends_with("set transport.step = 0.02 (or auto)"))
      << verdict.warnings[0];
}

TEST(Judge, SeesTheErrorOfAStepLongerThanTheDuration) {
  AccuracyRequest request = request_for({}, 1.0);
  request.step = 5.0;
  const auto [verdict, chosen] =
      settle(request, [](const Resolution& r) { return 0.1 * square(std::min(r.step, 1.0)); });
  EXPECT_GT(verdict.eta_error, 0.08);
}

TEST(Judge, AnInfiniteToleranceRunsThePapersResolutionAlone) {
  AccuracyRequest request = request_for();
  request.tolerance = INFINITY;
  const auto [verdict, chosen] = settle(request, [](const Resolution&) { return 0.0; });
  EXPECT_EQ(chosen, (Resolution{256, 1024, 0.04, 0.01}));
  EXPECT_TRUE(std::isnan(verdict.eta_error));
}

}  // namespace
}  // namespace vesmix
