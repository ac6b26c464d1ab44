#include "vesmix/transport/spectral/gauge.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "vesmix/transport/spectral/walls.hpp"

namespace vesmix::transport {

Gauge::Gauge(const PolarGrid& grid, const TransportParameters& parameters)
    : grid_(grid),
      cosine_(grid.radial_points()),
      zero_on_walls_(grid, zero_on_walls, parameters),
      no_flux_(grid, no_flux, parameters),
      copies_(grid.radial_points(), 2.0),
      tail_weights_(grid.radial_points()),
      coefficients_(grid.radii().size() * block_width),
      dual_(coefficients_.size()),
      smoothed_(coefficients_.size()) {
  const double mix_length = parameters.mix_length.value_or(grid.apparatus().gap() / 10.0);
  zero_on_walls_.set_coefficient(mix_length * mix_length);
  no_flux_.set_coefficient(mix_length * mix_length);
  copies_.front() = copies_.back() = 1.0;
  // Row n of the cosine transform is N times the coefficient of T_n, whose mean square is ½.
  const int last = grid.radial_points() - 1;
  for (int n = 2 * last / 3 + 1; n <= last; ++n) {
    tail_weights_[n] = 0.5 / (1.0 * last * last * grid.azimuthal_points());
  }
}

Reading Gauge::read(const Slab<double>& field, FourierTransform& fourier, const Solute& solute,
                    double size) {
  const int rows = grid_.radial_points();
  fourier.forward(field);
  for (int mode = fourier.modes().begin; mode < fourier.modes().end; mode += block_modes) {
    if (fourier.clear_if_negligible(mode, size)) continue;
    const ModeBlock values = fourier.block(mode);
    for (int i = 0; i < rows; ++i) {
      for (double& value : std::span(values.row(i), block_width)) value /= grid_.azimuthal_points();
    }
    add_values(mode, values, solute);
  }
  return finish(field);
}

void Gauge::add_values(int first_mode, ModeBlock values, const Solute& solute) {
  cosine_.apply(values, {coefficients_.data()});
  const double scale = 0.5 / (grid_.radial_points() - 1);
  for (double& coefficient : coefficients_) coefficient *= scale;
  add_block(first_mode, {coefficients_.data()}, values, solute);
}

void Gauge::add_block(int first_mode, ModeBlock coefficients, ModeBlock values,
                      const Solute& solute) {
  set_dual(values, 0.0);
  sums_[mix] += smoothed_product(zero_on_walls_, first_mode, coefficients);
  if (first_mode == 0) {
    add_fluxes(coefficients, values, solute);
    // Take the mean out first: subtracting its square later would leave only half the digits.
    double level = 0.0;
    for (int i = 0; i < grid_.radial_points(); ++i) level += grid_.weights()[i] * values.row(i)[0];
    level *= grid_.azimuthal_points();
    coefficients.row(0)[0] -= level;
    set_dual(values, level);
  }
  sums_[fluctuation] += smoothed_product(no_flux_, first_mode, coefficients);
}

Reading Gauge::finish(const Moments& local) {
  std::array sums = std::exchange(sums_, {});
  sums[mean] = local.mean;
  sums[absolute] = local.absolute;
  sums[square] = local.square;
  grid_.communicator().sum_in_place(sums);
  const auto root = [](double value) { return std::sqrt(std::max(value, 0.0)); };
  return {
      {sums[mean], sums[absolute], root(sums[square]), root(sums[mix]), root(sums[fluctuation])},
      {sums[inner_flux], sums[outer_flux]}};
}

Tails Gauge::tails(const Slab<double>& field, FourierTransform& fourier) {
  fourier.forward(field);
  for (int mode = fourier.modes().begin; mode < fourier.modes().end; mode += block_modes)
    add_tails(mode, fourier.block(mode));
  return finish_tails();
}

void Gauge::add_tails(int first_mode, ModeBlock values) {
  const ModeBlock coefficients{coefficients_.data()};
  cosine_.apply(values, coefficients);
  tails_[0] += product(first_mode, coefficients, coefficients, tail_weights_);
  tails_[1] +=
      product(first_mode, values, values, grid_.weights(), grid_.azimuthal_points() / 3 + 1);
}

Tails Gauge::finish_tails() {
  std::array sums = std::exchange(tails_, {});
  grid_.communicator().sum_in_place(sums);
  return {sums[0] / grid_.azimuthal_points(), sums[1] / grid_.azimuthal_points()};
}

/// A wall that is nearly closed gives k (value − φ) with more digits than D ∂φ/∂n, and that form
/// also holds for an initial field that does not meet the wall's condition.
void Gauge::add_fluxes(ModeBlock coefficients, ModeBlock values, const Solute& solute) {
  const int last = grid_.radial_points() - 1;
  const WallCondition weights = wall_condition(solute, grid_.apparatus());
  const auto flux = [&](const Wall& wall, double weight, int row) {
    if (weight == 0.0) return 0.0;
    if (weight < 1.0 - 1e-6) return wall.transfer * (wall.value - values.row(row)[0]);
    double slope = 0.0;
    for (int n = 1; n <= last; ++n) {
      const double sign = row == last && n % 2 == 1 ? -1.0 : 1.0;
      slope += sign * copies_[n] * n * n * coefficients.row(n)[0];
    }
    return solute.diffusivity * slope * 2.0 / grid_.apparatus().gap();
  };
  sums_[inner_flux] = flux(solute.inner, weights.inner, 0);
  sums_[outer_flux] = flux(solute.outer, weights.outer, last);
}

void Gauge::set_dual(ModeBlock values, double level) {
  const ModeBlock dual{dual_.data()};
  for (int i = 0; i < grid_.radial_points(); ++i) {
    const double weight = grid_.weights()[i] * grid_.azimuthal_points() / copies_[i];
    const double* __restrict from = values.row(i);
    double* __restrict to = dual.row(i);
    for (int c = 0; c < block_width; ++c) to[c] = weight * from[c];
    to[0] = weight * (from[0] - level);
  }
  cosine_.apply(dual, dual);
}

double Gauge::smoothed_product(RadialSolver& solver, int first_mode, ModeBlock coefficients) {
  solver.solve(first_mode, coefficients, {smoothed_.data()});
  return product(first_mode, {smoothed_.data()}, {dual_.data()}, copies_);
}

double Gauge::product(int first_mode, ModeBlock a, ModeBlock b,
                      const std::vector<double>& row_weights, int lowest_mode) const {
  std::array<double, block_width> columns{};
  for (int i = 0; i < grid_.radial_points(); ++i) {
    for (int c = 0; c < block_width; ++c) columns[c] += row_weights[i] * a.row(i)[c] * b.row(i)[c];
  }
  const int rays = grid_.azimuthal_points();
  double sum = 0.0;
  for (int c = 0; c < block_width; ++c) {
    const int mode = first_mode + c / 2;
    if (mode < lowest_mode || 2 * mode > rays) continue;
    sum += (mode == 0 || 2 * mode == rays ? 1.0 : 2.0) * columns[c];  // modes ±k
  }
  return sum;
}

}  // namespace vesmix::transport
