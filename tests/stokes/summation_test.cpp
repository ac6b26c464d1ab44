#include "vesmix/stokes/summation.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>

#include "stokes/fixtures.hpp"
#include "vesmix/base/mpi_session.hpp"

namespace vesmix::test {
namespace {

constexpr int points = 96;

/// The textbook Stokeslet and stresslet, by the trapezoid rule on very many nodes.
std::vector<Complex> direct_sum(const Sources& sources, std::span<const Complex> targets,
                                int nodes) {
  Fourier fourier(nodes);
  std::vector<Complex> result(targets.size());
  std::vector<Complex> force(nodes);
  std::vector<Complex> jump(nodes);
  for (std::size_t c = 0; c < sources.shapes.size(); ++c) {
    const Curve curve(sources.shapes[c], fourier);
    fourier.to_derivative(sources.densities[c].force, force);
    fourier.to_values(sources.densities[c].jump, jump);
    for (std::size_t i = 0; i < targets.size(); ++i) {
      for (int j = 0; j < nodes; ++j) {
        const Complex r = targets[i] - curve.centre - curve.nodes[j];
        const double norm = dot(r, r);
        const Complex normal = -imaginary_unit * curve.tangents[j];
        const Complex single =
            (-0.5 * std::log(norm) * force[j] + dot(r, force[j]) * r / norm) / 4.0;
        const Complex layer = -dot(r, normal) * dot(r, jump[j]) * r / square(norm);
        result[i] += (single + layer) * (2.0 / nodes);
      }
    }
  }
  return result;
}

template <class Real>
std::vector<Complex> fast_sum(const Sources& sources, std::span<const Complex> at, double tolerance,
                              int curve_points = points) {
  const Communicator world = MpiSession::world();
  const std::vector<Curve> curves = sources.curves(curve_points);
  Summation<Real> summation(tolerance, world);
  summation.set_curves(curves);
  summation.set_densities(sources.share(world), true, {});
  Targets<Real> targets(at, 32, true);
  summation.evaluate(targets);
  std::vector<Complex> result(at.size());
  for (int slot = 0; slot < targets.slots(); ++slot) {
    if (targets.point(slot) >= 0) result[targets.point(slot)] = targets.velocity(slot);
  }
  return result;
}

/// Inside and outside the curves, but not so near that 256 nodes cannot sum directly.
std::vector<Complex> scattered_targets(const Sources& sources, int count) {
  const std::vector<Curve> curves = sources.curves(points);
  Random random(3);
  std::vector<Complex> targets;
  while (static_cast<int>(targets.size()) < count) {
    const double radius = random.uniform(10.0, 20.0);
    const Complex target = std::polar(radius, random.uniform(0.0, 1.5));
    double nearest = 1.0;
    for (const Curve& curve : curves) {
      for (const Complex node : curve.nodes) {
        nearest = std::min(nearest, magnitude(curve.centre + node - target));
      }
    }
    if (nearest > 0.15) targets.push_back(target);
  }
  return targets;
}

TEST(SummationParallel, MeetsEveryToleranceOnEveryVectorTarget) {
  const Sources sources = rings(20);
  const std::vector<Complex> targets = scattered_targets(sources, 1000);
  const std::vector<Complex> exact = direct_sum(sources, targets, 256);
  const double scale = largest_difference(exact, std::vector<Complex>(exact.size()));
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const double tolerance : {1e-4, 1e-5}) {
      EXPECT_LT(largest_difference(fast_sum<float>(sources, targets, tolerance), exact),
                tolerance * scale)
          << hwy::TargetName(target);
    }
    for (const double tolerance : {1e-4, 1e-6, 1e-8, 1e-10, 1e-12}) {
      EXPECT_LT(largest_difference(fast_sum<double>(sources, targets, tolerance), exact),
                tolerance * scale)
          << hwy::TargetName(target);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

// Points this close together make leaves that take a Taylor series from the curve's nodes.
TEST(SummationParallel, MeetsEveryToleranceOnAFineMeshInAndAroundACurve) {
  Random random(2);
  Sources sources;
  sources.add({}, random);
  const Curve outline = sources.curves(points).front();
  std::vector<Complex> mesh;
  for (int i = -50; i <= 50; ++i) {
    for (int j = -50; j <= 50; ++j) {
      const Complex point = outline.centre + outline.radius * Complex(i, j) / 35.0;
      const auto is_near = [&](Complex node) {
        return magnitude(outline.centre + node - point) < 0.1;
      };
      if (std::ranges::none_of(outline.nodes, is_near)) mesh.push_back(point);
    }
  }
  const std::vector<Complex> exact = direct_sum(sources, mesh, 512);
  const double scale = largest_difference(exact, std::vector<Complex>(exact.size()));
  EXPECT_LT(largest_difference(fast_sum<float>(sources, mesh, 1e-4), exact), 1e-4 * scale);
  for (const double tolerance : {1e-3, 1e-6, 1e-10}) {
    EXPECT_LT(largest_difference(fast_sum<double>(sources, mesh, tolerance), exact),
              tolerance * scale);
  }
}

TEST(SummationParallel, SharesTheMergingOfManyCurves) {
  Random random(5);
  Sources sources;
  for (int i = 0; i < 20; ++i) {
    for (int j = 0; j < 15; ++j) sources.add({2.5 * i, 2.5 * j}, random);
  }
  const std::vector<Complex> targets{{-3.0, 1.0}, {21.25, 16.25}, {200.0, -90.0}};
  EXPECT_LT(largest_difference(fast_sum<double>(sources, targets, 1e-10),
                               direct_sum(sources, targets, 256)),
            1e-8);
}

TEST(Summation, ConvergesSpectrallyBesideACurve) {
  Random random(1);
  Sources sources;
  sources.add({15.0, 0.0}, random);
  const Curve curve = sources.curves(11).front();
  std::vector<Complex> targets;
  for (int j = 0; j < curve.points(); ++j) {
    for (const double distance : {-1e-3, 1e-3}) {
      targets.push_back(curve.centre + curve.nodes[j] + Complex(0.0, distance) * curve.tangents[j]);
    }
  }
  const std::vector<Complex> exact = direct_sum(sources, targets, 1 << 15);
  const auto error = [&](int n) {
    return largest_difference(fast_sum<double>(sources, targets, 1e-12, n), exact);
  };
  // Equal gains for equal numbers of added points, down to the direct sum's own error.
  for (const int n : {12, 18}) EXPECT_LT(error(n + 6) / error(n), 0.05) << n;
  EXPECT_LT(error(64), 1e-10);
}

TEST(Summation, TakesPointsOnNodesAndRepeatedPoints) {
  const Sources sources = rings(1);
  const Curve curve = sources.curves(points).front();
  std::vector<Complex> targets(100, curve.centre + curve.nodes[5]);
  targets.push_back(curve.centre);
  const std::vector<Complex> single = fast_sum<float>(sources, targets, 1e-5);
  const std::vector<Complex> twice = fast_sum<double>(sources, targets, 1e-10);
  EXPECT_LT(magnitude(twice.back() - direct_sum(sources, {&curve.centre, 1}, 256)[0]), 1e-9);
  EXPECT_LT(magnitude(single.back() - twice.back()), 1e-4);
  // The sum jumps across the curve, and a point on it may take either side.
  std::vector<Complex> sides;
  for (const double distance : {-1e-7, 1e-7}) {
    sides.push_back(targets[0] + Complex(0.0, distance) * curve.tangents[5]);
  }
  const std::vector<Complex> limits = fast_sum<double>(sources, sides, 1e-10);
  for (const Complex value : {single[0], twice[0]}) {
    EXPECT_LT(std::min(magnitude(value - limits[0]), magnitude(value - limits[1])), 1e-4);
  }
}

}  // namespace
}  // namespace vesmix::test
