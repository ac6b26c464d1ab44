#pragma once

namespace vesmix {

/// The weight of node `own` in the polynomial through node(0), …, node(count − 1), at x.
template <class Node>
double lagrange_weight(const Node& node, int count, int own, double x) {
  double weight = 1.0;
  for (int other = 0; other < count; ++other) {
    if (other != own) weight *= (x - node(other)) / (node(own) - node(other));
  }
  return weight;
}

}  // namespace vesmix
