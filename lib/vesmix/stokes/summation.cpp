#include "vesmix/stokes/summation.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <utility>

#include "vesmix/stokes/interior_layer.hpp"
#include "vesmix/stokes/prefetch.hpp"

namespace vesmix {
namespace {

constexpr int max_depth = 32;
/// Fewer series take less time to merge than to exchange.
constexpr int least_shared_parents = 256;
/// Of a curve's radius. A larger disc seldom fits beside the curve.
constexpr double small_target = 0.6;

}  // namespace

template <class Real>
Summation<Real>::Summation(double tolerance, Communicator communicator, const Apparatus& cell)
    : communicator_(std::move(communicator)),
      cell_(cell.geometry()),
      translator_(tolerance),
      locals_(max_depth * PowerSeries<Real>::size_for(translator_.local_terms())) {}

template <class Real>
CurveSource<Real> Summation<Real>::source(int curve, int copy) {
  const int points = curves_[curve].points();
  Real* exterior = &exterior_[curve * exterior_size_];
  return {Contour<Real>::in(&contours_[curve * contour_size_], points),
          static_cast<Real>(curves_[curve].radius),
          Targets<Real>::label_of(curve + copy * static_cast<int>(curves_.size())),
          CurveLimits<Real>::in(exterior, points),
          interior_.empty() ? CurveLimits<Real>{}
                            : CurveLimits<Real>::in(&interior_[curve * limits_size_], points),
          {exterior + limits_size_, translator_.curve_terms()}};
}

template <class Real>
Expansion<Real> Summation<Real>::multipole(int node) {
  if (tree_[node].is_leaf()) {
    return {tree_[node].disc,
            {&exterior_[node * exterior_size_ + limits_size_], translator_.curve_terms()}};
  }
  const int terms = translator_.cluster_terms();
  const std::size_t row = node - tree_.leaves();
  return {tree_[node].disc, {&clusters_[row * PowerSeries<Real>::size_for(terms)], terms}};
}

template <class Real>
Expansion<Real> Summation<Real>::local(const Disc& disc, int depth) {
  const int terms = translator_.local_terms();
  return {disc, {&locals_[depth * PowerSeries<Real>::size_for(terms)], terms}};
}

template <class Real>
void Summation<Real>::set_curves(std::span<const Curve> curves) {
  curves_ = curves;
  std::size_t length = 0;
  for (const Curve& curve : curves)
    length = std::max<std::size_t>(length, round_up(curve.points(), packet));
  contour_size_ = Contour<Real>::arrays * length;
  limits_size_ = CurveLimits<Real>::arrays * length;
  exterior_size_ = limits_size_ + PowerSeries<Real>::size_for(translator_.curve_terms());
  const auto has_points = [](const Curve& curve, int points) { return curve.points() == points; };
  if (!std::ranges::equal(curves, points_, has_points)) {  // the padding must be zero
    points_.clear();
    for (const Curve& curve : curves) points_.push_back(curve.points());
    contours_.assign(curves.size() * contour_size_, Real{0});
    exterior_.assign(curves.size() * exterior_size_, Real{0});
  }
  far_ratios_.clear();
  spacings_.clear();
  std::vector<Disc> discs;
  for (const Curve& curve : curves) {
    write_contour(curve, &contours_[discs.size() * contour_size_]);
    const double unspoilt = std::max(safe_ratio, translator_.reach(curve.points() / 2));
    far_ratios_.push_back(
        static_cast<Real>(std::min(unspoilt, translator_.reach(translator_.curve_terms()))));
    double speed_squared = 0.0;
    for (const Complex tangent : curve.tangents)
      speed_squared = std::max(speed_squared, dot(tangent, tangent));
    spacings_.push_back(2.0 * pi * std::sqrt(speed_squared) / curve.points());
    discs.push_back({curve.centre, curve.radius});
  }
  tree_ = DiscTree(discs);

  const double period = cell_->periodicity().length;
  if (period == 0.0) return;
  double overhang = 0.0;
  for (const Curve& curve : curves) overhang = std::max(overhang, curve.radius);
  images_.set_cell(
      period,
      {{period / 2.0, cell_->middle()}, std::hypot(period / 2.0 + overhang, cell_->gap() / 2.0)},
      translator_);
}

template <class Real>
void Summation<Real>::set_densities(std::span<const Density> densities, bool with_interior,
                                    std::span<Complex> own_velocities) {
  const int count = static_cast<int>(curves_.size());
  const Block share = communicator_.share(count);
  assert(static_cast<int>(densities.size()) == share.size());
  interior_.resize(with_interior ? curves_.size() * limits_size_ : 0);
  auto next_velocity = own_velocities.begin();
  for (int curve = share.begin; curve < share.end; ++curve) {
    if (curve + 1 < share.end) {
      const Density& next = densities[curve + 1 - share.begin];
      prefetch(next.force, next.jump, curves_[curve + 1].nodes, curves_[curve + 1].tangents,
               std::span(contours_).subspan((curve + 1) * contour_size_, contour_size_),
               std::span(exterior_).subspan((curve + 1) * exterior_size_, exterior_size_));
    }
    const CurveSource<Real> own = source(curve);
    LayerPotential<Real>& potential = potentials_[own.contour.points];
    const Density& density = densities[curve - share.begin];
    const bool is_apart = with_interior && density.interior.is_apart;
    if (is_apart) {
      potential.solve(own.contour,
                      {{},
                       interior_layer(curves_[curve], own.contour, density.inner_velocity,
                                      std::exp(-decay()), potential)});
      potential.write_exterior(curves_[curve], own.exterior);
      potential.write_interior(curves_[curve], own.interior);
    }
    const auto velocity = potential.solve(own.contour, density);
    if (!own_velocities.empty()) {
      next_velocity = std::copy(velocity.begin(), velocity.end(), next_velocity);
    }
    potential.write_exterior(curves_[curve], own.exterior);
    kernels_.moments(own);
    if (with_interior && !is_apart) potential.write_interior(curves_[curve], own.interior);
  }
  communicator_.gather_shares(std::span(exterior_), count);
  if (with_interior) communicator_.gather_shares(std::span(interior_), count);

  merge_series();
  if (cell_->periodicity().repeats() && count > 0) sum_far_images();
}

template <class Real>
void Summation<Real>::sum_far_images() {
  AlignedVector<Real> storage(PowerSeries<Real>::size_for(translator_.cluster_terms()));
  const Expansion<Real> all{images_.cell(), {storage.data(), translator_.cluster_terms()}};
  translator_.laurent_to_laurent(multipole(tree_.root()), all);
  far_images_.assign(PowerSeries<Real>::size_for(translator_.local_terms()), Real{0});
  images_.add_far(all.series, {far_images_.data(), translator_.local_terms()});
}

/// Parents follow their children, so a rank's share of the parents is mostly whole subtrees. Those
/// are exchanged, and every rank merges the few nodes that span shares.
template <class Real>
void Summation<Real>::merge_series() {
  const int first = tree_.leaves();
  const int parents = tree_.size() - first;
  const std::size_t size = PowerSeries<Real>::size_for(translator_.cluster_terms());
  clusters_.resize(parents * size);
  const auto merge = [&](int node) {
    std::fill_n(multipole(node).series.data, size, Real{0});
    translator_.laurent_to_laurent(multipole(tree_[node].left), multipole(node));
    translator_.laurent_to_laurent(multipole(tree_[node].right), multipole(node));
  };
  std::vector<int> owner(tree_.size(), -1);  // of the nodes that one rank can merge alone
  if (parents >= least_shared_parents) {
    for (int rank = 0; rank < communicator_.size(); ++rank) {
      const Block share = even_block(parents, rank, communicator_.size());
      const auto is_known = [&](int child) { return child < first || owner[child] == rank; };
      for (int node = first + share.begin; node < first + share.end; ++node) {
        if (!is_known(tree_[node].left) || !is_known(tree_[node].right)) continue;
        owner[node] = rank;
        if (rank == communicator_.rank()) merge(node);
      }
    }
    communicator_.gather_shares(std::span(clusters_), parents);
  }
  for (int node = first; node < tree_.size(); ++node) {
    if (owner[node] < 0) merge(node);
  }
}

template <class Real>
void Summation<Real>::evaluate(Targets<Real>& targets) {
  if (targets.slots() == 0) return;
  candidates_.clear();
  for (int copy = 0; copy < images_.near() && tree_.size() > 0; ++copy)
    candidates_.push_back({tree_.root(), copy});
  std::fill_n(locals_.begin(), PowerSeries<Real>::size_for(translator_.local_terms()), Real{0});
  if (!far_images_.empty()) {
    translator_.taylor_to_taylor({images_.cell(), {far_images_.data(), translator_.local_terms()}},
                                 local(targets.tree()[targets.tree().root()].disc, 0));
  }
  descend(targets, targets.tree().root(), 0, 0);
}

template <class Real>
void Summation<Real>::set_interior(int index, Targets<Real>& targets) {
  const auto [copy, curve] = std::div(index, static_cast<int>(curves_.size()));
  Disc cover = curves_[curve].cover();
  cover.centre += images_.shift(copy);
  std::vector<int> leaves;
  targets.tree().find_overlaps(cover, leaves);
  for (const int leaf : leaves) {
    const std::complex<Real> offset(targets.tree()[leaf].disc.centre - cover.centre);
    kernels_.set_interior(source(curve, copy), offset, targets.block(leaf));
  }
}

/// Turns a source into the target's Taylor series if it is far enough; else opens it, or hands it
/// down to the target's children.
template <class Real>
void Summation<Real>::sift(Candidate from, const Expansion<Real>& target, bool target_is_leaf) {
  Expansion<Real> series = multipole(from.node);
  series.disc.centre += images_.shift(from.copy);
  if (translator_.laurent_to_taylor(series, target)) return;
  const DiscTree::Node& node = tree_[from.node];
  if (node.is_leaf() && target.disc.radius < small_target * node.disc.radius &&
      translator_.nodes_to_taylor(source(from.node, from.copy), series.disc.centre,
                                  spacings_[from.node], target)) {
    return;
  }
  if (!node.is_leaf() && (target_is_leaf || node.disc.radius > 1.5 * target.disc.radius)) {
    sift({node.left, from.copy}, target, target_is_leaf);
    sift({node.right, from.copy}, target, target_is_leaf);
  } else {
    candidates_.push_back(from);
  }
}

template <class Real>
void Summation<Real>::descend(Targets<Real>& targets, int node, int depth,
                              std::size_t first_candidate) {
  const DiscTree::Node& here = targets.tree()[node];
  const Expansion<Real> expansion = local(here.disc, depth);
  const std::size_t first_kept = candidates_.size();
  for (std::size_t i = first_candidate; i < first_kept; ++i) {
    sift(candidates_[i], expansion, here.is_leaf());
  }
  if (here.is_leaf()) {
    targets.clear(node);
    const TargetBlock<Real> block = targets.block(node);
    kernels_.add_taylor(expansion.series, static_cast<Real>(here.disc.radius), {}, decay(), block);
    for (std::size_t i = first_kept; i < candidates_.size(); ++i) {
      const auto [curve, copy] = candidates_[i];
      if (curve == targets.curve_of(node) && copy == 0) continue;
      const std::complex<Real> offset(here.disc.centre - curves_[curve].centre -
                                      images_.shift(copy));
      kernels_.add_curve(source(curve, copy), offset, decay(), far_ratios_[curve], block);
    }
  } else {
    for (const int child : {here.left, here.right}) {
      const Expansion<Real> below = local(targets.tree()[child].disc, depth + 1);
      std::fill_n(below.series.data, PowerSeries<Real>::size_for(below.series.terms), Real{0});
      translator_.taylor_to_taylor(expansion, below);
      descend(targets, child, depth + 1, first_kept);
    }
  }
  candidates_.resize(first_kept);
}

template class Summation<float>;
template class Summation<double>;

}  // namespace vesmix
