#pragma once

#include <span>
#include <vector>

#include "vesmix/base/communicator.hpp"
#include "vesmix/geometry/apparatus.hpp"
#include "vesmix/stokes/images.hpp"
#include "vesmix/stokes/layer_potential.hpp"
#include "vesmix/stokes/targets.hpp"
#include "vesmix/stokes/translator.hpp"

namespace vesmix {

/// The sum of the layer potentials of many curves in free space, in O(curves + targets) work: a
/// fast multipole method whose smallest sources are whole curves. Each rank prepares its share of
/// the curves, and all ranks then hold all sources.
///
/// In a periodic cell the sum includes all images, and the curves' centres and the targets must lie
/// in the first period. The near images count as further curves: copy c of curve i has the index
/// i + c × curves.
template <class Real>
class Summation {
 public:
  Summation(double tolerance, Communicator communicator, const Apparatus& cell = {});

  double decay() const { return translator_.decay(); }

  /// All curves. They must stay in place while this object uses them.
  void set_curves(std::span<const Curve> curves);
  const Images<Real>& images() const { return images_; }
  /// Collective. Takes this rank's share, and gives each of its curves' own exterior limits.
  void set_densities(std::span<const Density> densities, bool with_interior,
                     std::span<Complex> own_velocities);
  void evaluate(Targets<Real>& targets);
  /// After `evaluate`, gives the points in a curve whose interior is apart that flow alone.
  void set_interior(int index, Targets<Real>& targets);

 private:
  /// A node of the sources' tree, in one of the near copies.
  struct Candidate {
    int node;
    int copy;
  };

  CurveSource<Real> source(int curve, int copy = 0);
  Expansion<Real> multipole(int node);
  Expansion<Real> local(const Disc& disc, int depth);
  void merge_series();
  void sum_far_images();
  void descend(Targets<Real>& targets, int node, int depth, std::size_t first_candidate);
  void sift(Candidate from, const Expansion<Real>& target, bool target_is_leaf);

  const Kernels<Real>& kernels_ = kernels<Real>();
  Communicator communicator_;
  AnyGeometry cell_;
  ByPoints<LayerPotential<Real>> potentials_;
  Translator<Real> translator_;
  std::vector<Real> far_ratios_;  // up to which each curve's Laurent series serves
  std::vector<double> spacings_;  // the largest between each curve's nodes
  // The lengths of rows, which suit the curve with the most points.
  std::size_t contour_size_ = 0, limits_size_ = 0, exterior_size_ = 0;
  std::span<const Curve> curves_;
  std::vector<int> points_;  // of each curve
  DiscTree tree_;
  // A row for each curve; that of `exterior_` ends with the curve's Laurent series.
  AlignedVector<Real> contours_, exterior_, interior_;
  AlignedVector<Real> clusters_;  // a Laurent series for each inner node
  AlignedVector<Real> locals_;    // a Taylor series for each depth of the targets' tree
  Images<Real> images_;
  AlignedVector<Real> far_images_;     // their Taylor series
  std::vector<Candidate> candidates_;  // for each depth, the source nodes not yet accounted for
};

}  // namespace vesmix
