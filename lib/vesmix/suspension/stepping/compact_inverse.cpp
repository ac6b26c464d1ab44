#include "vesmix/suspension/stepping/compact_inverse.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <utility>

#include "vesmix/base/numbers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vesmix/suspension/stepping/compact_inverse.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vesmix::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int strip = 48;    // rows that are summed side by side
constexpr int ahead = 1024;  // entries that are fetched early

void multiply(const std::int16_t* entries, const float* vector, int size, float* product) {
  const hn::CappedTag<float, 16> real;
  const hn::RebindToSigned<decltype(real)> wide;
  const hn::Rebind<std::int16_t, decltype(real)> narrow;
  constexpr int lanes = static_cast<int>(hn::MaxLanes(real));
  constexpr int vectors = strip / lanes;
  for (int first_row = 0; first_row < size; first_row += strip) {
    hn::Vec<decltype(real)> sums[vectors];
    for (auto& sum : sums) sum = hn::Zero(real);
    for (int column = 0; column < size; ++column, entries += strip) {
      hwy::Prefetch(entries + ahead);
      hwy::Prefetch(entries + ahead + strip / 2);
      for (int v = 0; v < vectors; ++v) {
        const auto entry =
            hn::ConvertTo(real, hn::PromoteTo(wide, hn::LoadU(narrow, entries + v * lanes)));
        sums[v] = hn::MulAdd(entry, hn::Set(real, vector[column]), sums[v]);
      }
    }
    for (int v = 0; v < vectors; ++v) hn::StoreU(sums[v], real, product + first_row + v * lanes);
  }
}

}  // namespace vesmix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

// Every vendor's LAPACK has its routines under these names, while the C interface differs.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void sgetrf_(const int* rows, const int* columns, float* matrix, const int* stride, int* pivots,
             int* status);
void sgetrs_(const char* transposed, const int* size, const int* columns, const float* factors,
             const int* stride, const int* pivots, float* solutions, const int* solutions_stride,
             int* status, std::size_t letters);
}
// NOLINTEND(readability-identifier-naming)

namespace vesmix {
namespace {

constexpr int strip = HWY_NAMESPACE::strip;

bool invert(std::vector<float>& matrix, int size) {
  std::vector<int> pivots(size);
  int status = 0;
  sgetrf_(&size, &size, matrix.data(), &size, pivots.data(), &status);
  if (status != 0) return false;
  // At this size, solving for the identity is quicker than sgetri.
  const std::vector<float> factors = std::exchange(matrix, std::vector<float>(matrix.size()));
  for (int i = 0; i < size; ++i) matrix[i * size + i] = 1.0F;
  sgetrs_("N", &size, &size, factors.data(), &size, pivots.data(), matrix.data(), &size, &status,
          1);
  return status == 0 && std::all_of(matrix.begin(), matrix.end(),
                                    [](float entry) { return std::isfinite(entry); });
}

}  // namespace

HWY_EXPORT(multiply);

CompactInverse::CompactInverse(std::vector<float> matrix, int size)
    : column_scales_(size),
      row_scales_(size),
      entries_(round_up(size, strip) * size + HWY_NAMESPACE::ahead + strip) {
  assert(static_cast<int>(matrix.size()) == size * size);
  if (!invert(matrix, size)) {
    row_scales_.assign(size, std::numeric_limits<float>::quiet_NaN());
    return;
  }
  for (int column = 0; column < size; ++column) {
    for (int row = 0; row < size; ++row) {
      row_scales_[row] = std::max(row_scales_[row], std::abs(matrix[column * size + row]));
    }
  }
  for (int column = 0; column < size; ++column) {
    float* entries = &matrix[column * size];
    for (int row = 0; row < size; ++row) entries[row] /= row_scales_[row];
    float largest = 0.0F;
    for (int row = 0; row < size; ++row) largest = std::max(largest, std::abs(entries[row]));
    const float scale = 32000.0F / largest;
    column_scales_[column] = 1.0F / scale;
    for (int first_row = 0; first_row < size; first_row += strip) {
      std::int16_t* stored = &entries_[first_row * size + column * strip];
      for (int i = 0; i < std::min(strip, size - first_row); ++i) {
        const float entry = scale * entries[first_row + i];
        stored[i] = static_cast<std::int16_t>(entry + std::copysign(0.5F, entry));
      }
    }
  }
}

void CompactInverse::apply(std::span<float> vector) const {
  const int size = static_cast<int>(row_scales_.size());
  assert(static_cast<int>(vector.size()) == size);
  thread_local std::vector<float> product;
  product.resize(round_up(size, strip));
  for (int i = 0; i < size; ++i) vector[i] *= column_scales_[i];
  HWY_DYNAMIC_DISPATCH(multiply)(entries_.data(), vector.data(), size, product.data());
  for (int i = 0; i < size; ++i) vector[i] = row_scales_[i] * product[i];
}

}  // namespace vesmix
#endif
