// Cauchy sums over the nodes of one curve: on it, near it, and as moments for afar.
#if defined(VESMIX_CAUCHY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VESMIX_CAUCHY_INL
#undef VESMIX_CAUCHY_INL
#else
#define VESMIX_CAUCHY_INL
#endif

#include <algorithm>
#include <limits>

#include "vesmix/stokes/kernels/series-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vesmix::HWY_NAMESPACE {

template <class Real, bool has_jump>
void sum_on_itself(const Contour<Real>& contour, const SelfSums<Real>& sums) {
  using L = Lanes<Real>;
  // With Δτ = 0 on the diagonal, this makes its terms 0 in place of 0/0.
  const auto tiny = L::all(Real{1e-30F});
  for (int i = 0; i < contour.points; i += L::count) {
    const L position = L::load(contour.nodes, i);
    const L omega = L::load(sums.omega, i);
    const L jump = L::load(sums.jump, i);
    L by_real = L::zero();
    L by_imaginary = L::zero();
    L of_jump = L::zero();
    L turning = L::zero();
    for (int j = 0; j < contour.points; ++j) {
      const L chord = L::all(contour.nodes, j) - position;
      const auto norm = hn::MulAdd(chord.re, chord.re, hn::MulAdd(chord.im, chord.im, tiny));
      const L conj_inverse = chord * (L::all(1) / norm);
      const L kernel = L::zero().plus_conj(L::all(contour.weights, j), conj_inverse);
      const L omega_change = L::all(sums.omega, j) - omega;
      by_real = by_real.plus(omega_change, kernel.re);
      by_imaginary = by_imaginary.plus(omega_change, kernel.im);
      if constexpr (has_jump) of_jump = of_jump.plus_conj(L::all(sums.jump, j) - jump, kernel);
      // Δτ/conj(Δτ) = (2 Re Δτ)/conj(Δτ) − 1.
      const auto twice = (chord.re + chord.re) * kernel.re;
      const L turned{hn::MulSub(twice, conj_inverse.re, kernel.re), twice * conj_inverse.im};
      turning = turning.plus_conj(turned, omega_change);
    }
    const L across{hn::Neg(by_imaginary.im), by_imaginary.re};
    (by_real + across).store(sums.cauchy, i);
    (across + across + of_jump + turning + turning).store(sums.velocity, i);
  }
}

template <class Real>
void self_sums(const Contour<Real>& contour, const SelfSums<Real>& sums, bool has_jump) {
  (has_jump ? sum_on_itself<Real, true> : sum_on_itself<Real, false>)(contour, sums);
}

/// Of a vector of nodes: the first terms of the geometric series in `ratio` that they give ψ and φ.
template <class Real>
struct GeometricTerms {
  Lanes<Real> ratio, psi, phi;
};

/// Adds the series of all nodes to the powers from `first` to before `end`.
template <class Real, class TermsOf>
HWY_INLINE void add_geometric(int nodes, const TermsOf& terms_of, int first, int end,
                              PowerSeries<Real> series) {
  using L = Lanes<Real>;
  L psi[max_translated_terms];
  L phi[max_translated_terms];
  for (int k = first; k < end; ++k) psi[k] = phi[k] = L::zero();
  for (int j = 0; j < nodes; j += L::count) {
    GeometricTerms<Real> terms = terms_of(j);
    for (int k = first; k < end; ++k) {
      psi[k] = psi[k] + terms.psi;
      phi[k] = phi[k] + terms.phi;
      terms.psi = terms.psi * terms.ratio;
      terms.phi = terms.phi * terms.ratio;
    }
  }
  for (int k = first; k < end; ++k) {
    series.psi().re[k] += L::total(psi[k].re);
    series.psi().im[k] += L::total(psi[k].im);
    series.phi().re[k] += L::total(phi[k].re);
    series.phi().im[k] += L::total(phi[k].im);
  }
}

/// Outside, g(z) = −Σ_j w_j g_j/(τ_j − z) = Σ_(k ≥ 1) tᵏ Σ_j w_j g_j (τ_j/R)^(k−1)/R.
template <class Real>
void moments(const CurveSource<Real>& curve) {
  using L = Lanes<Real>;
  const auto terms_of = [&](int j) HWY_ATTR {
    const auto scale = L::all(1 / curve.radius);
    return GeometricTerms<Real>{L::load(curve.contour.nodes, j) * scale,
                                L::load(curve.exterior.psi, j) * scale,
                                L::load(curve.exterior.phi, j) * scale};
  };
  std::fill_n(curve.laurent.data, PowerSeries<Real>::size_for(curve.laurent.terms), Real{0});
  add_geometric(curve.contour.points, terms_of, 1, curve.laurent.terms, curve.laurent);
}

/// With t = (z − c)/R and b_j = 1/(τ_j − c), the same sum is g(z) = −Σ_k tᵏ Σ_j w_j g_j b_j (R
/// b_j)ᵏ.
template <class Real>
bool nodes_to_taylor(const CurveSource<Real>& curve, std::complex<Real> offset, Real clearance,
                     Real radius, double decay, PowerSeries<Real> series) {
  using L = Lanes<Real>;
  const Contour<Real>& contour = curve.contour;
  const L centre = L::all(offset);
  auto nearest = L::all(std::numeric_limits<Real>::max());
  for (int j = 0; j < contour.points; j += L::count)
    nearest = hn::Min(nearest, (L::load(contour.nodes, j) - centre).norm());
  const Real distance_squared = -L::largest(hn::Neg(nearest));
  if (distance_squared < clearance * clearance) return false;

  L winding = L::zero();
  for (int j = 0; j < contour.points; j += L::count) {
    winding =
        winding.plus(L::load(contour.weights, j), (L::load(contour.nodes, j) - centre).inverse());
  }
  if (L::total(winding.re) > Real{0.5}) return false;

  const auto terms_of = [&](int j) HWY_ATTR {
    const L minus_b = (centre - L::load(contour.nodes, j)).inverse();
    const L psi =
        L::load(curve.exterior.psi, j).plus_conj(L::load(curve.exterior.slope, j), centre);
    return GeometricTerms<Real>{minus_b * L::all(-radius), psi * minus_b,
                                L::load(curve.exterior.phi, j) * minus_b};
  };
  add_geometric(contour.points, terms_of, 0,
                terms_needed(radius * radius / distance_squared, decay, series.terms), series);
  return true;
}

template <class Real>
struct BarycentricValue {
  Lanes<Real> velocity;
  typename Lanes<Real>::Vec winding;  ///< Re Σ a_j, above ½ inside the curve
};

/// Each of φ, φ′, ψ is Σ a_j v_j/(Σ a_j − 1) outside and Σ a_j v_j/Σ a_j inside, where
/// a_j = w_j/(τ_j − z). The errors of the two sums cancel at any distance (Helsing and Ojala 2008).
template <class Real>
HWY_INLINE BarycentricValue<Real> barycentric(const CurveSource<Real>& curve, Lanes<Real> z,
                                              bool inside) {
  using L = Lanes<Real>;
  const Contour<Real>& contour = curve.contour;
  const CurveLimits<Real>& limits = inside ? curve.interior : curve.exterior;
  // Keeps a point that is exactly on a node just beside it.
  const auto nudge = L::all(curve.radius * std::numeric_limits<Real>::epsilon() * Real{1e-4F});
  ConjugateProducts<Real> weight, phi, slope, psi;
  for (int j = 0; j < contour.points; ++j) {
    L chord = L::all(contour.nodes, j) - z;
    chord.re += nudge;
    const L conj_inverse = chord * (L::all(1) / chord.norm());
    weight.add(L::all(contour.weights, j), conj_inverse);
    phi.add(L::all(limits.phi, j), conj_inverse);
    slope.add(L::all(limits.slope, j), conj_inverse);
    psi.add(L::all(limits.psi, j), conj_inverse);
  }
  const L scale = (weight.sum() - L::all(inside ? 0 : 1, 0)).inverse();
  return {phi.sum() * scale - (psi.sum().plus_conj(slope.sum(), z) * scale).conj(),
          weight.sum().re};
}

template <class Real>
void add_curve(const CurveSource<Real>& curve, std::complex<Real> offset, double decay,
               Real far_ratio, const TargetBlock<Real>& targets) {
  using L = Lanes<Real>;
  const typename L::Tag tag;
  bool side = false;  // where the last vector lay, the best guess for the next
  for (int i = 0; i < targets.count; i += L::count) {
    const L z = L::load(targets.points, i) + L::all(offset);
    const Real nearest = -L::largest(hn::Neg(z.norm()));
    const Real radius_squared = curve.radius * curve.radius;
    if (radius_squared <= far_ratio * far_ratio * nearest) {
      laurent_velocity(curve.laurent, z.inverse() * L::all(curve.radius), radius_squared / nearest,
                       decay)
          .add_to(targets.velocities, i);
      side = false;
      continue;
    }
    BarycentricValue<Real> value = barycentric(curve, z, side);
    if (targets.inside != nullptr) {
      const auto inside = hn::Gt(value.winding, L::all(0.5));
      const auto wrong_side = side ? hn::Not(inside) : inside;
      if (!hn::AllFalse(tag, wrong_side)) {
        value.velocity = value.velocity.unless(wrong_side, barycentric(curve, z, !side).velocity);
      }
      side = 2 * static_cast<int>(hn::CountTrue(tag, inside)) > L::count;
      Real* flags = targets.inside + i;
      hn::Store(hn::IfThenElse(inside, L::all(curve.label), hn::Load(tag, flags)), tag, flags);
    }
    value.velocity.add_to(targets.velocities, i);
  }
}

template <class Real>
void set_interior(const CurveSource<Real>& curve, std::complex<Real> offset,
                  const TargetBlock<Real>& targets) {
  using L = Lanes<Real>;
  const typename L::Tag tag;
  for (int i = 0; i < targets.count; i += L::count) {
    const auto inside = hn::Eq(hn::Load(tag, targets.inside + i), L::all(curve.label));
    if (hn::AllFalse(tag, inside)) continue;
    const L z = L::load(targets.points, i) + L::all(offset);
    L::load(targets.velocities, i)
        .unless(inside, barycentric(curve, z, true).velocity)
        .store(targets.velocities, i);
  }
}

/// Re Σ w_j/(τ_j − z) passes through ½ on the curve, even between its nodes.
template <class Real>
void mark_inside(const Contour<Real>& contour, Real label, std::complex<Real> offset,
                 const TargetBlock<Real>& targets) {
  using L = Lanes<Real>;
  const typename L::Tag tag;
  for (int i = 0; i < targets.count; i += L::count) {
    const L z = L::load(targets.points, i) + L::all(offset);
    L winding = L::zero();
    for (int j = 0; j < contour.points; ++j) {
      winding = winding.plus(L::all(contour.weights, j), (L::all(contour.nodes, j) - z).inverse());
    }
    const auto inside = hn::Gt(winding.re, L::all(0.5));
    Real* labels = targets.inside + i;
    hn::Store(hn::IfThenElse(inside, L::all(label), hn::Load(tag, labels)), tag, labels);
  }
}

}  // namespace vesmix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
