#pragma once

#include <span>

#include "vesmix/transport/slab/slab.hpp"

namespace vesmix::transport {

/// How many rays a stencil reaches below a slab's first ray, and above its padded width.
struct Reach {
  int below = 0;
  int above = 0;
};

/// Fills the slabs' padding and margins with the rays that lie there, however many ranks away and
/// however often they wrap round. Afterwards the slabs have the same stride. Collective, with the
/// same `reach` on all ranks.
template <class T>
void fill_halos(const PolarGrid& grid, std::span<Slab<T>* const> slabs, Reach reach);

/// Puts the slabs of all ranks of `grid` side by side in a `whole` one, on each of them.
/// Collective.
void gather_slabs(const PolarGrid& grid, const Slab<float>& own, Slab<float>& whole);

}  // namespace vesmix::transport
