#pragma once

#include <span>
#include <vector>

#include "vesmix/base/numbers.hpp"

namespace vesmix {

/// The indices of some points, in an order in which each run of `tile` lies close together, and so
/// does each run of `part` within those. Throws an InputError if a point is not finite.
std::vector<int> tiling_order(std::span<const Complex> points, int tile, int part);

/// Whether the runs of `tile` already lie about as close together as in that order.
bool is_tiled(std::span<const Complex> points, int tile);

/// The least rectangle that holds some points.
struct Box {
  /// There must be at least one.
  explicit Box(std::span<const Complex> points);

  Complex low;
  Complex high;
};

}  // namespace vesmix
