#include "vesmix/geometry/tiling.hpp"

#include <algorithm>
#include <numeric>

#include "vesmix/base/block.hpp"
#include "vesmix/base/error.hpp"

namespace vesmix {
namespace {

/// Enough of a point to sort it by.
struct Mark {
  float x, y;
  int index;
};

/// Reorders marks so that each run of `unit` is compact: sorts them along the longer side of their
/// box, cuts them into strips, and goes on in each strip.
class Tiler {
 public:
  void tile(std::span<Mark> marks, int unit) {
    const int count = static_cast<int>(marks.size());
    const int units = ceil_div(count, unit);
    if (units <= 1) return;
    const double aspect = sort_along_longer_side(marks);
    const int strips = static_cast<int>(
        std::clamp(std::sqrt(units * aspect) + 0.5, 2.0, std::min(16.0, 1.0 * units)));
    for (int strip = 0; strip < strips; ++strip) {
      const Block block = even_block(units, strip, strips);
      tile(
          marks.subspan(block.begin * unit, std::min(count, block.end * unit) - block.begin * unit),
          unit);
    }
  }

 private:
  /// By counting into bins, which is nearly a sort. Returns the box's aspect ratio.
  double sort_along_longer_side(std::span<Mark> marks) {
    Mark low = marks.front();
    Mark high = low;
    for (const Mark& mark : marks) {
      low = {std::min(low.x, mark.x), std::min(low.y, mark.y), 0};
      high = {std::max(high.x, mark.x), std::max(high.y, mark.y), 0};
    }
    const float width = high.x - low.x + 1e-30F;
    const float height = high.y - low.y + 1e-30F;
    const auto along = width > height ? &Mark::x : &Mark::y;
    const int bins = static_cast<int>(std::min<std::size_t>(marks.size(), 1024));
    const float scale = static_cast<float>(bins - 1) / std::max(width, height);
    const auto bin = [&](const Mark& mark) {
      return static_cast<int>((mark.*along - low.*along) * scale);
    };
    starts_.assign(bins + 1, 0);
    for (const Mark& mark : marks) ++starts_[bin(mark) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    copy_.assign(marks.begin(), marks.end());
    for (const Mark& mark : copy_) marks[starts_[bin(mark)]++] = mark;
    return std::max(width, height) / std::min<double>(width, height);
  }

  std::vector<int> starts_;
  std::vector<Mark> copy_;
};

}  // namespace

Box::Box(std::span<const Complex> points) : low(points.front()), high(low) {
  for (const Complex point : points) {
    low = {std::min(low.real(), point.real()), std::min(low.imag(), point.imag())};
    high = {std::max(high.real(), point.real()), std::max(high.imag(), point.imag())};
  }
}

std::vector<int> tiling_order(std::span<const Complex> points, int tile, int part) {
  const int count = static_cast<int>(points.size());
  std::vector<Mark> marks(count);
  for (int i = 0; i < count; ++i) {
    marks[i] = {static_cast<float>(points[i].real()), static_cast<float>(points[i].imag()), i};
    if (!(std::abs(marks[i].x) + std::abs(marks[i].y) < 1e30F))
      throw InputError("a point of the flow is not finite");
  }
  Tiler tiler;
  tiler.tile(marks, tile);
  for (int first = 0; first < count; first += tile)
    tiler.tile(std::span(marks).subspan(first, std::min(tile, count - first)), part);
  std::vector<int> order(count);
  std::ranges::transform(marks, order.begin(), &Mark::index);
  return order;
}

/// The squared diagonal of a square is twice its area, and tiles twice as bad as that will do.
bool is_tiled(std::span<const Complex> points, int tile) {
  const auto is_finite = [](Complex point) { return std::isfinite(point.real() + point.imag()); };
  if (std::ssize(points) <= 4 * tile || !std::ranges::all_of(points, is_finite)) return false;
  const Box whole(points);
  double room = 4.0 * (whole.high - whole.low).real() * (whole.high - whole.low).imag();
  for (std::size_t first = 0; first < points.size() && room > 0.0; first += tile) {
    const Box box(points.subspan(first, std::min<std::size_t>(tile, points.size() - first)));
    room -= dot(box.high - box.low, box.high - box.low);
  }
  return room > 0.0;
}

}  // namespace vesmix
