#pragma once

#include <array>
#include <vector>

#include "vesmix/transport/advection/displacement.hpp"

namespace vesmix::transport {

/// A velocity in grid indices per unit of time.
struct IndexVelocity {
  explicit IndexVelocity(const SlabShape& shape)
      : radial(shape), azimuthal(shape), couette(shape.rows) {}

  Slab<float> radial;
  Slab<float> azimuthal;
  std::vector<double> couette;  ///< v₀'s part of `azimuthal` on each radius
};

/// The grid's points during a Runge–Kutta step, each relative to its own radius's Couette motion.
struct TracedPoints {
  explicit TracedPoints(const SlabShape& shape)
      : start{Slab<float>(shape), Slab<float>(shape)}, end(start), probe(shape) {}

  std::array<Slab<float>, 2> start;  ///< radial and azimuthal
  std::array<Slab<float>, 2> end;    ///< with the stages so far
  bool is_on_grid = true;            ///< before the first stage, when the slabs count as 0
  Displacement probe;                ///< where the next stage takes the velocity
};

struct Stage {
  double weight = 0.0;   ///< the time for which this stage's velocity moves the end back
  double lead = 0.0;     ///< and the next probe back from the start
  bool is_last = false;  ///< then the end becomes the start and the probe
  int rays_per_turn = 0;
  bool leads_from_end = false;  ///< in place of the start
};

/// Of the probes' azimuthal displacements on this rank, the shift left out.
struct Spread {
  float low = 0.0F;
  float high = 0.0F;
  float turns = 0.0F;  ///< the most whole turns that were taken off one of them
};

/// Leaves the probes' shifts and reach to the caller. The velocity's halos must be filled.
Spread take_stage(const IndexVelocity& velocity, const Stage& stage, TracedPoints& points);

}  // namespace vesmix::transport
