#include "vesmix/transport/method.hpp"

#include <algorithm>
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

  bool can_afford(const AccuracyRequest& request, const Resolution& resolution) const override {
    const bool grows = !request.radial_points || !request.azimuthal_points;
    return !grows || resolution.points() <= std::ldexp(1.0, 18 + 2 * request.max_refinement);
  }

  int expected_level(const AccuracyRequest& request, bool starts_in_bodies) const override {
    const double diffusivity = request.solute.diffusivity;
    // Without bodies to carry it, a field in their shape is sheared out into thin sheets.
    const bool is_sharp =
        request.extent.rms_speed * request.apparatus.gap() > 6000.0 * diffusivity ||
        (request.is_couette && starts_in_bodies);
    int level = diffusivity == 0.0 ? 5 : is_sharp ? 4 : 3;
    for (double met = 0.003; met > request.tolerance; met /= 6.0) ++level;
    return request.tolerance > 0.02 ? level - 1 : level;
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
