#pragma once

#include <span>
#include <vector>

#include "vesmix/geometry/polar_grid.hpp"
#include "vesmix/stokes/curve.hpp"

namespace vesmix {

/// For every ray of a grid, whether any curve disturbs the flow there by more than e^(−decay). All
/// the other rays have one and the same flow: between walls a distance W apart, what varies along
/// them dies away like exp(−4.2 x/W), the slowest of the Papkovich–Fadle modes.
std::vector<bool> disturbed_rays(const PolarGrid& grid, std::span<const Curve> curves,
                                 double decay);

}  // namespace vesmix
