#pragma once

#include "vesmix/transport/spectral/fourier_transform.hpp"
#include "vesmix/transport/spectral/mode_diffusion.hpp"

namespace vesmix::transport {

/// Diffuses slabs, by way of their Fourier modes. Collective.
class Diffusion {
 public:
  Diffusion(const PolarGrid& grid, const TransportParameters& parameters);

  /// `in` must have no margin.
  void advance(const DiffusionStep& step, const Slab<double>& in, Slab<double>& out);
  /// Gives the field half-way through and its measures. Any `out` gets the bits of `advance`.
  Reading read(const DiffusionStep& step, const Slab<double>& in, Slab<double>* out,
               Slab<double>& middle);
  Tails tails(const Slab<double>& field) { return modes_.gauge().tails(field, fourier_); }

 private:
  void diffuse_modes(const DiffusionStep& step, bool advances, bool reads);

  FourierTransform fourier_;
  FourierTransform middle_fourier_;
  ModeDiffusion modes_;
};

}  // namespace vesmix::transport
