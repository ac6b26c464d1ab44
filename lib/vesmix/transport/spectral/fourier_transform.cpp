#include "vesmix/transport/spectral/fourier_transform.hpp"

#include <fftw3-mpi.h>

#include <cassert>

namespace vesmix::transport {
namespace {

fftw_complex* as_complex(double* data) { return reinterpret_cast<fftw_complex*>(data); }

/// An FFT begins with long strides, which the processor's own prefetching does not follow.
void prefetch(const double* values, int count) {
  for (int i = 0; i < count; i += 8) __builtin_prefetch(values + i, 0, 2);
}

/// Transposes a ranks × ranks matrix of tiles, of which each rank holds a row. With tiles as the
/// elements FFTW has nothing to reorder within a rank.
FftwPlan plan_transpose(std::ptrdiff_t tile, double* in, double* out, const Communicator& group) {
  return FftwPlan(fftw_mpi_plan_many_transpose(
      group.size(), group.size(), tile, 1, 1, in, out, group.handle(),
      FFTW_ESTIMATE | FFTW_PRESERVE_INPUT | FFTW_MPI_TRANSPOSED_IN | FFTW_MPI_TRANSPOSED_OUT));
}

}  // namespace

FourierTransform::FourierTransform(const PolarGrid& grid)
    : shape_(grid),
      ranks_(grid.communicator().size()),
      rank_(grid.communicator().rank()),
      points_(grid.azimuthal_points()),
      rays_per_rank_(grid.rays_of(0).size()),
      circle_(points_) {
  const Communicator& group = grid.communicator();
  const int all_modes = points_ / 2 + 1;
  const int modes_per_rank = round_up(ceil_div(all_modes, group.size()), block_modes);
  mode_width_ = 2 * modes_per_rank;
  modes_ = {group.rank() * modes_per_rank, 0};
  modes_.end = std::clamp(all_modes, modes_.begin, modes_.begin + modes_per_rank);

  spectrum_.resize(static_cast<std::size_t>(shape_.padded_rows) * mode_width_);
  circle_modes_.resize(static_cast<std::size_t>(mode_width_) * group.size());
  fftw_complex* circle_modes = as_complex(circle_modes_.data());
  to_modes_.reset(fftw_plan_dft_r2c_1d(points_, circle_.data(), circle_modes, FFTW_ESTIMATE));
  to_values_.reset(fftw_plan_dft_c2r_1d(points_, circle_modes, circle_.data(), FFTW_ESTIMATE));
  if (ranks_ == 1) return;

  const std::ptrdiff_t rows = shape_.tile_rows;
  ray_tiles_.resize(ranks_ * rows * shape_.width);
  mode_tiles_.resize(ranks_ * rows * std::max(mode_width_, shape_.width));
  transpose_rays_ =
      plan_transpose(rows * shape_.width, ray_tiles_.data(), mode_tiles_.data(), group);
  transpose_modes_ =
      plan_transpose(rows * mode_width_, mode_tiles_.data(), spectrum_.data(), group);
}

void FourierTransform::circle_to_modes(double* circle, double* modes, Along along) const {
  if (along == Along::values)
    return fftw_execute_dft_r2c(to_modes_.get(), circle, as_complex(modes));
  modes[0] = circle[0];
  modes[1] = modes[2 * (points_ / 2) + 1] = 0.0;
  std::copy(circle + 1, circle + points_, modes + 2);
}

void FourierTransform::modes_to_circle(double* modes, double* circle, Along along) const {
  if (along == Along::values)
    return fftw_execute_dft_c2r(to_values_.get(), as_complex(modes), circle);
  circle[0] = modes[0];
  std::copy_n(modes + 2, points_ - 1, circle + 1);
}

void FourierTransform::forward(const Slab<double>& field, Along along) {
  assert(field.margin() == 0);
  // Neither an out-of-place r2c transform nor these transposes write to their input.
  const auto row = [&](int i) { return const_cast<double*>(field.row(i)); };
  if (ranks_ == 1) {
    for (int i = 0; i < shape_.rows; ++i) {
      prefetch(row(i), points_);
      prefetch(block(0).row(i), mode_width_);
      circle_to_modes(row(i), block(0).row(i), along);
    }
    return;
  }
  const auto padded_modes = static_cast<int>(circle_modes_.size());
  for (int band = 0; band < shape_.rows; band += ranks_ * shape_.tile_rows) {
    fftw_mpi_execute_r2r(transpose_rays_.get(), row(band), ray_tiles_.data());
    for (std::ptrdiff_t i = 0; i < circles_in_band(band); ++i) {
      gather(&ray_tiles_[i * shape_.width], shape_.width, rays_per_rank_, points_, circle_.data());
      circle_to_modes(circle_.data(), circle_modes_.data(), along);
      scatter(circle_modes_.data(), mode_width_, mode_width_, padded_modes,
              &mode_tiles_[i * mode_width_]);
    }
    fftw_mpi_execute_r2r(transpose_modes_.get(), mode_tiles_.data(), block(modes_.begin).row(band));
  }
}

void FourierTransform::backward(Slab<double>& field, Along along) {
  if (ranks_ == 1) {
    for (int i = 0; i < shape_.rows; ++i) {
      prefetch(block(0).row(i), mode_width_);
      prefetch(field.row(i), points_);
      modes_to_circle(block(0).row(i), field.row(i), along);
    }
    return;
  }
  const int mode_doubles = 2 * (points_ / 2 + 1);
  const int band_rows = ranks_ * shape_.tile_rows;
  for (int band = 0; band < shape_.rows; band += band_rows) {
    fftw_mpi_execute_r2r(transpose_modes_.get(), block(modes_.begin).row(band), mode_tiles_.data());
    for (std::ptrdiff_t i = 0; i < circles_in_band(band); ++i) {
      gather(&mode_tiles_[i * mode_width_], mode_width_, mode_width_, mode_doubles,
             circle_modes_.data());
      modes_to_circle(circle_modes_.data(), circle_.data(), along);
      scatter(circle_.data(), shape_.width, rays_per_rank_, points_, &ray_tiles_[i * shape_.width]);
    }
    // The field's rows have margins, so they go through the space of the modes.
    fftw_mpi_execute_r2r(transpose_rays_.get(), ray_tiles_.data(), mode_tiles_.data());
    for (int i = 0; i < std::min(band_rows, shape_.rows - band); ++i) {
      std::copy_n(&mode_tiles_[static_cast<std::size_t>(i) * shape_.width], shape_.rays,
                  field.row(band + i));
    }
  }
}

int FourierTransform::circles_in_band(int first_row) const {
  return std::clamp(shape_.rows - first_row - rank_ * shape_.tile_rows, 0, shape_.tile_rows);
}

bool FourierTransform::clear_if_negligible(int first_mode, double size) {
  if (first_mode == 0) return false;
  const ModeBlock values = block(first_mode);
  const double limit = 1e-15 * size * points_;
  for (int i = 0; i < shape_.rows; ++i) {
    const double* row = values.row(i);
    if (std::any_of(row, row + block_width, [=](double value) { return std::abs(value) > limit; }))
      return false;
  }
  clear(first_mode);
  return true;
}

void FourierTransform::clear(int first_mode) {
  for (int i = 0; i < shape_.rows; ++i) std::fill_n(block(first_mode).row(i), block_width, 0.0);
}

void FourierTransform::gather(const double* pieces, int width, int piece, int count,
                              double* circle) const {
  const std::ptrdiff_t tile = std::ptrdiff_t{width} * shape_.tile_rows;
  for (int first = 0; first < count; first += piece) {
    std::copy_n(pieces + first / piece * tile, std::min(piece, count - first), circle + first);
  }
}

void FourierTransform::scatter(const double* circle, int width, int piece, int count,
                               double* pieces) const {
  const std::ptrdiff_t tile = std::ptrdiff_t{width} * shape_.tile_rows;
  for (int first = 0; first < count; first += piece) {
    std::copy_n(circle + first, std::min(piece, count - first), pieces + first / piece * tile);
  }
}

}  // namespace vesmix::transport
