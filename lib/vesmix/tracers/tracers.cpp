#include "vesmix/tracers/tracers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "vesmix/base/error.hpp"
#include "vesmix/base/random.hpp"
#include "vesmix/geometry/tiling.hpp"
#include "vesmix/geometry/timeline.hpp"

namespace vesmix {
namespace {

/// |δ| over the gap: far below any body, and far above a velocity's single-precision rounding.
constexpr double element_length = 1e-4;

/// Points as r + iθ, and their rates of change.
using PolarPoints = std::vector<Complex>;

/// A flow is summed fastest at points that come in tiles, and one order serves all stages of a
/// step. It is that of where the empty cell's flow has the tracers half-way through.
std::vector<int> order_for_step(std::span<const Tracer> tracers, const Apparatus& now,
                                double step) {
  const AnyGeometry cell = now.geometry();
  std::vector<Complex> places;
  places.reserve(tracers.size());
  for (const Tracer& tracer : tracers) {
    const double angle = tracer.angle + step / 2.0 * cell->angular_speed(now, tracer.radius);
    const double turns = angle / (2.0 * pi);
    places.emplace_back(tracer.radius,
                        2.0 * pi * cell->metric(cell->middle()) * (turns - std::floor(turns)));
  }
  return tiling_order(places, 64, 8);
}

/// Each tracer, and after it the end of its line element, on the side that is within the walls.
PolarPoints pairs_of(std::span<const Tracer> tracers, const Geometry& cell) {
  PolarPoints points;
  points.reserve(2 * tracers.size());
  for (const Tracer& tracer : tracers) {
    Complex element = std::polar(element_length * cell.gap(), tracer.direction);
    const double reach = tracer.radius + element.real();
    if (reach < cell.inner() || reach > cell.outer()) element = -element;
    points.emplace_back(tracer.radius, tracer.angle);
    points.push_back(points.back() +
                     Complex(element.real(), element.imag() / cell.metric(tracer.radius)));
  }
  return points;
}

/// At `points` + `lead` × `rates`.
void update_rates(const PolarPoints& points, double lead, VelocityField& flow, const Geometry& cell,
                  double time, PolarPoints& rates) {
  std::vector<Complex> positions(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Complex probe = points[k] + lead * rates[k];
    positions[k] = cell.point({std::clamp(probe.real(), cell.inner(), cell.outer()), probe.imag()});
  }
  flow.at_points(time, positions, rates);
  for (std::size_t k = 0; k < points.size(); ++k) rates[k] = cell.rates(positions[k], rates[k]);
}

/// The method takes a drive by Simpson's rule, which is not exact. v₀ is linear in the drive, so
/// this has the angular speeds that were missed.
Apparatus missed_drive(Timeline& timeline, const Apparatus& apparatus, double from, double to) {
  Apparatus missed = timeline.mean(apparatus, {std::min(from, to), std::max(from, to)});
  for (const auto& [time, weight] :
       {std::pair{from, 1.0 / 6.0}, {(from + to) / 2.0, 2.0 / 3.0}, {to, 1.0 / 6.0}}) {
    const Apparatus sample = timeline.drive().at(apparatus, time);
    for (const DrivePart& part : drive_parts) missed.*part.value -= weight * sample.*part.value;
  }
  return missed;
}

void take_step(std::span<Tracer> tracers, VelocityField& flow, const Apparatus& apparatus,
               double from, double to, const Communicator& communicator) {
  struct Stage {
    double lead;
    double weight;
  };
  const AnyGeometry cell = apparatus.geometry();
  const double step = to - from;
  const PolarPoints start = pairs_of(tracers, *cell);
  PolarPoints end = start;
  PolarPoints rates(start.size());
  for (const Stage stage : {Stage{0.0, 1.0}, {0.5, 2.0}, {0.5, 2.0}, {1.0, 1.0}}) {
    update_rates(start, stage.lead * step, flow, *cell, std::lerp(from, to, stage.lead), rates);
    const auto is_finite = [](Complex rate) { return std::isfinite(rate.real() + rate.imag()); };
    if (communicator.any(!std::all_of(rates.begin(), rates.end(), is_finite))) {
      throw NumericalError(fmt::format("the velocity is not finite near flow time {:g}", to));
    }
    for (std::size_t k = 0; k < end.size(); ++k) end[k] += stage.weight / 6.0 * step * rates[k];
  }
  if (Timeline& timeline = flow.drive_timeline(); timeline.drive().varies()) {
    const Apparatus missed = missed_drive(timeline, apparatus, from, to);
    for (Complex& point : end)
      point += Complex(0.0, step * missed.couette_angular_speed(point.real()));
  }

  for (std::size_t k = 0; k < tracers.size(); ++k) {
    Tracer& tracer = tracers[k];
    const Complex point = end[2 * k];
    const Complex offset = end[2 * k + 1] - point;
    const Complex element(offset.real(), offset.imag() * cell->metric(point.real()));
    tracer.radius = std::clamp(point.real(), cell->inner(), cell->outer());
    tracer.angle = point.imag();
    tracer.direction = std::arg(element);
    tracer.log_stretch += std::log(magnitude(element) / (element_length * cell->gap()));
    if (std::abs(tracer.radius - point.real()) > 1e-6 * cell->gap()) ++tracer.wall_crossings;
  }
}

}  // namespace

Tracer tracer_in(const Apparatus& apparatus, Complex position) {
  const Place place = apparatus.geometry()->place(position);
  return {.radius = place.across, .angle = place.along, .start_radius = place.across};
}

Complex uniform_point(const Apparatus& apparatus, std::uint64_t seed, std::uint64_t index) {
  Random random(Random(Random(~seed).bits() ^ index).bits());
  const AnyGeometry cell = apparatus.geometry();
  const double across = cell->dividing(cell->inner(), cell->outer(), random.uniform());
  return cell->point({across, random.uniform(-pi, pi)});
}

double tracer_step(const Drive::Extent& extent, double duration) {
  // Brief pulses do not set it: `move_tracers` divides the steps that hold one.
  const double shear_rate =
      std::min(extent.shear_rate, 2.0 * extent.stirring_strain / extent.stirring_time());
  const double rate = std::max(shear_rate, 4.0 * extent.change_rate);
  if (rate * duration < 1e-6) return duration / 16.0;
  double step = 0.2 * extent.stirring_strain / rate;
  while (step > duration / 7.9) step /= 2.0;
  return step;
}

double diffusing_step(const Apparatus& apparatus, double diffusivity) {
  return square(apparatus.gap() / 16.0) / (2.0 * diffusivity);
}

void diffuse_tracers(std::span<Tracer> tracers, const Apparatus& apparatus, double variance,
                     Draw draw) {
  const AnyGeometry cell = apparatus.geometry();
  const std::uint64_t of_step = Random(Random(draw.seed).bits() ^ draw.step).bits();
  for (Tracer& tracer : tracers) {
    Random random(Random(of_step ^ draw.first_id++).bits());
    const double size = std::sqrt(-2.0 * variance * std::log1p(-random.uniform()));
    const Complex from = cell->point({tracer.radius, tracer.angle});
    const Complex to = from + std::polar(size, random.uniform(0.0, 2.0 * pi));
    tracer.angle += cell->angle_between(from, to);
    tracer.radius = cell->inner() +
                    std::abs(std::remainder(cell->across(to) - cell->inner(), 2.0 * cell->gap()));
  }
}

void move_tracers(std::span<Tracer> tracers, VelocityField& flow, const Apparatus& apparatus,
                  double from, double to, const Communicator& communicator, double most_strain) {
  std::vector<Interval> steps = flow.drive_timeline().steps(
      apparatus, {std::min(from, to), std::max(from, to)},
      [&](double time) { return flow.body_rate(time); }, most_strain);
  if (to < from) std::ranges::reverse(steps);
  std::vector<Tracer> tiled(tracers.size());
  for (Interval step : steps) {
    if (to < from) std::swap(step.from, step.to);
    const std::vector<int> order = order_for_step(
        tracers, flow.drive_timeline().drive().at(apparatus, (step.from + step.to) / 2.0),
        step.to - step.from);
    for (std::size_t k = 0; k < order.size(); ++k) tiled[k] = tracers[order[k]];
    take_step(tiled, flow, apparatus, step.from, step.to, communicator);
    for (std::size_t k = 0; k < order.size(); ++k) tracers[order[k]] = tiled[k];
  }
}

}  // namespace vesmix
