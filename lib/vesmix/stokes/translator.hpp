#pragma once

#include <algorithm>
#include <array>

#include "vesmix/base/aligned.hpp"
#include "vesmix/stokes/disc_tree.hpp"
#include "vesmix/stokes/kernels/kernels.hpp"

namespace vesmix {

/// Up to this R/|z − c|, the moments of any curve are as good as its nodes allow. The trapezoid
/// rule on N nodes spoils them by about the (N/2)-th power of the ratio.
inline constexpr double safe_ratio = 0.74;

/// A series with its centre c and scale R.
template <class Real>
struct Expansion {
  Disc disc;
  PowerSeries<Real> series;
};

/// The translations of the fast multipole method, and the lengths of its series. Each adds
/// to `to`. Moving the centre by δ turns ψ into ψ + conj(δ) φ′.
template <class Real>
class Translator {
 public:
  explicit Translator(double tolerance);

  /// −ln(tolerance).
  double decay() const { return decay_; }
  int curve_terms() const { return curve_terms_; }
  int cluster_terms() const { return cluster_terms_; }
  int local_terms() const { return local_terms_; }
  /// The largest |t| at which so many terms meet the tolerance.
  double reach(int terms) const;
  /// The least distance at which a cluster of some radius can be turned into a Taylor series for
  /// a disc as large.
  double nearest(double radius) const {
    return radius * (1.0 + std::max(cluster_range_, local_range_));
  }

  void laurent_to_laurent(const Expansion<Real>& from, const Expansion<Real>& to);
  void taylor_to_taylor(const Expansion<Real>& from, const Expansion<Real>& to);
  /// Does nothing, and returns false, if the discs are too close for the tolerance.
  bool laurent_to_taylor(const Expansion<Real>& from, const Expansion<Real>& to) const;
  /// Likewise from the nodes of a curve about `centre`, which are at most `spacing` apart. This
  /// serves beside a long body, where its Laurent series does not converge.
  bool nodes_to_taylor(const CurveSource<Real>& from, Complex centre, double spacing,
                       const Expansion<Real>& to) const;

 private:
  void shift(const Expansion<Real>& from, const Expansion<Real>& to, bool laurent);
  void shift_directly(const Expansion<Real>& from, const Expansion<Real>& to, bool laurent) const;

  const Kernels<Real>& kernels_ = kernels<Real>();
  double decay_;
  int curve_terms_;
  int cluster_terms_;
  int local_terms_;
  // How many radii away each kind of series serves.
  double curve_range_ = 1.0 / std::min(safe_ratio, reach(curve_terms_));
  double cluster_range_ = 1.0 / std::min(safe_ratio, reach(cluster_terms_));
  double local_range_ = 1.0 / reach(local_terms_);
  static constexpr int ratio_bins = 256;
  std::array<int, ratio_bins> terms_by_ratio_{};
  AlignedVector<Real> laurent_shift_;  // [k][l] = C(l − 1, k − 1)
  AlignedVector<Real> taylor_shift_;   // C(k, l)
  AlignedVector<Real> conversion_;     // C(k + l − 1, l)
  AlignedVector<Real> detour_;
};

}  // namespace vesmix
