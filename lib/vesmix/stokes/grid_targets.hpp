#pragma once

#include <span>
#include <vector>

#include "vesmix/geometry/polar_grid.hpp"
#include "vesmix/stokes/interior.hpp"
#include "vesmix/stokes/targets.hpp"
#include "vesmix/stokes/walls/walls.hpp"

namespace vesmix {

/// A rank's slab of a polar grid as targets, and the assembly of v − v₀ on it.
template <class Real>
class GridTargets {
 public:
  explicit GridTargets(const PolarGrid& grid);

  bool matches(const PolarGrid& grid) const;
  /// Makes targets of the slab's rays. If few are `disturbed`, one calm ray stands for all others.
  void select(const std::vector<bool>& disturbed);
  Targets<Real>& targets() { return targets_; }

  /// Joins the sums in `targets` with the walls' response, which takes one FFT for each radius.
  void assemble(const Walls<Real>& walls, double decay, const Apparatus& now,
                std::span<const Interior> interiors, std::span<float> radial,
                std::span<float> azimuthal);

 private:
  Complex position(int ray, int circle) const;
  void write_sums(std::span<float> radial, std::span<float> azimuthal) const;
  void add_walls(const Walls<Real>& walls, double decay, std::span<float> radial,
                 std::span<float> azimuthal);
  void write_interiors(const Apparatus& now, std::span<const Interior> interiors,
                       std::span<float> radial, std::span<float> azimuthal) const;
  void copy_calm_ray(std::span<float> values) const;

  PolarGrid grid_;
  std::vector<Complex> feet_;  // of the slab's rays, on the inner wall
  std::vector<Axes> axes_;     // on each of them
  std::vector<int> rays_;      // those that are targets, counted in the slab
  int calm_ray_ = -1;          // the one of them that stands for the rest, if any
  Targets<Real> targets_;
  std::vector<int> points_;  // for each slot, its place in the slab, or −1
  AlignedVector<Complex> spectrum_;
  AlignedVector<Complex> circles_;
  FftwPlan synthesis_;
};

}  // namespace vesmix
