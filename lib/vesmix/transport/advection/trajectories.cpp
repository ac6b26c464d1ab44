#include "vesmix/transport/advection/trajectories.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "vesmix/base/error.hpp"

namespace vesmix::transport {
namespace {

/// Beyond this, single precision no longer tells which ray a point has come from.
constexpr double most_turns = 1e4;

/// row = scale row + offset. False if a value is not finite, or so large that tracing would
/// overflow.
bool rescale(float* row, int count, float scale, float offset) {
  int unusable = 0;
  for (int j = 0; j < count; ++j) {
    row[j] = scale * row[j] + offset;
    unusable |= static_cast<int>(!(std::abs(row[j]) < 1e20F));
  }
  return unusable == 0;
}

}  // namespace

Trajectories::Trajectories(const PolarGrid& grid, VelocityField& flow, double longest_interval)
    : grid_(grid),
      flow_(flow),
      timeline_(flow.drive_timeline()),
      longest_interval_(longest_interval),
      radial_(grid.slab_size()),
      azimuthal_(grid.slab_size()),
      first_{IndexVelocity(SlabShape(grid))},
      last_(first_),
      middle_(first_),
      between_(first_),
      points_(SlabShape(grid)) {
  const int n = grid.radial_points() - 1;
  for (int i = 0; i <= n; ++i) {
    const double spacing = grid.apparatus().gap() * pi / (2.0 * n) * std::sin(pi * i / n);
    radial_scale_.push_back(i == 0 || i == n ? 0.0F : static_cast<float>(1.0 / spacing));
    azimuthal_scale_.push_back(
        static_cast<float>(1.0 / (grid.angle(1) * grid.geometry().metric(grid.radii()[i]))));
  }
}

const Displacement& Trajectories::departure_points(double start, double end) {
  if (flow_.is_couette()) {
    set_shift(start, end, {});
    return points_.probe;
  }
  const std::vector<Interval> steps = steps_between(start, end);
  begin(steps.front().from, steps.back().to);
  for (std::size_t k = steps.size(); k-- > 0;) {
    // `step_back` has no more use for the later instant when it loads the earlier one.
    Instant& late = k + 1 == steps.size() ? last_ : between_;
    load(late, steps[k].to);
    step_back(late, k == 0 ? first_ : between_, steps[k].from);
  }
  return points_.probe;
}

const Displacement& Trajectories::departure_points_within(Interval step, double end) {
  const double middle = step.from + step.length() / 2.0;
  if (flow_.is_couette() || std::min(end, middle) - step.from > (1.0 + 1e-6) * longest_interval_)
    return departure_points(step.from, end);
  const std::vector<Interval> steps = steps_between(step.from, end);
  if (steps.size() > 1 || steps.front().from != step.from || steps.front().to != end)
    return departure_points(step.from, end);
  const bool ends_at_middle = std::abs(end - middle) < 1e-9 * step.length();
  begin(step.from, ends_at_middle ? middle : end);
  Instant& late = ends_at_middle ? middle_ : between_;
  load(late, end_);
  if (end_ > middle) {
    load(middle_, middle);
    step_back_roughly(late, middle_);
  }
  step_back_roughly(end_ > middle ? middle_ : late, first_);
  return points_.probe;
}

void Trajectories::begin(double start, double end) {
  points_.is_on_grid = true;
  end_ = end;
  set_shift(end, end, {});
  if (last_.time == start) std::swap(first_, last_);
  load(first_, start);
}

std::vector<Interval> Trajectories::steps_between(double start, double end) {
  const double intervals = (end - start) / (2.0 * longest_interval_);
  const double count = std::max(1.0, std::ceil(intervals - 1e-6));
  const auto body_rate = [&](double time) { return flow_.body_rate(time); };
  std::vector<Interval> steps;
  for (double k = 0.0; k < count; ++k) {
    const Interval even{std::lerp(start, end, k / count), std::lerp(start, end, (k + 1.0) / count)};
    for (const Interval step : timeline_.steps(grid_.apparatus(), even, body_rate))
      steps.push_back(step);
  }
  return steps;
}

void Trajectories::step_back(Instant& late, Instant& early, double early_time) {
  const double step = late.time - early_time;
  const double middle_time = early_time + step / 2.0;
  const int rays = grid_.azimuthal_points();
  evaluate(late, {step / 6.0, step / 2.0, false, rays}, middle_time);
  load(middle_, middle_time);
  evaluate(middle_, {step / 3.0, step / 2.0, false, rays}, middle_time);
  evaluate(middle_, {step / 3.0, step, false, rays}, early_time);
  load(early, early_time);
  evaluate(early, {step / 6.0, 0.0, true, rays}, early_time);
}

/// Euler's guess is corrected twice.
void Trajectories::step_back_roughly(Instant& late, Instant& early) {
  const double step = late.time - early.time;
  const int rays = grid_.azimuthal_points();
  evaluate(late, {step / 2.0, step, false, rays}, early.time);
  evaluate(early, {0.0, step / 2.0, false, rays, true}, early.time);
  evaluate(early, {step / 2.0, 0.0, true, rays}, early.time);
}

void Trajectories::load(Instant& instant, double time) {
  if (instant.time == time) return;
  instant.time = NAN;
  IndexVelocity& velocity = instant.velocity;
  const Apparatus now = timeline_.drive().at(grid_.apparatus(), time);
  flow_.perturbation_on_grid(time, grid_, radial_, azimuthal_);
  velocity.radial.import_rays(radial_.data());
  velocity.azimuthal.import_rays(azimuthal_.data());
  const int rays = grid_.rays().size();
  const double outer_speed = now.couette_angular_speed(grid_.geometry().outer());
  bool finite = true;
  for (int i = 0; i < grid_.radial_points(); ++i) {
    // Only differences between radii count, so a rotation of the whole cell costs no digits.
    const double angular_speed = now.couette_angular_speed(grid_.radii()[i]) - outer_speed;
    velocity.couette[i] = angular_speed / grid_.angle(1);
    finite &= rescale(velocity.radial.row(i), rays, radial_scale_[i], 0.0F);
    finite &= rescale(velocity.azimuthal.row(i), rays, azimuthal_scale_[i],
                      static_cast<float>(velocity.couette[i]));
  }
  if (grid_.communicator().any(!finite)) {
    throw NumericalError(fmt::format("the velocity is not finite at flow time {:g}", time));
  }
  instant.time = time;
}

void Trajectories::evaluate(Instant& instant, const Stage& stage, double probe_time) {
  IndexVelocity& velocity = instant.velocity;
  const std::array components{&velocity.radial, &velocity.azimuthal};
  fill_halos<float>(grid_, components, points_.probe.reach);
  velocity.radial.reflect(-1.0F);
  velocity.azimuthal.reflect(1.0F);
  const Spread spread = take_stage(velocity, stage, points_);
  std::array<double, 3> widest{-spread.low, spread.high, spread.turns};
  grid_.communicator().max_in_place(widest);
  if (widest[2] > most_turns) {
    throw NumericalError(
        "the fluid strays thousands of turns from the Couette flow in one step: lower "
        "transport.step");
  }
  set_shift(probe_time, end_, {static_cast<float>(-widest[0]), static_cast<float>(widest[1])});
}

void Trajectories::set_shift(double from, double to, Spread spread) {
  Displacement& points = points_.probe;
  const Apparatus mean = timeline_.mean(grid_.apparatus(), {from, to});
  double low = 0.0;
  double high = 0.0;
  for (int i = 0; i < grid_.radial_points(); ++i) {
    const double angle = (from - to) * mean.couette_angular_speed(grid_.radii()[i]);
    points.shift[i] = std::remainder(angle / grid_.angle(1), grid_.azimuthal_points());
    low = std::min(low, points.shift[i] + spread.low);
    high = std::max(high, points.shift[i] + spread.high);
  }
  // A stencil reaches one node past the cell, and rounding may move a point into the next cell.
  const auto rays = [](double cells) { return static_cast<int>(std::floor(cells + 0.1)) + 2; };
  points.reach = {rays(-low), rays(high)};
}

}  // namespace vesmix::transport
