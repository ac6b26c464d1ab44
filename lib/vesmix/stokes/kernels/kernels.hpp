#pragma once

#include <complex>

#include "vesmix/base/numbers.hpp"

namespace vesmix {

// The hot loops. A Stokes flow is U = φ − (z − c) conj(φ′) − conj(ψ), with φ and ψ analytic.
// Arrays are aligned, and padded to whole packets.

/// The most lanes of any vector target. Points of one packet should lie close together.
inline constexpr int packet = 16;

/// The terms of a series in ρ that reach e^(−decay). It never errs low:
/// −ln ρ = artanh y ≥ y + y³/3 + y⁵/5, with y = (1 − ρ²)/(1 + ρ²).
inline int terms_needed(double ratio_squared, double decay, int available) {
  const double y = (1.0 - ratio_squared) / (1.0 + ratio_squared);
  const double rate = y * (1.0 + y * y * (1.0 / 3.0 + 0.2 * y * y));
  return rate * (available - 2) > decay ? 2 + static_cast<int>(decay / rate) : available;
}

/// An array of complex numbers, with the real and the imaginary parts apart.
template <class Real>
struct SplitArray {
  Real* re = nullptr;
  Real* im = nullptr;

  /// Takes two arrays of `length` from the front of `storage`.
  static SplitArray take(Real*& storage, int length) {
    storage += 2 * length;
    return {storage - 2 * length, storage - length};
  }
  std::complex<double> operator[](int index) const { return {re[index], im[index]}; }
  void set(int index, std::complex<double> value) const {
    re[index] = static_cast<Real>(value.real());
    im[index] = static_cast<Real>(value.imag());
  }
};

/// φ and ψ as series in t = (z − c)/R (Taylor) or t = R/(z − c) (Laurent), indexed by the power
/// of t. Each array ends in a packet of zeros.
template <class Real>
struct PowerSeries {
  Real* data;
  int terms;  ///< whole packets

  static constexpr int size_for(int terms) { return 4 * (terms + packet); }
  SplitArray<Real> psi() const { return {data, data + (terms + packet)}; }
  SplitArray<Real> phi() const {
    return {data + 2 * (terms + packet), data + 3 * (terms + packet)};
  }
};

/// Points z = origin + (x, y), and the sums of their velocities.
template <class Real>
struct TargetBlock {
  int count;
  SplitArray<Real> points;
  SplitArray<Real> velocities;
  Real* inside;  ///< set to the label of the curve around a point; null if there can be none
};

/// The nodes of a curve, and their weights in a Cauchy integral.
template <class Real>
struct Contour {
  static constexpr int arrays = 4;
  static Contour in(Real* storage, int points) {
    const int length = round_up(points, packet);
    return {points, SplitArray<Real>::take(storage, length),
            SplitArray<Real>::take(storage, length)};
  }

  int points = 0;
  SplitArray<Real> nodes;    ///< τ − c
  SplitArray<Real> weights;  ///< w = dτ/2πi
};

/// The limits of a flow on one side of a curve, times the weights.
template <class Real>
struct CurveLimits {
  static constexpr int arrays = 6;
  static CurveLimits in(Real* storage, int points) {
    const int length = round_up(points, packet);
    return {SplitArray<Real>::take(storage, length), SplitArray<Real>::take(storage, length),
            SplitArray<Real>::take(storage, length)};
  }

  SplitArray<Real> phi;    ///< w φ
  SplitArray<Real> slope;  ///< w φ′
  SplitArray<Real> psi;    ///< w ψ
};

/// One curve, with its flow.
template <class Real>
struct CurveSource {
  Contour<Real> contour;
  Real radius;
  Real label;  ///< positive
  CurveLimits<Real> exterior;
  CurveLimits<Real> interior;
  PowerSeries<Real> laurent;
};

/// With K = w_j/(τ_j − τ_i), Δ the change from node i to node j, and sums over j ≠ i:
template <class Real>
struct SelfSums {
  static constexpr int arrays = 8;
  static SelfSums in(Real* storage, int points) {
    const int length = round_up(points, packet);
    return {SplitArray<Real>::take(storage, length), SplitArray<Real>::take(storage, length),
            SplitArray<Real>::take(storage, length), SplitArray<Real>::take(storage, length)};
  }

  SplitArray<Real> omega;     ///< ω, given
  SplitArray<Real> jump;      ///< J, given
  SplitArray<Real> cauchy;    ///< Σ K Δω
  SplitArray<Real> velocity;  ///< Σ 2i Im K Δω + conj(K) ΔJ + 2 Re K conj(Δω) Δτ/conj(Δτ)
};

/// to_l += postˡ Σ_k matrix[k][l] preᵏ from_k, after ψ_k += recentre (k + lag) φ_(k + lag).
template <class Real>
struct Translation {
  PowerSeries<Real> from;
  int from_terms;
  PowerSeries<Real> to;
  int to_terms;
  const Real* matrix;
  int matrix_stride;
  std::complex<Real> pre;
  std::complex<Real> post;
  std::complex<Real> recentre;
  int lag;
};

inline constexpr int max_translated_terms = 160;

/// `offset` is the targets' origin less the source's centre. Series stop at e^(−decay).
template <class Real>
struct Kernels {
  using Offset = std::complex<Real>;

  void (*self_sums)(const Contour<Real>& contour, const SelfSums<Real>& sums, bool has_jump);
  /// Fills `curve.laurent` from `curve.exterior`, so that near and far field are one function.
  void (*moments)(const CurveSource<Real>& curve);
  /// Adds the curve's flow to a Taylor series about `offset`. Does nothing, and returns false, if
  /// that centre is inside the curve or within `clearance` of a node.
  bool (*nodes_to_taylor)(const CurveSource<Real>& curve, Offset offset, Real clearance,
                          Real radius, double decay, PowerSeries<Real> series);
  void (*translate)(const Translation<Real>& translation);
  void (*add_taylor)(PowerSeries<Real> series, Real radius, Offset offset, double decay,
                     const TargetBlock<Real>& targets);
  void (*add_laurent)(PowerSeries<Real> series, Real radius, Offset offset, double decay,
                      const TargetBlock<Real>& targets);
  /// A flat wall's series in t = e^(iζ), where ζ = wavenumber × z. Its flow is
  /// φ − 2 Im ζ conj(t dφ/dt) − conj(ψ). The wavenumber is negative for a wall above the fluid.
  void (*add_waves)(PowerSeries<Real> series, Real wavenumber, Offset offset, double decay,
                    const TargetBlock<Real>& targets);
  /// By the Laurent series where R/|z − c| ≤ far_ratio, and by barycentric sums elsewhere.
  void (*add_curve)(const CurveSource<Real>& curve, Offset offset, double decay, Real far_ratio,
                    const TargetBlock<Real>& targets);
  /// Replaces the sums of the targets that bear the curve's label by its interior flow alone.
  void (*set_interior)(const CurveSource<Real>& curve, Offset offset,
                       const TargetBlock<Real>& targets);
  /// Labels the targets that lie inside a curve, and sums nothing.
  void (*mark_inside)(const Contour<Real>& contour, Real label, Offset offset,
                      const TargetBlock<Real>& targets);
};

/// For this processor; Real is float or double.
template <class Real>
const Kernels<Real>& kernels();

}  // namespace vesmix
