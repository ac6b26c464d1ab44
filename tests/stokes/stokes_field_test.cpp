#include <gtest/gtest.h>

#include "stokes/fixtures.hpp"
#include "vesmix/base/mpi_session.hpp"
#include "vesmix/stokes/enclosure.hpp"
#include "vesmix/stokes/flow_rate.hpp"
#include "vesmix/stokes/stokes_field.hpp"
#include "vesmix/stokes/walls/annulus_walls.hpp"

namespace vesmix::test {
namespace {

const Apparatus apparatus{10.0, 20.0, 1.0, -0.3, 0.4};

struct Flow {
  Flow(const Sources& sources, double tolerance)
      : curves(sources.curves(96)),
        field(StokesField::create({apparatus, 0.025, tolerance}, MpiSession::world())) {
    field->set_curves(curves);
    field->set_flow(apparatus, sources.share(MpiSession::world()));
  }

  std::vector<Curve> curves;
  std::unique_ptr<StokesField> field;
};

std::vector<Complex> velocities(StokesField& field, const std::vector<Complex>& points) {
  std::vector<Complex> result(points.size());
  field.at_points(points, result);
  return result;
}

TEST(Curve, MeasuresAnEllipse) {
  const Complex turn = std::polar(1.0, 2.5);
  const Modes modes{0.5 * turn, {3.0, -1.0}, 1.5 * turn};  // semi-axes 2 and 1
  Fourier fourier(64);
  const Curve curve(modes, fourier);
  EXPECT_NEAR(curve.area(), 2.0 * pi, 1e-13);
  EXPECT_NEAR(enclosed_area(modes), 2.0 * pi, 1e-13);
  EXPECT_NEAR(curve.length(), 9.688448220547675, 1e-12);
  EXPECT_NEAR(curve.axis_angle(), 2.5, 1e-13);
  EXPECT_LT(magnitude(curve.centroid() - modes[1]), 1e-13);
}

TEST(AnnulusWalls, RecoversAFlowFromItsWallValues) {
  const Apparatus narrow{3.0, 4.0};
  // A Stokeslet in the inner cylinder, a vortex, and a flow with a pole beyond the outer wall.
  const auto flow = [](Complex z) {
    const Complex r = z - Complex(1.0, 0.5);
    const Complex force(0.3, -1.1);
    const Complex pole = 1.0 / (z - Complex(0.0, 6.0));
    return -std::log(std::abs(r)) * force + dot(r, force) * r / dot(r, r) +
           imaginary_unit / std::conj(z) + pole + z * std::conj(pole * pole);
  };
  AnnulusWalls<double> walls(narrow.annulus(), 0.1);
  std::vector<Complex> opposite;
  for (const Complex point : walls.points()) opposite.push_back(-flow(point));
  walls.solve(opposite);
  std::vector<Complex> spectrum(1);  // folding onto one mode gives the value at θ = 0
  walls.add_line_spectrum(3.4, 40.0, spectrum);
  EXPECT_LT(magnitude(spectrum[0] - flow(3.4)), 1e-11);
}

TEST(StokesFieldParallel, DoesNotSlipOnTheWalls) {
  const auto [curves, field] = Flow(rings(6), 1e-10);
  std::vector<Complex> points;
  std::vector<Complex> walls;
  for (int j = 0; j < 997; ++j) {
    for (const auto& [radius, speed] : {std::pair(apparatus.inner_radius, apparatus.inner_speed),
                                        std::pair(apparatus.outer_radius, apparatus.outer_speed)}) {
      points.push_back(std::polar(radius, 2.0 * pi * j / 997));
      walls.push_back(imaginary_unit * speed * points.back());
    }
  }
  EXPECT_LT(largest_difference(velocities(*field, points), walls), 1e-8);
}

TEST(StokesFieldParallel, HasNoDivergenceInsideOrOutsideTheCurves) {
  const Sources sources = rings(6);
  const auto [curves, field] = Flow(sources, 1e-12);
  constexpr double h = 1e-4;
  for (const Modes& shape : sources.shapes) {
    const Complex centre = shape[max_mode_of(shape)];
    for (const Complex z : {centre, centre * std::polar(1.0, 1.2 / std::abs(centre))}) {
      const auto v = velocities(*field, {z + h, z - h, z + Complex(0, h), z - Complex(0, h)});
      EXPECT_LT(std::abs((v[0] - v[1]).real() + (v[2] - v[3]).imag()) / (2.0 * h), 1e-6);
    }
  }
}

TEST(StokesFieldParallel, OnCurvesIsTheExteriorLimit) {
  const Sources sources = rings(2);
  const auto [curves, field] = Flow(sources, 1e-10);
  const Communicator world = MpiSession::world();
  std::vector<Complex> beside;
  for (int i = world.share(8).begin; i < world.share(8).end; ++i) {
    const Curve& curve = curves[i];
    for (int j = 0; j < curve.points(); ++j) {
      beside.push_back(curve.centre + curve.nodes[j] - Complex(0.0, 1e-9) * curve.tangents[j]);
    }
  }
  std::vector<Complex> expected = velocities(*field, beside);
  for (std::size_t i = 0; i < beside.size(); ++i)
    expected[i] -= apparatus.couette_velocity(beside[i]);
  std::vector<Complex> on_curves(beside.size());
  field->on_curves(sources.share(world), on_curves);
  EXPECT_LT(largest_difference(on_curves, expected), 1e-7);
}

TEST(StokesField, FlowRateIsTheIntegralAlongARay) {
  Random random(2);
  Sources sources;
  sources.add({-12.0, 3.0}, random);
  const auto [curves, field] = Flow(sources, 1e-12);
  const PolarGrid grid(apparatus, 41, 1, Communicator::self());
  const std::vector<Complex> along_ray = velocities(*field, grid.slab_points());
  double integral = 0.0;
  for (int i = 0; i < grid.radial_points(); ++i) {
    integral +=
        along_ray[i].imag() * grid.weights()[i] * apparatus.area() / (2.0 * pi * grid.radii()[i]);
  }
  Fourier fourier(96);
  const double added = added_flow_rate(apparatus, curves[0], sources.densities[0], fourier);
  EXPECT_GT(std::abs(added), 0.01);
  EXPECT_NEAR(apparatus.couette_flow_rate() + added, integral, 1e-9);
}

TEST(StokesFieldParallel, InteriorApartIsTheFlowWithItsBoundaryValues) {
  Sources sources = rings(2);
  const auto flow = [](Complex z) { return z * z - z * std::conj(2.0 * z) - std::conj(0.3 * z); };
  const Curve curve = sources.curves(96)[2];
  std::vector<Complex> values;
  values.reserve(curve.nodes.size());
  for (const Complex node : curve.nodes) values.push_back(flow(node));
  Density& density = sources.densities[2];
  density.interior = {1e3, {}, true};
  density.inner_velocity.resize(73);
  Fourier(96).to_modes(values, density.inner_velocity);
  const auto [curves, field] = Flow(sources, 1e-10);
  const PolarGrid grid(apparatus, 65, 256, Communicator::self());
  std::vector<float> radial(grid.slab_size());
  std::vector<float> azimuthal(grid.slab_size());
  field->on_grid(grid, radial, azimuthal);
  const std::vector<Complex> points = grid.slab_points();
  const std::vector<Complex> at_points = velocities(*field, points);
  const std::vector<int> around = curves_around(curves, points);
  EXPECT_GT(std::count(around.begin(), around.end(), 2), 10);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (around[i] != 2) continue;
    const Complex exact = flow(points[i] - curve.centre);
    EXPECT_LT(std::abs(at_points[i] - exact), 1e-8);
    EXPECT_LT(std::abs(Complex(radial[i], azimuthal[i]) * points[i] / std::abs(points[i]) +
                       apparatus.couette_velocity(points[i]) - exact),
              1e-5);
  }
}

TEST(Enclosure, TellsTheSidesOfACurveApartBetweenItsNodes) {
  const Sources sources = rings(6);
  std::vector<Complex> points;
  std::vector<int> expected;
  int index = 0;
  for (const Curve& curve : sources.curves(101)) {
    for (int j = 0; j < curve.points(); ++j) {
      for (const double inward : {-1e-4, 1e-4}) {
        points.push_back(curve.centre + curve.nodes[j] + Complex(0.0, inward) * curve.tangents[j]);
        expected.push_back(inward > 0.0 ? index : -1);
      }
    }
    ++index;
  }
  EXPECT_EQ(curves_around(sources.curves(32), points), expected);
  EXPECT_EQ(curves_around({}, points), std::vector(points.size(), -1));
  EXPECT_TRUE(curves_around(sources.curves(32), {}).empty());
}

TEST(StokesFieldParallel, GridAgreesWithPoints) {
  const Sources sources = rings(6);
  const Flow single(sources, 1e-5);
  const Flow exact(sources, 1e-10);
  // Far fewer rays than the walls have modes, and then fewer than there are ranks.
  for (const int rays : {50, 2}) {
    const PolarGrid grid(apparatus, 37, rays, MpiSession::world());
    std::vector<float> radial(grid.slab_size());
    std::vector<float> azimuthal(grid.slab_size());
    single.field->on_grid(grid, radial, azimuthal);
    const std::vector<Complex> points = grid.slab_points();
    std::vector<Complex> on_grid(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      on_grid[i] = Complex(radial[i], azimuthal[i]) * points[i] / std::abs(points[i]) +
                   apparatus.couette_velocity(points[i]);
    }
    EXPECT_LT(largest_difference(on_grid, velocities(*exact.field, points)), 1e-4);
  }
}

// The walls are then sampled coarsely, and most rays are copies. The exact sum does neither.
TEST(StokesFieldParallel, FewCurvesFarFromTheWallsOfALongCell) {
  Apparatus channel;
  channel.channel = {.width = 6.0, .length = 500.0};
  for (const Apparatus& cell : {Apparatus{80.0, 86.0}, channel}) {
    const AnyGeometry shape = cell.geometry();
    Random random(5);
    Sources sources;
    for (const double angle : {0.01, 2.0})
      sources.add(shape->point({shape->middle(), angle}), random);
    const std::vector<Curve> curves = sources.curves(96);
    const auto field_to = [&](double tolerance) {
      auto field = StokesField::create({cell, 0.2, tolerance}, MpiSession::world());
      field->set_curves(curves);
      field->set_flow(cell, sources.share(MpiSession::world()));
      return field;
    };
    const PolarGrid grid(cell, 9, 600, MpiSession::world());
    std::vector<float> across(grid.slab_size());
    std::vector<float> along(grid.slab_size());
    field_to(1e-5)->on_grid(grid, across, along);
    const std::vector<Complex> points = grid.slab_points();
    std::vector<Complex> on_grid(points.size());
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double empty = cell.couette_speed(shape->across(points[k]));
      on_grid[k] = shape->axes(points[k]).to_plane({across[k], along[k] + empty});
    }
    EXPECT_LT(largest_difference(on_grid, velocities(*field_to(1e-12), points)), 3e-5);
  }
}

}  // namespace
}  // namespace vesmix::test
