#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "vesmix/transport/norms.hpp"
#include "vesmix/transport/slab/arithmetic.hpp"
#include "vesmix/transport/solute.hpp"
#include "vesmix/transport/spectral/cosine_transform.hpp"
#include "vesmix/transport/spectral/fourier_transform.hpp"
#include "vesmix/transport/spectral/radial_solver.hpp"

namespace vesmix::transport {

/// All that is measured of a field at one time.
struct Reading {
  static Reading unknown() { return {{NAN, NAN, NAN, NAN, NAN}, {NAN, NAN}}; }

  Norms norms;
  WallFluxes fluxes;
};

/// The variance of a field in the top third of its modes.
struct Tails {
  double radial = 0.0;
  double azimuthal = 0.0;
};

/// Measures fields, which must have no margin. Collective; all ranks get the result.
class Gauge {
 public:
  Gauge(const PolarGrid& grid, const TransportParameters& parameters);

  /// `size` is the scale of the field's values. `fourier` is work space.
  Reading read(const Slab<double>& field, FourierTransform& fourier, const Solute& solute,
               double size);
  Tails tails(const Slab<double>& field, FourierTransform& fourier);

  /// `read` in parts, for a caller that has the spectrum anyway. The `values` are Fourier
  /// coefficients, and the cosine transform of the `coefficients`, which are destroyed.
  void add_block(int first_mode, ModeBlock coefficients, ModeBlock values, const Solute& solute);
  void add_values(int first_mode, ModeBlock values, const Solute& solute);
  Reading finish(const Moments& local);
  Reading finish(const Slab<double>& field) { return finish(moments(field, grid_.weights())); }
  /// `tails` in parts, from modes as FourierTransform::forward gives them.
  void add_tails(int first_mode, ModeBlock values);
  Tails finish_tails();

 private:
  enum Sum { mean, absolute, square, mix, fluctuation, inner_flux, outer_flux, count };

  /// Sets `dual_` so that ⟨g (φ − level)⟩ is its product with the Chebyshev coefficients of g.
  void set_dual(ModeBlock values, double level);
  /// The block's part of ⟨gφ⟩, where (I − ℓ²Δ)g = φ.
  double smoothed_product(RadialSolver& solver, int first_mode, ModeBlock coefficients);
  /// By Parseval, the part of ⟨ab⟩ from the modes of a block that are at least `lowest_mode`.
  double product(int first_mode, ModeBlock a, ModeBlock b, const std::vector<double>& row_weights,
                 int lowest_mode = 0) const;
  void add_fluxes(ModeBlock coefficients, ModeBlock values, const Solute& solute);

  const PolarGrid& grid_;
  CosineTransform cosine_;
  RadialSolver zero_on_walls_;
  RadialSolver no_flux_;
  std::vector<double> copies_;  ///< how often the cosine transform counts each row
  std::vector<double> tail_weights_;
  AlignedVector<double> coefficients_;
  AlignedVector<double> dual_;
  AlignedVector<double> smoothed_;
  std::array<double, count> sums_{};
  std::array<double, 2> tails_{};
};

}  // namespace vesmix::transport
