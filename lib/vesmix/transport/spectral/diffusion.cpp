#include "vesmix/transport/spectral/diffusion.hpp"

#include <cmath>

#include "vesmix/transport/slab/arithmetic.hpp"

namespace vesmix::transport {
namespace {

void decay_only(const DiffusionStep& step, double elapsed, const Slab<double>& in,
                Slab<double>& out) {
  out.assign(in);
  if (step.solute.decay > 0.0) rescale(out, std::exp(-step.solute.decay * elapsed), 0.0);
}

}  // namespace

Diffusion::Diffusion(const PolarGrid& grid, const TransportParameters& parameters)
    : fourier_(grid), middle_fourier_(grid), modes_(grid, parameters) {}

void Diffusion::advance(const DiffusionStep& step, const Slab<double>& in, Slab<double>& out) {
  if (!step.spreads()) return decay_only(step, step.length, in, out);
  fourier_.forward(in);
  diffuse_modes(step, true, false);
  fourier_.backward(out);
}

Reading Diffusion::read(const DiffusionStep& step, const Slab<double>& in, Slab<double>* out,
                        Slab<double>& middle) {
  if (!step.spreads()) {
    if (out != nullptr) decay_only(step, step.length, in, *out);
    decay_only(step, step.length / 2.0, in, middle);
    return modes_.gauge().read(middle, fourier_, step.solute, step.size);
  }
  fourier_.forward(in);
  diffuse_modes(step, out != nullptr, true);
  if (out != nullptr) fourier_.backward(*out);
  middle_fourier_.backward(middle);
  return modes_.gauge().finish(middle);
}

void Diffusion::diffuse_modes(const DiffusionStep& step, bool advances, bool reads) {
  modes_.begin(step);
  for (int mode = fourier_.modes().begin; mode < fourier_.modes().end; mode += block_modes) {
    if (fourier_.clear_if_negligible(mode, step.size)) {
      if (reads) middle_fourier_.clear(mode);
      continue;
    }
    const ModeBlock values = fourier_.block(mode);
    modes_.advance(mode, values, advances ? values : ModeBlock{},
                   reads ? middle_fourier_.block(mode) : ModeBlock{});
  }
}

}  // namespace vesmix::transport
