#pragma once

#include <cstdint>
#include <map>

#include "vesmix/transport/solute.hpp"
#include "vesmix/transport/spectral/cosine_transform.hpp"
#include "vesmix/transport/spectral/gauge.hpp"
#include "vesmix/transport/spectral/radial_solver.hpp"

namespace vesmix::transport {

/// An interval of ∂φ/∂t = DΔφ − λφ.
struct DiffusionStep {
  /// Of a field that has `steps` whole steps of length `step` behind it.
  static DiffusionStep after(std::int64_t steps, double step, const FieldRecord& record,
                             const PolarGrid& grid, double length);

  bool spreads() const { return solute.diffusivity * length > 0.0; }

  Solute solute;
  double length = 0.0;
  int substeps = 1;   ///< 1, or even
  double size = 0.0;  ///< the scale of the field's values
};

/// Diffuses Fourier modes, a block at a time, in Chebyshev coefficients. The steady profile of the
/// wall conditions is taken out, the rest decays by its exact factor, and diffuses by the two-stage
/// L-stable SDIRK method (Alexander 1977): with S = (I − γhDΔ)⁻¹ and γ = 1 − 1/√2,
///
///     φ₁ = S φ,    φ(h) = S (φ + (1 − γ)/γ (φ₁ − φ)).
///
/// Between closed walls it keeps ⟨φ⟩ but for the decay.
class ModeDiffusion {
 public:
  ModeDiffusion(const PolarGrid& grid, const TransportParameters& parameters);

  /// For the blocks that follow.
  void begin(const DiffusionStep& step);
  /// `in` is as FourierTransform::forward gives it, and the results are as `backward` takes them.
  /// `middle` gets the modes half-way through, which are then added to the gauge. A block without
  /// data is left out, and `in` may be one of the others.
  void advance(int first_mode, ModeBlock in, ModeBlock out, ModeBlock middle = {});

  Gauge& gauge() { return gauge_; }

 private:
  void decay_only(double elapsed, ModeBlock in, ModeBlock out) const;
  void solve(int mode, bool reads);
  void prepare_steady_profile();
  void to_values(int mode, double elapsed, double mean, ModeBlock coefficients, ModeBlock values);
  double mean_of(ModeBlock lowest_modes) const;

  const PolarGrid& grid_;
  CosineTransform cosine_;
  Gauge gauge_;
  TransportParameters parameters_;
  std::map<std::pair<double, double>, RadialSolver> solvers_;  ///< by their WallCondition
  DiffusionStep step_;
  RadialSolver* solver_ = nullptr;  ///< for `step_`
  std::vector<double> filter_;
  // Blocks of Chebyshev coefficients.
  AlignedVector<double> field_;
  AlignedVector<double> stage_;
  AlignedVector<double> middle_;
  AlignedVector<double> steady_;  ///< in its first column
};

}  // namespace vesmix::transport
