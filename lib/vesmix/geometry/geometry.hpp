#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "vesmix/base/numbers.hpp"
#include "vesmix/geometry/periodicity.hpp"

namespace vesmix {

struct Apparatus;
struct EllipseGap;
struct PlacedEllipse;

/// A point in a cell's own coordinates.
struct Place {
  double across = 0.0;  ///< from wall to wall: r in the annulus, and y in the channel
  double along = 0.0;   ///< an angle, which grows by 2π in one passage round the cell
};

/// The unit vectors of those coordinates at one point.
struct Axes {
  Complex across;
  Complex along;

  /// From x + iy to across + i along.
  Complex to_cell(Complex vector) const { return {dot(across, vector), dot(along, vector)}; }
  /// And back.
  Complex to_plane(Complex vector) const { return vector.real() * across + vector.imag() * along; }
};

/// The shape of a cell: two walls, and the coordinates (a, θ) across and along them. Distances are
///
///     ds² = da² + h(a)² dθ²,
///
/// and the metric h is linear in a. Code outside this module knows no more of a cell than this.
class Geometry {
 public:
  /// The coordinate a of the inner wall.
  double inner() const { return inner_; }
  /// That of the outer wall.
  double outer() const { return outer_; }
  /// The distance between them.
  double gap() const { return outer_ - inner_; }
  /// The coordinate a half-way between them.
  double middle() const { return (inner_ + outer_) / 2.0; }

  /// h, the length of one radian along the cell.
  double metric(double across) const { return metric_at_zero_ + metric_slope_ * across; }
  /// dh/da.
  double metric_slope() const { return metric_slope_; }

  /// The images of a point.
  Periodicity periodicity() const { return periodicity_; }
  /// One radian in the coordinate along the cell that drives and results use: 1 where that is θ,
  /// and h where it is x.
  double units_per_radian() const { return periodicity_.repeats() ? metric_at_zero_ : 1.0; }

  /// The area between two values of a.
  virtual double area_between(double from, double to) const = 0;
  /// |Ω|, between the walls.
  double area() const { return area_between(inner_, outer_); }
  /// The a that has so large a `share` of the area between two others on its inner side.
  virtual double dividing(double from, double to, double share) const = 0;
  /// ∫ da/h, which is a solution of Laplace's equation.
  virtual double resistance(double from, double to) const = 0;

  /// x + iy.
  virtual Complex point(Place place) const = 0;
  /// The inverse of `point`.
  virtual Place place(Complex point) const = 0;
  /// Its first coordinate alone, which is quicker.
  virtual double across(Complex point) const = 0;
  /// At a point.
  virtual Axes axes(Complex point) const = 0;

  /// How far along the cell one point lies beyond another. In a ring that is the short way round.
  virtual double angle_between(Complex from, Complex to) const = 0;
  /// da/dt + i dθ/dt of a point that moves.
  virtual Complex rates(Complex point, Complex velocity) const = 0;
  /// How fast the axes turn for a point that moves.
  virtual double turning(Complex point, Complex velocity) const = 0;

  /// The distance to the nearer wall; negative beyond it.
  double wall_distance(Complex point) const;
  /// From an ellipse to the inner and to the outer wall.
  virtual std::array<EllipseGap, 2> gaps_to_walls(const PlacedEllipse& ellipse) const = 0;
  /// For each of some rising values of a, the area of a closed polygon on its inner side.
  virtual std::vector<double> areas_within(std::span<const Complex> polygon,
                                           std::span<const double> levels) const = 0;

  // The flow v₀ of the empty cell, under the drive of `now`. It runs along the cell.

  /// v₀/h.
  virtual double angular_speed(const Apparatus& now, double across) const = 0;
  /// The shear rate h d(v₀/h)/da, with its sign.
  virtual double shear(const Apparatus& now, double across) const = 0;
  /// The a at which that is zero. It may be NaN, or beyond a wall.
  virtual double shear_free(const Apparatus& now) const = 0;
  /// ∫ shear h da.
  virtual double shear_integral(const Apparatus& now, double from, double to) const = 0;
  /// ∫ v₀ⁿ hⁿ⁻¹ da from wall to wall, for n = 1 or 2.
  virtual double moment(const Apparatus& now, int n) const = 0;
  /// Adds v₀ at the points `origin` + `offsets` to their `velocities`.
  virtual void add_empty_flow(const Apparatus& now, Complex origin,
                              std::span<const Complex> offsets,
                              std::span<Complex> velocities) const = 0;

  /// The largest shear rate in the default cell of this shape, which stirs its fluid once in a unit
  /// of time.
  virtual double stirring_strain() const = 0;

  /// θ at the centre of the built-in fields that have one.
  virtual double centre_angle() const = 0;
  /// How many waves a built-in field has round the cell, if it would like this wavelength.
  virtual int waves(double wavelength) const = 0;
  /// What expressions call x, y and perhaps a and θ, in that order.
  virtual std::vector<std::string> coordinate_names() const = 0;

  /// For messages: what the coordinate across is called.
  virtual const char* across_name() const = 0;
  /// For messages, such as "r = 12, theta = 0.5".
  virtual std::string describe(Place place) const = 0;
  /// For messages, such as "the annulus 10 < r < 20".
  virtual std::string description() const = 0;

 protected:
  Geometry(double inner, double outer, double metric_at_zero, double metric_slope,
           Periodicity periodicity = {})
      : inner_(inner),
        outer_(outer),
        metric_at_zero_(metric_at_zero),
        metric_slope_(metric_slope),
        periodicity_(periodicity) {}
  Geometry(const Geometry&) = default;
  Geometry& operator=(const Geometry&) = default;
  ~Geometry() = default;

 private:
  double inner_;
  double outer_;
  double metric_at_zero_;
  double metric_slope_;
  Periodicity periodicity_;
};

inline double Geometry::wall_distance(Complex point) const {
  const double a = across(point);
  return std::fmin(a - inner_, outer_ - a);
}

}  // namespace vesmix
