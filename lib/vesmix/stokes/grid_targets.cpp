#include "vesmix/stokes/grid_targets.hpp"

#include <algorithm>
#include <cstdlib>

#include "vesmix/geometry/tiling.hpp"

namespace vesmix {
namespace {

constexpr int leaf_size = 128;
/// Circles are transformed so many at a time, to write whole cache lines of the slab.
constexpr int circles_per_pass = 16;
/// Keeps the circles of a pass out of each other's cache sets.
constexpr int circle_padding = 4;

/// The parts of a vector, as across + i along.
Complex in_cell(const Axes& axes, Complex vector) {
  return {dot(axes.across, vector), dot(axes.along, vector)};
}

int circle_stride(const PolarGrid& grid) {
  return round_up(grid.azimuthal_points(), circle_padding) + circle_padding;
}

}  // namespace

template <class Real>
GridTargets<Real>::GridTargets(const PolarGrid& grid)
    : grid_(grid),
      spectrum_(grid.azimuthal_points()),
      circles_(static_cast<std::size_t>(circles_per_pass) * circle_stride(grid)),
      synthesis_(fftw_plan_dft_1d(grid.azimuthal_points(), as_fftw(spectrum_.data()),
                                  as_fftw(circles_.data()), FFTW_BACKWARD, FFTW_ESTIMATE)) {
  const Geometry& cell = grid.geometry();
  for (int ray = grid.rays().begin; ray < grid.rays().end; ++ray) {
    feet_.push_back(cell.point({cell.inner(), grid.angle(ray)}));
    axes_.push_back(cell.axes(feet_.back()));
  }
}

template <class Real>
Complex GridTargets<Real>::position(int ray, int circle) const {
  return feet_[ray] + (grid_.radii()[circle] - grid_.radii()[0]) * axes_[ray].across;
}

template <class Real>
void GridTargets<Real>::select(const std::vector<bool>& disturbed) {
  // Sorting other points for each call costs about as much as summing at them.
  const bool are_few = 4 * std::ranges::count(disturbed, true) < std::ssize(disturbed);
  std::vector<int> rays;
  calm_ray_ = -1;
  for (int ray = 0; ray < grid_.rays().size(); ++ray) {
    const bool is_calm = are_few && !disturbed[grid_.rays().begin + ray];
    if (is_calm && calm_ray_ >= 0) continue;
    if (is_calm) calm_ray_ = ray;
    rays.push_back(ray);
  }
  if (rays == rays_) return;
  rays_ = std::move(rays);

  const int radii = grid_.radial_points();
  std::vector<Complex> points;
  points.reserve(rays_.size() * radii);
  for (const int ray : rays_) {
    for (int circle = 0; circle < radii; ++circle) points.push_back(position(ray, circle));
  }
  targets_ = Targets<Real>(points, tiling_order(points, leaf_size, packet), leaf_size, true);
  points_.resize(targets_.slots());
  for (int slot = 0; slot < targets_.slots(); ++slot) {
    const int point = targets_.point(slot);
    points_[slot] = point < 0 ? -1 : rays_[point / radii] * radii + point % radii;
  }
}

template <class Real>
void GridTargets<Real>::copy_calm_ray(std::span<float> values) const {
  if (calm_ray_ < 0) return;
  const std::size_t radii = grid_.radial_points();
  auto next_target = rays_.begin();
  for (int ray = 0; ray < grid_.rays().size(); ++ray) {
    if (next_target != rays_.end() && *next_target == ray) {
      ++next_target;
    } else {
      std::copy_n(&values[calm_ray_ * radii], radii, &values[ray * radii]);
    }
  }
}

template <class Real>
bool GridTargets<Real>::matches(const PolarGrid& grid) const {
  return grid.radii() == grid_.radii() && grid.azimuthal_points() == grid_.azimuthal_points() &&
         grid.rays().begin == grid_.rays().begin && grid.rays().end == grid_.rays().end;
}

template <class Real>
void GridTargets<Real>::write_sums(std::span<float> radial, std::span<float> azimuthal) const {
  for (int slot = 0; slot < targets_.slots(); ++slot) {
    if (points_[slot] < 0) continue;
    radial[points_[slot]] = static_cast<float>(targets_.velocity(slot).real());
    azimuthal[points_[slot]] = static_cast<float>(targets_.velocity(slot).imag());
  }
  const std::size_t radii = grid_.radial_points();
  for (const int ray : rays_) {
    const std::complex<float> across(axes_[ray].across);
    const std::complex<float> along(axes_[ray].along);
    for (std::size_t point = ray * radii; point < (ray + 1) * radii; ++point) {
      const float x = radial[point];
      const float y = azimuthal[point];
      radial[point] = across.real() * x + across.imag() * y;
      azimuthal[point] = along.real() * x + along.imag() * y;
    }
  }
}

template <class Real>
void GridTargets<Real>::add_walls(const Walls<Real>& walls, double decay, std::span<float> radial,
                                  std::span<float> azimuthal) {
  const std::size_t radii = grid_.radial_points();
  const std::size_t stride = circle_stride(grid_);
  const Complex* own = circles_.data() + grid_.rays().begin;
  for (std::size_t first = 0; first < radii; first += circles_per_pass) {
    const std::size_t count = std::min<std::size_t>(circles_per_pass, radii - first);
    for (std::size_t i = 0; i < count; ++i) {
      std::fill(spectrum_.begin(), spectrum_.end(), Complex{});
      walls.add_line_spectrum(grid_.radii()[first + i], decay, spectrum_);
      fftw_execute_dft(synthesis_.get(), as_fftw(spectrum_.data()), as_fftw(&circles_[i * stride]));
    }
    for (const int ray : rays_) {
      const std::size_t start = ray * radii + first;
      for (std::size_t i = 0; i < count; ++i) {
        radial[start + i] += static_cast<float>(own[i * stride + ray].real());
        azimuthal[start + i] += static_cast<float>(own[i * stride + ray].imag());
      }
    }
  }
}

template <class Real>
void GridTargets<Real>::write_interiors(const Apparatus& now, std::span<const Interior> interiors,
                                        std::span<float> radial, std::span<float> azimuthal) const {
  if (std::ranges::all_of(interiors, &Interior::is_like_exterior)) return;
  std::vector<double> couette;
  for (const double radius : grid_.radii()) couette.push_back(now.couette_speed(radius));
  for (int slot = 0; slot < targets_.slots(); ++slot) {
    const int point = points_[slot];
    const int curve = targets_.curve_around(slot);
    if (point < 0 || curve < 0 || interiors[curve].is_like_exterior()) continue;
    const auto [ray, circle] = std::div(point, grid_.radial_points());
    const Complex empty(0.0, couette[circle]);
    const Interior& interior = interiors[curve];
    const Complex sum = Complex(radial[point], azimuthal[point]) + empty;
    const Complex inside =
        (interior.is_apart ? in_cell(axes_[ray], Complex(targets_.velocity(slot)))
                           : interior.fluidity * sum) +
        in_cell(axes_[ray], interior.motion.at(position(ray, circle))) - empty;
    radial[point] = static_cast<float>(inside.real());
    azimuthal[point] = static_cast<float>(inside.imag());
  }
}

template <class Real>
void GridTargets<Real>::assemble(const Walls<Real>& walls, double decay, const Apparatus& now,
                                 std::span<const Interior> interiors, std::span<float> radial,
                                 std::span<float> azimuthal) {
  if (grid_.rays().empty()) return;
  write_sums(radial, azimuthal);
  add_walls(walls, decay, radial, azimuthal);
  write_interiors(now, interiors, radial, azimuthal);
  copy_calm_ray(radial);
  copy_calm_ray(azimuthal);
}

template class GridTargets<float>;
template class GridTargets<double>;

}  // namespace vesmix
