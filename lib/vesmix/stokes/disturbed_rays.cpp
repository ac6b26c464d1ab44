#include "vesmix/stokes/disturbed_rays.hpp"

namespace vesmix {

std::vector<bool> disturbed_rays(const PolarGrid& grid, std::span<const Curve> curves,
                                 double decay) {
  const Geometry& cell = grid.geometry();
  const int rays = grid.azimuthal_points();
  const double spacing = grid.angle(1) * cell.metric(cell.inner());
  std::vector<bool> disturbed(rays);
  for (const Curve& curve : curves) {
    const double reach = std::ceil((curve.radius + decay * cell.gap() / 4.0) / spacing) + 1.0;
    if (2.0 * reach >= rays) {
      disturbed.assign(rays, true);
      break;
    }
    const int middle = static_cast<int>(cell.place(curve.centre).along / grid.angle(1));
    for (int offset = -static_cast<int>(reach); offset <= reach; ++offset)
      disturbed[(middle + offset + 2 * rays) % rays] = true;
  }
  return disturbed;
}

}  // namespace vesmix
