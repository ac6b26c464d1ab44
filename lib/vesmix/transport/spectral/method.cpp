#include "vesmix/transport/method.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "vesmix/transport/accuracy.hpp"
#include "vesmix/transport/batch.hpp"
#include "vesmix/transport/couette_batch.hpp"
#include "vesmix/transport/dealt_batch.hpp"

namespace vesmix {
namespace {

/// One more than a number with two coprime factors, which CosineTransform is fastest at.
int radial_points_at(int doublings) {
  constexpr int points[] = {16, 31, 64, 127, 256, 511, 1024, 2047, 4096, 8191};
  return points[std::min(doublings, 9)];
}

/// Likewise, for the half levels.
constexpr std::array half_radial_points{190, 386, 766, 1541, 3081};

/// Cells on the outer wall are twice as long as those in the middle of the gap are high.
int azimuthal_points_at(const Apparatus& apparatus, int doublings) {
  const AnyGeometry cell = apparatus.geometry();
  const double wanted = std::max(32.0 * cell->metric(cell->outer()) / cell->gap(), 8.0);
  const double unit = std::exp2(std::floor(std::log2(wanted) + 1e-6)) / 2.0;
  return static_cast<int>(
      std::min(std::ldexp(unit * std::round(wanted / unit), doublings), 65536.0));
}

class SpectralMethod final : public TransportMethod {
  std::unique_ptr<SoluteSolver> make_solver(const PolarGrid& grid, VelocityField& flow,
                                            const TransportParameters& parameters) const override {
    if (flow.is_couette() && parameters.may_shear_exactly)
      return std::make_unique<transport::CouetteBatch>(grid, flow, parameters);
    if (transport::DealtBatch::suits(grid))
      return std::make_unique<transport::DealtBatch>(grid, flow, parameters);
    return std::make_unique<TransportBatch>(grid, flow, parameters);
  }

  Resolution resolution(const AccuracyRequest& request, int level) const override {
    const double lengths_in_gap = request.apparatus.gap() / request.finest_length;
    const int doublings =
        level + std::max(0, static_cast<int>(std::lround(std::log2(lengths_in_gap / 12.0))));
    const double step = std::ldexp(coarsest_step(request), -level);
    return {radial_points_at(doublings), azimuthal_points_at(request.apparatus, doublings), step,
            std::min(step, request.step.value_or(step)) / 2.0};
  }

  /// Up to level 3, another pass over the flow would cost more than it can save.
  std::optional<Resolution> half_level(const AccuracyRequest& request, int level) const override {
    const Resolution whole = resolution(request, level);
    const auto* radii = std::ranges::upper_bound(half_radial_points, whole.radial_points);
    if (level < 3 || radii == half_radial_points.end()) return std::nullopt;
    const auto rays = static_cast<int>(half_level_ratio * whole.azimuthal_points);
    return Resolution{*radii, rays, whole.step / half_level_ratio,
                      whole.advection_step / half_level_ratio};
  }

  bool can_afford(const AccuracyRequest& request, const Resolution& resolution) const override {
    const bool grows = !request.radial_points || !request.azimuthal_points;
    return !grows || resolution.points() <= std::ldexp(1.0, 18 + 2 * request.max_refinement);
  }

  double expected_level(const AccuracyRequest& request, bool starts_in_bodies) const override {
    const double peclet =
        request.extent.rms_speed * request.apparatus.gap() / request.solute.diffusivity;
    // Without bodies to carry it, a field in their shape is sheared out into thin sheets.
    const bool is_sharp = peclet > 6000.0 || (request.is_couette && starts_in_bodies);
    double level = request.solute.diffusivity == 0.0 ? 5.0
                   : peclet > 2e4                    ? 4.0
                   : is_sharp                        ? 3.5
                                                     : 3.0;
    for (double met = 0.003; met > request.tolerance; met /= 6.0) ++level;
    return request.tolerance > 0.02 ? level - 1.0 : level;
  }

  const PolarGrid& picture_grid(const PolarGrid& own, const PolarGrid& /*wanted*/) const override {
    return own;
  }

  Cost cost() const override { return {1.1e-8, 3.5, 18.0}; }
};

}  // namespace

const TransportMethod& spectral_method() {
  static const SpectralMethod method;
  return method;
}

}  // namespace vesmix
