#include "vesmix/transport/resample.hpp"

#include <array>
#include <cmath>

#include "vesmix/base/lagrange.hpp"

namespace vesmix {
namespace {

constexpr int nodes = 8;

/// The nodes about a position, and their weights.
struct Stencil {
  /// `fold` brings an index back into the grid.
  template <class Fold>
  Stencil(double position, const Fold& fold) {
    const int first = static_cast<int>(std::floor(position)) + 1 - nodes / 2;
    const auto place = [](int k) { return static_cast<double>(k); };
    for (int k = 0; k < nodes; ++k) {
      weights[k] = static_cast<float>(lagrange_weight(place, nodes, k, position - first));
      indices[k] = fold(first + k);
    }
  }

  std::array<int, nodes> indices{};
  std::array<float, nodes> weights{};
};

/// All rays of `from`, at the radii of `to`.
std::vector<float> at_new_radii(std::span<const float> values, const PolarGrid& from,
                                const PolarGrid& to) {
  const int last = from.radial_points() - 1;
  const std::size_t radii = to.radii().size();
  const auto reflect = [&](int i) { return last - std::abs(last - std::abs(i)); };
  std::vector<Stencil> stencils;
  stencils.reserve(radii);
  for (std::size_t i = 0; i < radii; ++i) {
    stencils.emplace_back(static_cast<double>(i * last) / static_cast<double>(radii - 1), reflect);
  }
  const std::size_t block = from.rays_of(0).size() * radii;
  std::vector<float> all(block * from.communicator().size());
  float* next = all.data() + block * from.communicator().rank();
  for (int ray = 0; ray < from.rays().size(); ++ray) {
    const float* old = values.data() + from.radii().size() * ray;
    for (const Stencil& stencil : stencils) {
      float sum = 0.0F;
      for (int k = 0; k < nodes; ++k) sum += stencil.weights[k] * old[stencil.indices[k]];
      *next++ = sum;
    }
  }
  from.communicator().gather_shares(std::span(all), from.communicator().size());
  return all;
}

}  // namespace

std::vector<float> resample(std::span<const float> values, const PolarGrid& from,
                            const PolarGrid& to) {
  const int rays = from.azimuthal_points();
  if (from.radial_points() == to.radial_points() && rays == to.azimuthal_points()) {
    return {values.begin(), values.end()};
  }
  const std::vector<float> circles = at_new_radii(values, from, to);
  const std::size_t radii = to.radii().size();
  std::vector<float> result(to.slab_size());
  float* next = result.data();
  for (int ray = to.rays().begin; ray < to.rays().end; ++ray, next += radii) {
    const Stencil stencil(1.0 * ray * rays / to.azimuthal_points(),
                          [&](int j) { return (j + rays) % rays; });
    std::array<const float*, nodes> old{};
    for (int k = 0; k < nodes; ++k) old[k] = circles.data() + radii * stencil.indices[k];
    for (std::size_t i = 0; i < radii; ++i) {
      float sum = 0.0F;
      for (int k = 0; k < nodes; ++k) sum += stencil.weights[k] * old[k][i];
      next[i] = sum;
    }
  }
  return result;
}

}  // namespace vesmix
