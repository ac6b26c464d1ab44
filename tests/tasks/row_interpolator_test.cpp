#include "vesmix/tasks/solute/row_interpolator.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace vesmix {
namespace {

AccuracyRequest request_with(double decay) {
  AccuracyRequest request;
  request.duration = 100.0;
  request.extent = Drive{}.extent(request.apparatus, 0.0, request.duration);
  request.solute.decay = decay;
  return request;
}

struct Tally {
  int readings = 0;
  int interpolated = 0;
  double worst = 0.0;  ///< relative error
};

/// With steps of 0.1, and a row between any two.
Tally follow(const AccuracyRequest& request, const std::function<double(double)>& norm) {
  RowInterpolator interpolator(request, 0.1);
  Tally tally;
  for (int row = 0; std::isfinite(interpolator.next_time()); ++tally.readings) {
    const double now = interpolator.next_time();
    std::vector<double> waiting;
    for (; 0.1 * (row + 0.5) < now; ++row) {
      if (interpolator.waits_for(0.1 * (row + 0.5))) waiting.push_back(0.1 * (row + 0.5));
    }
    interpolator.add({norm(now), norm(now), norm(now), norm(now), norm(now), 0.0, 0.0, NAN});
    for (const double time : waiting) {
      ++tally.interpolated;
      tally.worst = std::max(tally.worst, std::abs(interpolator.at(time)[3] / norm(time) - 1.0));
    }
  }
  return tally;
}

TEST(RowInterpolator, KeepsToAHundredthOfTheToleranceAndReadsSeldomOnceItMay) {
  const AccuracyRequest request = request_with(0.0);
  const Tally tally = follow(request, [](double t) {
    return 1.0 + 1.0 / (1.0 + std::sqrt(t)) + 0.01 * std::sin(0.7 * t);
  });
  EXPECT_GT(tally.interpolated, 980);
  EXPECT_LT(tally.readings, 150);
  EXPECT_LT(tally.worst, request.tolerance / 100.0);
}

TEST(RowInterpolator, ReadsMoreOftenAsTheNormsGetRougher) {
  const AccuracyRequest request = request_with(0.0);
  const Tally brisk = follow(request, [](double t) { return 1.0 + 0.01 * std::sin(3.0 * t); });
  EXPECT_GT(brisk.readings, 400);
  EXPECT_LT(brisk.worst, request.tolerance / 100.0);
  const Tally rough =
      follow(request, [](double t) { return 1.0 + 0.01 * std::cos(10.0 * pi * t); });
  EXPECT_EQ(rough.interpolated, 0);
}

TEST(RowInterpolator, LeavesTheDecayExact) {
  const Tally tally = follow(request_with(2.0), [](double t) { return std::exp(-2.0 * t); });
  EXPECT_GT(tally.interpolated, 990);
  EXPECT_LT(tally.worst, 1e-11);
}

}  // namespace
}  // namespace vesmix
