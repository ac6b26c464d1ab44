#pragma once

#include <span>
#include <vector>

#include "vesmix/stokes/curve.hpp"
#include "vesmix/stokes/disc_tree.hpp"
#include "vesmix/stokes/kernels/kernels.hpp"

namespace vesmix {

/// Points at which velocities are summed, in slots that are grouped into the leaves of a tree.
/// A leaf is padded to whole packets with copies of its last point.
template <class Real>
class Targets {
 public:
  Targets() = default;
  /// Any points, sorted into compact packets and leaves of `leaf_size`, a multiple of a packet.
  Targets(std::span<const Complex> points, int leaf_size, bool may_be_inside);
  /// The same in a given `tiling_order`.
  Targets(std::span<const Complex> points, std::span<const int> order, int leaf_size,
          bool may_be_inside);
  /// The nodes of the curves numbered from `first_curve`, a leaf each. The points are numbered
  /// curve by curve.
  Targets(std::span<const Curve> curves, int first_curve);

  const DiscTree& tree() const { return tree_; }
  /// The curve that this leaf lies on, whose own field the sum leaves out, or a negative number.
  int curve_of(int leaf) const { return first_curve_ < 0 ? -1 : first_curve_ + leaf; }
  /// Its origin is the leaf's centre.
  TargetBlock<Real> block(int leaf);
  /// Zeroes the sums of a leaf.
  void clear(int leaf);

  int slots() const { return static_cast<int>(point_.size()); }
  /// The index of the point in a slot, or −1 for padding.
  int point(int slot) const { return point_[slot]; }
  std::complex<Real> velocity(int slot) const { return {u_[slot], v_[slot]}; }
  /// The curve that encloses a slot's point, or −1.
  int curve_around(int slot) const { return static_cast<int>(inside_[slot]) - 1; }
  /// Both in the order of the points.
  void copy_velocities(std::span<Complex> velocities) const;
  std::vector<int> curves_around() const;

  /// What the kernels mark the points inside a curve with.
  static Real label_of(int curve) { return static_cast<Real>(curve + 1); }

 private:
  void add_point(int index, Complex offset);
  void end_leaf();
  void finish(std::span<const Disc> leaves, bool may_be_inside);

  DiscTree tree_;
  int first_curve_ = -1;
  std::vector<int> first_slot_{0};  // of each leaf, and the end of the last
  std::vector<int> point_;
  AlignedVector<Real> x_, y_, u_, v_, inside_;
};

}  // namespace vesmix
