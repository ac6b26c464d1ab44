#include "vesmix/geometry/tiling.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "vesmix/base/error.hpp"
#include "vesmix/base/random.hpp"

namespace vesmix {
namespace {

TEST(Tiling, OrdersScatteredPointsAndKnowsItsOwnWork) {
  Random random(3);
  std::vector<Complex> points(5000);
  for (Complex& point : points) point = {random.uniform(0.0, 30.0), random.uniform(-5.0, 5.0)};
  EXPECT_FALSE(is_tiled(points, 64));

  std::vector<int> order = tiling_order(points, 64, 8);
  std::vector<Complex> tiled(points.size());
  std::ranges::transform(order, tiled.begin(), [&](int index) { return points.at(index); });
  EXPECT_TRUE(is_tiled(tiled, 64));
  EXPECT_TRUE(is_tiled(tiled, 8));
  std::ranges::sort(order);
  EXPECT_EQ(std::ranges::adjacent_find(order), order.end());

  tiled[77] = {NAN, 0.0};
  EXPECT_FALSE(is_tiled(tiled, 64));
  EXPECT_THROW(tiling_order(tiled, 64, 8), InputError);
}

}  // namespace
}  // namespace vesmix
