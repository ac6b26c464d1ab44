#include "vesmix/stokes/targets.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "vesmix/geometry/tiling.hpp"

namespace vesmix {
namespace {

Disc cover_of(std::span<const Complex> points) {
  const Box box(points);
  const Complex centre = (box.low + box.high) / 2.0;
  double norm = 0.0;
  for (const Complex point : points) norm = std::max(norm, dot(point - centre, point - centre));
  // A leaf's radius scales its series, so even a lone point needs one.
  return {centre, std::sqrt(norm) + 1e-6 * magnitude(centre)};
}

std::vector<int> order_of(std::span<const Complex> points, int leaf_size) {
  if (!is_tiled(points, leaf_size)) return tiling_order(points, leaf_size, packet);
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

}  // namespace

template <class Real>
Targets<Real>::Targets(std::span<const Complex> points, int leaf_size, bool may_be_inside)
    : Targets(points, order_of(points, leaf_size), leaf_size, may_be_inside) {}

template <class Real>
Targets<Real>::Targets(std::span<const Complex> points, std::span<const int> order, int leaf_size,
                       bool may_be_inside) {
  assert(leaf_size % packet == 0);
  const int count = static_cast<int>(points.size());
  point_.reserve(count + packet);
  x_.reserve(count + packet);
  y_.reserve(count + packet);
  std::vector<Disc> leaves;
  std::vector<Complex> members;
  for (int first = 0; first < count; first += leaf_size) {
    const auto leaf = order.subspan(first, std::min(leaf_size, count - first));
    members.clear();
    for (const int index : leaf) members.push_back(points[index]);
    const Complex centre = leaves.emplace_back(cover_of(members)).centre;
    for (std::size_t i = 0; i < leaf.size(); ++i) add_point(leaf[i], members[i] - centre);
    end_leaf();
  }
  finish(leaves, may_be_inside);
}

template <class Real>
Targets<Real>::Targets(std::span<const Curve> curves, int first_curve) : first_curve_(first_curve) {
  std::vector<Disc> leaves;
  int index = 0;
  for (const Curve& curve : curves) {
    leaves.push_back({curve.centre, curve.radius});
    for (const Complex node : curve.nodes) add_point(index++, node);
    end_leaf();
  }
  finish(leaves, false);
}

template <class Real>
void Targets<Real>::add_point(int index, Complex offset) {
  point_.push_back(index);
  x_.push_back(static_cast<Real>(offset.real()));
  y_.push_back(static_cast<Real>(offset.imag()));
}

template <class Real>
void Targets<Real>::end_leaf() {
  while (slots() % packet != 0) add_point(-1, {x_.back(), y_.back()});
  first_slot_.push_back(slots());
}

template <class Real>
void Targets<Real>::finish(std::span<const Disc> leaves, bool may_be_inside) {
  tree_ = DiscTree(leaves);
  u_.resize(slots());
  v_.resize(slots());
  inside_.resize(may_be_inside ? slots() : 0);
}

template <class Real>
TargetBlock<Real> Targets<Real>::block(int leaf) {
  const int first = first_slot_[leaf];
  return {first_slot_[leaf + 1] - first,
          {&x_[first], &y_[first]},
          {&u_[first], &v_[first]},
          inside_.empty() ? nullptr : &inside_[first]};
}

template <class Real>
void Targets<Real>::clear(int leaf) {
  const TargetBlock<Real> sums = block(leaf);
  for (Real* values : {sums.velocities.re, sums.velocities.im, sums.inside}) {
    if (values != nullptr) std::fill_n(values, sums.count, Real{0});
  }
}

// Slots are in no order of the points, and scattered writes are much cheaper than reads.
template <class Real>
void Targets<Real>::copy_velocities(std::span<Complex> velocities) const {
  for (int slot = 0; slot < slots(); ++slot) {
    if (point_[slot] >= 0) velocities[point_[slot]] = velocity(slot);
  }
}

template <class Real>
std::vector<int> Targets<Real>::curves_around() const {
  std::vector<int> around(slots());
  for (int slot = 0; slot < slots(); ++slot) {
    if (point_[slot] >= 0) around[point_[slot]] = curve_around(slot);
  }
  return around;
}

template class Targets<float>;
template class Targets<double>;

}  // namespace vesmix
