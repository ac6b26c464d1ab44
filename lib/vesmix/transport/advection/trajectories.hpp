#pragma once

#include <cmath>
#include <vector>

#include "vesmix/geometry/timeline.hpp"
#include "vesmix/geometry/velocity_field.hpp"
#include "vesmix/transport/advection/trajectory_step.hpp"

namespace vesmix::transport {

/// Follows dx/dt = v backwards from every grid point with the classical Runge–Kutta method. Its
/// steps share their end points, so each needs the flow at two new times. Positions are grid
/// indices, in which Couette flow is a shift of each radius; that part is integrated exactly.
class Trajectories {
 public:
  /// The flow is asked at times at most `longest_interval` apart, and closer where its Timeline
  /// says so.
  Trajectories(const PolarGrid& grid, VelocityField& flow, double longest_interval);

  /// Where the fluid that is at the grid points at the flow time `end` was at `start`.
  /// Collective. Throws NumericalError if the flow is not finite.
  const Displacement& departure_points(double start, double end);
  /// The same for the part of a `step` up to `end`, whose error will not be carried on. If that is
  /// short, it goes by the trapezoid rule through the velocities that the whole step needs anyway.
  const Displacement& departure_points_within(Interval step, double end);

 private:
  struct Instant {
    IndexVelocity velocity;
    double time = NAN;
  };

  std::vector<Interval> steps_between(double start, double end);
  void begin(double start, double end);
  void load(Instant& instant, double time);
  void step_back(Instant& late, Instant& early, double early_time);
  void step_back_roughly(Instant& late, Instant& early);
  void evaluate(Instant& instant, const Stage& stage, double probe_time);
  void set_shift(double from, double to, Spread spread);

  const PolarGrid& grid_;
  VelocityField& flow_;
  Timeline& timeline_;
  double longest_interval_;
  std::vector<float> radial_scale_;     ///< di/dr; 0 on the walls
  std::vector<float> azimuthal_scale_;  ///< dj/(r dθ)
  std::vector<float> radial_;           ///< as the flow gives them
  std::vector<float> azimuthal_;
  Instant first_;  ///< at the last call's start; `last_` at its end
  Instant last_;
  Instant middle_;
  Instant between_;
  double end_ = 0.0;  ///< the time at which the points are on the grid
  TracedPoints points_;
};

}  // namespace vesmix::transport
