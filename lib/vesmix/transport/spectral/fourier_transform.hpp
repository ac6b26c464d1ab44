#pragma once

#include "vesmix/base/fftw_plan.hpp"
#include "vesmix/transport/slab/slab.hpp"
#include "vesmix/transport/spectral/mode_block.hpp"

namespace vesmix::transport {

/// The real FFT along θ, from slabs of rays to slabs of modes, both with all radii. In between,
/// FFTW-MPI transposes give each rank whole circles, a band of radii at a time. Unnormalised, and
/// collective.
class FourierTransform {
 public:
  explicit FourierTransform(const PolarGrid& grid);

  /// What a slab has along θ: values, or the spectrum's own numbers, which are as many. They are
  /// the real part of mode 0, and then the real and imaginary parts of the next modes in turn.
  enum class Along { values, modes };

  /// `field` must have no margin.
  void forward(const Slab<double>& field, Along along = Along::values);
  /// Destroys the spectrum.
  void backward(Slab<double>& field, Along along = Along::values);

  /// This rank's wavenumbers. The first is a multiple of `block_modes`.
  Block modes() const { return modes_; }
  /// The spectrum's block that begins at one of them. Modes past the last are 0.
  ModeBlock block(int first_mode) {
    return {spectrum_.data() + 2 * (first_mode - modes_.begin), mode_width_};
  }

  /// Sets the block to 0, and returns true, if it holds only the rounding error of a field whose
  /// values are up to `size`.
  bool clear_if_negligible(int first_mode, double size);
  void clear(int first_mode);
  void clear() { std::ranges::fill(spectrum_, 0.0); }

 private:
  void circle_to_modes(double* circle, double* modes, Along along) const;
  void modes_to_circle(double* modes, double* circle, Along along) const;
  /// How many of the band's radii are this rank's between the transposes.
  int circles_in_band(int first_row) const;
  /// A circle lies in one piece from each rank, `width` apart from the next circle's.
  void gather(const double* pieces, int width, int piece, int count, double* circle) const;
  void scatter(const double* circle, int width, int piece, int count, double* pieces) const;

  SlabShape shape_;
  int ranks_;
  int rank_;
  int points_;
  int rays_per_rank_;
  int mode_width_;  ///< doubles in a row of the spectrum
  Block modes_;
  AlignedVector<double> spectrum_;
  AlignedVector<double> circle_;
  AlignedVector<double> circle_modes_;
  AlignedVector<double> ray_tiles_;
  AlignedVector<double> mode_tiles_;
  FftwPlan to_modes_;
  FftwPlan to_values_;
  FftwPlan transpose_rays_;
  FftwPlan transpose_modes_;
};

}  // namespace vesmix::transport
