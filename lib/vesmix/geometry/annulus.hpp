#pragma once

#include "vesmix/geometry/geometry.hpp"

namespace vesmix {

/// The cell between two concentric cylinders, in which a = h = r. With the walls turning at ω₁ and
/// ω₂ and the pressure gradient G = −∂p/∂θ, the empty cell has v₀ = A r + B/r − (G/2) r ln(r/r₂).
class Annulus final : public Geometry {
 public:
  /// With its radii r₁ and r₂.
  Annulus(double inner_radius, double outer_radius)
      : Geometry(inner_radius, outer_radius, 0.0, 1.0) {}

  /// B.
  double vortex_strength(const Apparatus& now) const;
  /// A.
  double rigid_rotation(const Apparatus& now) const;
  /// The term of v₀/r that is proportional to G.
  double pumped_angular_speed(const Apparatus& now, double radius) const;

  double area_between(double from, double to) const override {
    return pi * (square(to) - square(from));
  }
  double dividing(double from, double to, double share) const override {
    return std::sqrt(square(from) + (square(to) - square(from)) * share);
  }
  double resistance(double from, double to) const override { return std::log(to / from); }
  Complex point(Place place) const override { return std::polar(place.across, place.along); }
  Place place(Complex point) const override { return {std::abs(point), std::arg(point)}; }
  double across(Complex point) const override { return magnitude(point); }
  Axes axes(Complex point) const override {
    const Complex outward = point / magnitude(point);
    return {outward, imaginary_unit * outward};
  }
  double angle_between(Complex from, Complex to) const override { return std::arg(to / from); }
  Complex rates(Complex point, Complex velocity) const override {
    const double inverse = 1.0 / magnitude(point);
    return {dot(point, velocity) * inverse, cross(point, velocity) * square(inverse)};
  }
  double turning(Complex point, Complex velocity) const override {
    return cross(point, velocity) / dot(point, point);
  }
  std::array<EllipseGap, 2> gaps_to_walls(const PlacedEllipse& ellipse) const override;
  std::vector<double> areas_within(std::span<const Complex> polygon,
                                   std::span<const double> levels) const override;
  double angular_speed(const Apparatus& now, double radius) const override;
  double shear(const Apparatus& now, double radius) const override;
  double shear_free(const Apparatus& now) const override;
  double shear_integral(const Apparatus& now, double from, double to) const override;
  double moment(const Apparatus& now, int n) const override;
  void add_empty_flow(const Apparatus& now, Complex origin, std::span<const Complex> offsets,
                      std::span<Complex> velocities) const override;
  double stirring_strain() const override;

  double centre_angle() const override { return 0.0; }
  int waves(double /*wavelength*/) const override { return 10; }
  std::vector<std::string> coordinate_names() const override { return {"x", "y", "r", "theta"}; }

  const char* across_name() const override { return "radius"; }
  std::string describe(Place place) const override;
  std::string description() const override;
};

}  // namespace vesmix
