#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <optional>

#include "vesmix/base/error.hpp"
#include "vesmix/base/random.hpp"
#include "vesmix/transport/initial/outline_region.hpp"
#include "vesmix/transport/initial_condition.hpp"

namespace vesmix {
namespace {

double indicator(bool inside) { return inside ? 1.0 : 0.0; }

/// In each square of a lattice, the mean of three uniform numbers, whose deviation is 1/6.
double lattice_noise(std::uint64_t seed, Complex point) {
  const auto index = [](double x) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::floor(x)));
  };
  const std::array square{seed, index(point.real()), index(point.imag())};
  // Most points lie in the same square as the one before.
  thread_local std::optional<std::pair<std::array<std::uint64_t, 3>, double>> last;
  if (last && last->first == square) return last->second;
  Random random(Random(Random(seed).bits() ^ square[1]).bits() ^ square[2]);
  Random square_random(random.bits());
  double sum = 0.0;
  for (int k = 0; k < 3; ++k) sum += square_random.uniform();
  return last.emplace(square, sum / 3.0).second;
}

/// The noise v becomes v + c v(1 − v), which stays in [0, 1], with the c that makes its mean ½.
InitialCondition random_field(std::uint64_t seed, const AnyGeometry& cell, double side) {
  constexpr int rings = 200;
  constexpr int rays = 2000;
  double deficit = 0.0;
  double room = 0.0;
  for (int j = 0; j < rays; ++j) {
    const double angle = 2.0 * pi * (j + 0.5) / rays;
    const Complex on_wall = cell->point({cell->inner(), angle});
    const Complex direction = cell->axes(on_wall).across;
    for (int i = 0; i < rings; ++i) {
      const double depth = cell->gap() * (i + 0.5) / rings;
      const double noise = lattice_noise(seed, (on_wall + depth * direction) / side);
      const double weight = cell->metric(cell->inner() + depth);
      deficit += weight * (0.5 - noise);
      room += weight * noise * (1.0 - noise);
    }
  }
  return [seed, side, cell, c = deficit / room](double radius, double angle) {
    const double noise = lattice_noise(seed, cell->point({radius, angle}) / side);
    return noise + c * noise * (1.0 - noise);
  };
}

}  // namespace

const std::vector<std::string>& built_in_initial_conditions() {
  static const std::vector<std::string> names{"layer", "dye",        "vesicle", "moon",
                                              "patch", "serpentine", "random"};
  return names;
}

InitialCondition named_initial_condition(const std::string& name, const Apparatus& apparatus,
                                         const InitialConditionInputs& inputs) {
  const AnyGeometry cell = apparatus.geometry();
  const double middle = cell->middle();
  const double unit = apparatus.gap() / 10.0;
  if (name == "layer") {
    return [=](double r, double /*theta*/) { return indicator(std::abs(r - middle) <= unit); };
  }
  if (name == "dye") {
    const Complex centre = cell->point({middle, cell->centre_angle()});
    return [=](double r, double theta) {
      return indicator(magnitude(cell->point({r, theta}) - centre) <= 4.0 * unit);
    };
  }
  if (name == "vesicle") {
    return [cell, region = transport::OutlineRegion(inputs.outlines, cell->periodicity())](
               double r, double theta) {
      return indicator(region.contains(cell->point({r, theta})));
    };
  }
  if (name == "moon") {
    return [](double /*r*/, double theta) { return indicator(std::abs(theta - pi) <= pi / 2.0); };
  }
  if (name == "patch") {
    return [](double /*r*/, double theta) { return indicator(theta <= pi / 18.0); };
  }
  if (name == "serpentine") {
    const int waves = cell->waves(3.0 * pi * unit);
    return [=](double r, double theta) {
      return indicator(std::abs(r - middle - unit * std::sin(waves * theta)) <= unit);
    };
  }
  if (name == "random") return random_field(inputs.seed, cell, unit);
  throw InputError(fmt::format("unknown initial condition '{}': the built-in ones are {}", name,
                               fmt::join(built_in_initial_conditions(), ", ")));
}

}  // namespace vesmix
