#include "vesmix/stokes/disturbed_rays.hpp"

namespace vesmix {

std::vector<bool> disturbed_rays(const PolarGrid& grid, std::span<const Curve> curves,
                                 double decay) {
  const Geometry& cell = grid.geometry();
  const int rays = grid.azimuthal_points();
  const double spacing = grid.angle(1) * cell.metric(cell.inner());
  // For each ray, the most rays that a curve disturbs from there on.
  std::vector<int> lengths(rays);
  for (const Curve& curve : curves) {
    const double reach = std::ceil((curve.radius + decay * cell.gap() / 4.0) / spacing) + 1.0;
    const int side = static_cast<int>(std::min<double>(reach, rays));
    const int middle = static_cast<int>(cell.place(curve.centre).along / grid.angle(1));
    int& length = lengths[(middle - side + 3 * rays) % rays];
    length = std::max(length, 2 * side + 1);
  }
  std::vector<bool> disturbed(rays);
  int left = 0;
  for (int lap = 0; lap < 2; ++lap) {
    for (int ray = 0; ray < rays; ++ray) {
      left = std::max(left - 1, lengths[ray]);
      disturbed[ray] = left > 0;
    }
  }
  return disturbed;
}

}  // namespace vesmix
