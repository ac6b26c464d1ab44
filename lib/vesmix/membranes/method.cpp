#include "vesmix/membranes/method.hpp"

#include <algorithm>
#include <cmath>

#include "vesmix/membranes/solver.hpp"
#include "vesmix/transport/accuracy.hpp"

namespace vesmix {
namespace {

class MembraneMethod final : public TransportMethod {
  std::unique_ptr<SoluteSolver> make_solver(const PolarGrid& grid, VelocityField& flow,
                                            const TransportParameters& parameters) const override {
    return std::make_unique<membranes::Solver>(grid, flow, parameters);
  }

  /// The first grid has about two cells to a body's radius, and its cells are square at mid-gap.
  Resolution resolution(const AccuracyRequest& request, int level) const override {
    Resolution finer = spectral_method().resolution(request, level + 1);
    finer.azimuthal_points = std::min(3 * finer.azimuthal_points / 2, 65536);
    double step = coarsest_step(request) / 4.0;
    while (step > request.duration / 22.0) step /= 2.0;
    finer.step = std::ldexp(step, -level);
    finer.advection_step = std::min(finer.step, request.step.value_or(finer.step)) / 2.0;
    return finer;
  }

  bool can_afford(const AccuracyRequest& request, const Resolution& resolution) const override {
    const bool grows = !request.radial_points || !request.azimuthal_points;
    return (!grows || resolution.points() <= std::ldexp(1.0, 15 + 2 * request.max_refinement)) &&
           resolution.work() * request.duration <= std::ldexp(2e6, 3 * request.max_refinement);
  }

  double expected_level(const AccuracyRequest& request, bool starts_in_bodies) const override {
    const double advection = request.extent.rms_speed * request.apparatus.gap();
    // A body that empties far faster than its inside can follow has a thin layer under its
    // membrane.
    const auto outruns_diffusion = [&](const Membrane& membrane) {
      return membrane.permeability * request.finest_length >
             10.0 * membrane.partition * membrane.diffusivity_ratio * request.solute.diffusivity;
    };
    const bool has_thin_layers =
        advection > 2000.0 * request.solute.diffusivity ||
        (starts_in_bodies && std::ranges::any_of(request.solute.membranes, outruns_diffusion));
    int level = has_thin_layers ? 3 : 2;
    for (double met = 0.004; met > request.tolerance; met /= 4.0) ++level;
    return level;
  }

  const PolarGrid& picture_grid(const PolarGrid& /*own*/, const PolarGrid& wanted) const override {
    return wanted;
  }

  Cost cost() const override { return {6e-7, 12.0, 110.0}; }
};

}  // namespace

const TransportMethod& membrane_method() {
  static const MembraneMethod method;
  return method;
}

}  // namespace vesmix
