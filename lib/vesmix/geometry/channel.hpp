#pragma once

#include "vesmix/geometry/geometry.hpp"

namespace vesmix {

/// The sizes of a straight channel.
struct ChannelSize {
  double width = 10.0;      ///< W
  double length = 94.2478;  ///< L, the period along x
};

/// The cell between walls at y = 0 and y = W, in which a = y, θ = 2πx/L and h = L/2π. With the
/// walls sliding at U₁ and U₂ and the pressure gradient G = −∂p/∂x, the empty cell has v₀ = U₁ +
/// (U₂ − U₁) y/W + G y (W − y)/2.
class Channel final : public Geometry {
 public:
  /// With its width and its length.
  explicit Channel(ChannelSize size)
      : Geometry(0.0, size.width, size.length / (2.0 * pi), 0.0, {size.length}) {}

  /// L.
  double length() const { return periodicity().length; }

  double area_between(double from, double to) const override { return length() * (to - from); }
  double dividing(double from, double to, double share) const override {
    return from + (to - from) * share;
  }
  double resistance(double from, double to) const override { return (to - from) / metric(0.0); }

  Complex point(Place place) const override { return {place.along * metric(0.0), place.across}; }
  Place place(Complex point) const override { return {point.imag(), point.real() / metric(0.0)}; }
  double across(Complex point) const override { return point.imag(); }
  Axes axes(Complex /*point*/) const override { return {imaginary_unit, 1.0}; }
  double angle_between(Complex from, Complex to) const override { return place(to - from).along; }
  Complex rates(Complex /*point*/, Complex velocity) const override {
    return {velocity.imag(), velocity.real() / metric(0.0)};
  }
  double turning(Complex /*point*/, Complex /*velocity*/) const override { return 0.0; }

  std::array<EllipseGap, 2> gaps_to_walls(const PlacedEllipse& ellipse) const override;
  std::vector<double> areas_within(std::span<const Complex> polygon,
                                   std::span<const double> levels) const override;

  double angular_speed(const Apparatus& now, double y) const override {
    return speed(now, y) / metric(0.0);
  }
  double shear(const Apparatus& now, double y) const override;
  double shear_free(const Apparatus& now) const override;
  double shear_integral(const Apparatus& now, double from, double to) const override {
    return metric(0.0) * (to - from) * shear(now, (from + to) / 2.0);
  }
  double moment(const Apparatus& now, int n) const override;
  void add_empty_flow(const Apparatus& now, Complex origin, std::span<const Complex> offsets,
                      std::span<Complex> velocities) const override;
  double stirring_strain() const override { return 1.0; }

  double centre_angle() const override { return pi; }
  int waves(double wavelength) const override;
  std::vector<std::string> coordinate_names() const override { return {"x", "y"}; }

  const char* across_name() const override { return "height"; }
  std::string describe(Place place) const override;
  std::string description() const override;

 private:
  double speed(const Apparatus& now, double y) const;
};

}  // namespace vesmix
