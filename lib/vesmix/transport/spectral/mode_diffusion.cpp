#include "vesmix/transport/spectral/mode_diffusion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "vesmix/transport/bounds.hpp"
#include "vesmix/transport/spectral/walls.hpp"

namespace vesmix::transport {
namespace {

constexpr double gamma = 1.0 - std::numbers::sqrt2 / 2.0;
constexpr double extrapolation = (1.0 - gamma) / gamma;
/// Half-way through a step is this far from the first stage to the end.
constexpr double to_middle = (0.5 - gamma) / (1.0 - gamma);

/// The radial equation is multiplied by r², so what a solve leaves in the highest coefficients
/// shows at the inner wall, larger by (r₂/r₁)². Beside a thin rod those are damped first, by a
/// filter of order 16 that leaves a resolved field alone. Empty for a thicker one.
std::vector<double> rod_filter(const PolarGrid& grid) {
  const Geometry& cell = grid.geometry();
  const double strength =
      2.0 * std::log(cell.metric(cell.outer()) / (4.0 * cell.metric(cell.inner())));
  std::vector<double> factors(strength > 0.0 ? grid.radial_points() : 0);
  for (int n = 0; n < static_cast<int>(factors.size()); ++n) {
    factors[n] = std::exp(-2.0 * strength * std::pow(n / (grid.radial_points() - 1.0), 16));
  }
  return factors;
}

}  // namespace

/// A jump diffuses as fast as it is young, so the first intervals are divided in proportion.
DiffusionStep DiffusionStep::after(std::int64_t steps, double step, const FieldRecord& record,
                                   const PolarGrid& grid, double length) {
  const auto pairs = std::clamp(grid.radial_points() / 16, 4, 32) / (steps + 1);
  const Solute solute = record.solute();
  const double age = static_cast<double>(steps + 1) * step;
  const double fading = solute.has_open_wall() ? 1.0 : std::exp(-solute.decay * age);
  return {solute, length, std::max(1, 2 * static_cast<int>(pairs)), fading * Bounds(record).size()};
}

ModeDiffusion::ModeDiffusion(const PolarGrid& grid, const TransportParameters& parameters)
    : grid_(grid),
      cosine_(grid.radial_points()),
      gauge_(grid, parameters),
      parameters_(parameters),
      filter_(rod_filter(grid)),
      field_(grid.radii().size() * block_width),
      stage_(field_.size()),
      middle_(field_.size()),
      steady_(field_.size()) {}

void ModeDiffusion::begin(const DiffusionStep& step) {
  step_ = step;
  if (!step.spreads()) return;
  const WallCondition walls = wall_condition(step.solute, grid_.apparatus());
  solver_ =
      &solvers_.try_emplace({walls.inner, walls.outer}, grid_, walls, parameters_).first->second;
  if (step.solute.has_open_wall()) prepare_steady_profile();
  solver_->set_coefficient(gamma * step.solute.diffusivity * step.length / step.substeps);
}

void ModeDiffusion::advance(int first_mode, ModeBlock in, ModeBlock out, ModeBlock middle) {
  const bool reads = middle.data != nullptr;
  if (!step_.spreads()) {
    if (reads) decay_only(step_.length / 2.0, in, middle);
    if (reads) gauge_.add_values(first_mode, middle, step_.solute);
    if (out.data != nullptr) decay_only(step_.length, in, out);
    return;
  }
  const int rows = grid_.radial_points();
  const ModeBlock field{field_.data()};
  const double mean = first_mode == 0 ? mean_of(in) : 0.0;
  cosine_.apply(in, field);
  if (step_.solute.has_open_wall() && first_mode == 0) {
    const double unnormalised = 2.0 * (rows - 1) * grid_.azimuthal_points();
    for (int n = 0; n < rows; ++n) field.row(n)[0] -= unnormalised * steady_[n * block_width];
  }
  for (int n = 0; n < static_cast<int>(filter_.size()); ++n) {
    for (double& value : std::span(field.row(n), block_width)) value *= filter_[n];
  }
  solve(first_mode, reads);
  if (out.data != nullptr) to_values(first_mode, step_.length, mean, field, out);
  if (!reads) return;
  to_values(first_mode, step_.length / 2.0, mean, {middle_.data()}, middle);
  gauge_.add_block(first_mode, {middle_.data()}, middle, step_.solute);
}

void ModeDiffusion::decay_only(double elapsed, ModeBlock in, ModeBlock out) const {
  const double factor = std::exp(-step_.solute.decay * elapsed) / grid_.azimuthal_points();
  for (int i = 0; i < grid_.radial_points(); ++i) {
    for (int c = 0; c < block_width; ++c) out.row(i)[c] = factor * in.row(i)[c];
  }
}

/// Leaves `field_` and `middle_` decayed, and scaled for the inverse transforms.
void ModeDiffusion::solve(int mode, bool reads) {
  const ModeBlock field{field_.data()};
  const ModeBlock stage{stage_.data()};
  const double normalisation = 0.5 / ((grid_.radial_points() - 1.0) * grid_.azimuthal_points());
  const double middle_scale = normalisation * std::exp(-step_.solute.decay * step_.length / 2.0);
  const double end_scale = normalisation * std::exp(-step_.solute.decay * step_.length);
  for (int substep = 1; substep <= step_.substeps; ++substep) {
    solver_->solve(mode, field, stage, extrapolation, 1.0 - extrapolation);
    if (reads && step_.substeps == 1) {
      // The line from φ₁ to φ(h) is of second order too, and damps stiff modes as they do.
      const double of_stage = middle_scale * (1.0 - to_middle) / extrapolation;
      const double of_start = of_stage * (extrapolation - 1.0);
      for (std::size_t k = 0; k < field_.size(); ++k) {
        middle_[k] = of_stage * stage_[k] + of_start * field_[k];
      }
    }
    solver_->solve(mode, stage, field, substep == step_.substeps ? end_scale : 1.0);
    if (reads && step_.substeps == 1 && end_scale > 0.0) {
      const double of_end = middle_scale * to_middle / end_scale;
      for (std::size_t k = 0; k < field_.size(); ++k) middle_[k] += of_end * field_[k];
    } else if (reads && 2 * substep == step_.substeps) {
      for (std::size_t k = 0; k < field_.size(); ++k) middle_[k] = middle_scale * field_[k];
    }
  }
}

/// With decay, the harmonic profile s gains the w with λw − DΔw = −λs and homogeneous walls.
void ModeDiffusion::prepare_steady_profile() {
  const Solute& solute = step_.solute;
  const int rows = grid_.radial_points();
  const ModeBlock steady{steady_.data()};
  for (int i = 0; i < rows; ++i) {
    steady.row(i)[0] =
        harmonic_profile(solute, grid_.apparatus(), grid_.radii()[i]) / (2.0 * (rows - 1));
  }
  cosine_.apply(steady, steady);
  if (solute.decay == 0.0) return;
  solver_->set_coefficient(solute.diffusivity / solute.decay);
  solver_->solve(0, steady, steady, -1.0, 1.0);
}

void ModeDiffusion::to_values(int mode, double elapsed, double mean, ModeBlock coefficients,
                              ModeBlock values) {
  const int rows = grid_.radial_points();
  const bool is_open = step_.solute.has_open_wall();
  if (mode == 0 && is_open) {
    for (int n = 0; n < rows; ++n) coefficients.row(n)[0] += steady_[n * block_width];
  }
  cosine_.apply(coefficients, values);
  if (mode != 0 || is_open) return;
  // The solve keeps the mean only as well as the grid resolves the field.
  const double lost =
      mean * std::exp(-step_.solute.decay * elapsed) - grid_.azimuthal_points() * mean_of(values);
  for (int i = 0; i < rows; ++i) values.row(i)[0] += lost;
  coefficients.row(0)[0] += lost;
}

double ModeDiffusion::mean_of(ModeBlock lowest_modes) const {
  double sum = 0.0;
  for (int i = 0; i < grid_.radial_points(); ++i) {
    sum += grid_.weights()[i] * lowest_modes.row(i)[0];
  }
  return sum;
}

}  // namespace vesmix::transport
