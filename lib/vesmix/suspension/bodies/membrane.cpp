#include <algorithm>
#include <cmath>

#include "vesmix/suspension/bodies/mechanics.hpp"
#include "vesmix/suspension/bodies/shape.hpp"
#include "vesmix/suspension/contact/push.hpp"

namespace vesmix {
namespace {

/// A membrane is wrinkled when its highest modes tilt it by more than this RMS angle.
constexpr double wrinkle_slope = 0.03;
/// An error in length is mended over no less strain, or a short step would race to do it.
constexpr double mending_strain = 0.02;

/// On (a sin v, −b cos v) the arc length is a E(e, v); Newton's method inverts that.
Modes truncated_ellipse(const VesicleKind& vesicle) {
  const Ellipse ellipse = starting_ellipse(vesicle);
  const double e = ellipse.eccentricity();
  Fourier fine(std::max(512, 4 * vesicle.points));
  const int half = fine.points() / 2;
  std::vector<Complex> points(fine.points());
  double v = 0.0;
  for (int j = 0; j < half; ++j) {
    const double arc = vesicle.length() * j / (fine.points() * ellipse.major);
    for (int iteration = 0; iteration < 6; ++iteration) {
      v -= (std::ellint_2(e, v) - arc) / std::sqrt(1.0 - square(e * std::sin(v)));
    }
    points[j] = {ellipse.major * std::sin(v), -ellipse.minor * std::cos(v)};
    points[j + half] = -points[j];
  }
  Modes modes(2 * vesicle.max_mode() + 1);
  fine.to_modes(points, modes);
  return modes;
}

/// One step toward |x_α| = L/2π in the tension's modes. Returns the misfit before the step.
double even_out_spacing(Modes& position, const VesicleKind& vesicle, Fourier& fourier) {
  const Curve curve(position, fourier);
  std::vector<Complex> values;
  values.reserve(curve.tangents.size());
  for (const Complex tangent : curve.tangents) {
    values.emplace_back(magnitude(tangent) - vesicle.length() / (2.0 * pi));
  }
  Modes stretch(membrane_mechanics().tension_modes(vesicle));
  fourier.to_modes(values, stretch);
  fourier.to_values(stretch, values);
  double misfit = 0.0;
  for (int j = 0; j < curve.points(); ++j) {
    misfit = std::max(misfit, magnitude(values[j]));
    values[j] *= curve.tangents[j] / magnitude(curve.tangents[j]);
  }
  Modes slope(position.size());
  fourier.to_modes(values, slope);
  const int top = vesicle.max_mode();
  for (int k = -top; k <= top; ++k) {
    if (k != 0) position[top + k] -= slope[top + k] / Complex(0.0, k);
  }
  return misfit;
}

/// A compression σ buckles the wavenumbers q with κq² < |σ|. Once the highest modes have grown,
/// they get a modulus of their own, in proportion, that outweighs the tension.
double damping(const VesicleKind& kind, const Linearisation& known, Fourier& fourier) {
  const double wavenumber = 2.0 * pi * kind.max_mode() / kind.length();
  const double excess = tilt_by_tail(known.geometry, kind) / wrinkle_slope - 1.0;
  if (excess <= 0.0) return 0.0;
  std::vector<Complex> tension(kind.points);
  fourier.to_values(known.tension, tension);
  double stress = 0.0;
  for (const Complex value : tension) stress = std::max(stress, std::abs(value.real()));
  return 2.0 * square(excess) * (kind.bending_modulus + stress / square(wavenumber));
}

/// A vesicle's surface, which bends but does not stretch. Its nodes are evenly spaced.
class Membrane final : public Mechanics {
  Modes starting_shape(const VesicleKind& kind) const override {
    Modes position = kind.outline.empty() ? truncated_ellipse(kind) : kind.outline;
    Fourier fourier(kind.points);
    Modes best;
    double least = HUGE_VAL;
    for (int sweep = 0; sweep < 5000; ++sweep) {
      const Modes before = position;
      const double misfit = even_out_spacing(position, kind, fourier);
      // An outline with sharp bends may come no closer, and the sweeps would then lead away from
      // it.
      if (!kind.outline.empty() && misfit > 0.97 * least) return misfit < least ? before : best;
      least = misfit;
      best = before;
      restore_area(position, kind.area);
      if (misfit < 1e-13 * kind.radius()) break;
    }
    return position;
  }
  Modes fixed_shape(const VesicleKind& /*kind*/) const override { return {}; }

  /// Its product with the tangent must stay within the membrane's modes, or nothing determines it.
  int tension_modes(const VesicleKind& kind) const override {
    return 2 * (kind.max_mode() - 1 - kind.max_mode() / 8) + 1;
  }
  double inner_viscosity(const VesicleKind& kind) const override { return kind.viscosity_contrast; }

  Modes Body::*stored_layer() const override { return &Body::force; }
  void complete(Body& body, const VesicleKind& kind) const override {
    body.jump = InteriorLaw(kind).jump(body.geometry, body.velocity);
  }

  void keep_shape(Modes& /*position*/, const Modes& /*like*/) const override {}

  void stabilise(const VesicleKind& kind, const Modes& last, double strain, double tolerance,
                 Fourier& fourier, Linearisation& known) const override {
    known.damping = damping(kind, known, fourier);
    const double unmended = 1.0 - strain / mending_strain;
    if (unmended <= 0.0) return;
    const Curve curve(last, fourier);
    // What is left must never be the cause of a rejection.
    const double allowed = 0.3 * tolerance / std::abs(length_error(kind, curve));
    for (const Complex tangent : curve.tangents) {
      known.slack.push_back(std::min(unmended, allowed) *
                            (2.0 * pi * magnitude(tangent) / kind.length() - 1.0));
    }
  }

  double length_error(const VesicleKind& kind, const Curve& curve) const override {
    return curve.length() / kind.length() - 1.0;
  }

  bool is_knotted(Gaps& gaps, int index) const override { return gaps.crosses_itself(index); }
  Modes push(const Curve& curve, std::span<const double> depths, const Modes& shape,
             Fourier& fourier) const override {
    return dent(curve, depths, max_mode_of(shape), fourier);
  }
};

}  // namespace

const Mechanics& membrane_mechanics() {
  static const Membrane membrane;
  return membrane;
}

}  // namespace vesmix
