#include "vesmix/suspension/stepping/history.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "vesmix/base/error.hpp"
#include "vesmix/base/lagrange.hpp"
#include "vesmix/base/rounding.hpp"
#include "vesmix/stokes/prefetch.hpp"
#include "vesmix/suspension/bodies/interior_law.hpp"
#include "vesmix/suspension/bodies/mechanics.hpp"

namespace vesmix {
namespace {

constexpr std::array framed_rates{&Drift::orbit, &Drift::spin, &Drift::tread};

void shift(Body& body, double distance) {
  for (Modes* curve : {&body.position, &body.geometry}) (*curve)[max_mode_of(*curve)] += distance;
}

/// That of the largest mode but the mean, or 0 for a field that is not in use.
double amplitude(const Modes& modes) {
  double largest = 0.0;
  for (std::size_t k = 0; k < modes.size(); ++k) {
    if (k != modes.size() / 2) largest = std::max(largest, dot(modes[k], modes[k]));
  }
  return std::sqrt(largest);
}

/// The layers of a stiff or viscous body nearly cancel, which magnifies any noise in them.
double magnification(const Body& body, const VesicleKind& kind) {
  const double deforming = amplitude(body.velocity);
  const double speed = std::max(deforming, magnitude(body.velocity[kind.max_mode()]));
  const double jump = mechanics_of(kind).stored_layer() == &Body::jump
                          ? amplitude(body.jump)
                          : kind.viscosity_contrast * deforming;
  return std::max(1.0, (amplitude(body.force) + jump) / speed);
}

}  // namespace

std::array<Modes Body::*, 4> stored_fields(const VesicleKind& kind) {
  return {&Body::position, &Body::geometry, mechanics_of(kind).stored_layer(), &Body::velocity};
}

void complete(Body& body, const VesicleKind& kind) { mechanics_of(kind).complete(body, kind); }

int frame_row_size(const VesicleKind& vesicle) {
  return static_cast<int>(stored_fields(vesicle).size() * 2 * (2 * vesicle.max_mode() + 1) +
                          framed_rates.size());
}

Frame to_frame(const Level& level, const Roster& roster, double tolerance) {
  const std::size_t size = frame_row_size(roster.parameters());
  Frame frame{level.time, std::vector<float>(level.bodies.size() * size)};
  Body body;
  for (int i = 0; i < static_cast<int>(level.bodies.size()); ++i) {
    body = level.bodies[i];
    float* next = &frame.rows[i * size];
    if (roster.cell().periodicity().repeats()) {
      next[size - 1] = static_cast<float>(body.position[roster.own(i).max_mode()].real());
      shift(body, -next[size - 1]);
    }
    const double step = tolerance / 3.0 / magnification(body, roster.own(i));
    for (const auto field : stored_fields(roster.own(i))) {
      const Rounding rounding(step * amplitude(body.*field));
      for (const Complex& mode : body.*field) {
        *next++ = rounding(mode.real());
        *next++ = rounding(mode.imag());
      }
    }
    for (const auto rate : framed_rates) *next++ = static_cast<float>(body.drift.*rate);
  }
  return frame;
}

Level to_level(const Frame& frame, const Roster& roster, Level level) {
  const std::size_t size = frame_row_size(roster.parameters());
  level.time = frame.time;
  level.bodies.resize(roster.share().size());
  if (frame.rows.size() != level.bodies.size() * size) {
    throw InputError("a stored frame does not have the layout that the flow's settings imply");
  }
  for (int i = 0; i < roster.share().size(); ++i) {
    Body& body = level.bodies[i];
    const float* next = &frame.rows[i * size];
    for (const auto field : stored_fields(roster.own(i))) {
      (body.*field).resize(2 * roster.own(i).max_mode() + 1);
      const std::size_t count = 2 * (body.*field).size();
      std::copy_n(next, count, reinterpret_cast<double*>((body.*field).data()));
      next += count;
    }
    for (const auto rate : framed_rates) body.drift.*rate = *next++;
    if (roster.cell().periodicity().repeats()) shift(body, frame.rows[(i + 1) * size - 1]);
    complete(body, roster.own(i));
  }
  return level;
}

double body_rate(const Level& level, const Roster& roster) {
  double fastest = 0.0;
  for (int i = 0; i < static_cast<int>(level.bodies.size()); ++i) {
    const Modes& velocity = level.bodies[i].velocity;
    double energy = 0.0;
    for (std::size_t k = 0; k < velocity.size(); ++k) {
      if (k != velocity.size() / 2) energy += dot(velocity[k], velocity[k]);
    }
    fastest = std::max(fastest, std::sqrt(energy) / roster.own(i).radius());
  }
  return fastest;
}

void History::push(Level level) {
  const bool has_jumped = size() > 0 && is_same_instant(levels_.front().time, level.time);
  levels_.resize(has_jumped ? 0 : std::min(size(), depth - 1));
  levels_.insert(levels_.begin(), std::move(level));
}

void History::keep(int count) {
  for (; size() > count; levels_.pop_back()) spares_.push_back(std::move(levels_.back()));
}

Level History::take_spare() {
  if (spares_.empty()) return {};
  Level spare = std::move(spares_.back());
  spares_.pop_back();
  return spare;
}

Modes History::combine(int body, Modes Body::*field, double time,
                       std::span<const double> weights) const {
  const Body& newest = levels_.front().bodies[body];
  const Drift drift = field == &Body::tension ? newest.drift.of_scalars() : newest.drift;
  Modes sum((newest.*field).size());
  for (std::size_t age = 0; age < weights.size(); ++age) {
    const Level& level = levels_[age];
    if (body + 1 < bodies()) prefetch(level.bodies[body + 1].*field);
    drift.add_carried(level.bodies[body].*field, time - level.time, weights[age], sum);
  }
  return sum;
}

std::array<double, History::depth> History::lagrange_weights(double time, int levels) const {
  std::array<double, depth> weights{};
  const auto time_of = [&](int age) { return levels_[age].time; };
  for (int age = 0; age < levels; ++age) weights[age] = lagrange_weight(time_of, levels, age, time);
  return weights;
}

Modes History::interpolate(int body, Modes Body::*field, double time, int levels) const {
  const int count = std::min(levels, size());
  const std::array<double, depth> weights = lagrange_weights(time, count);
  return combine(body, field, time, std::span(weights).first(count));
}

}  // namespace vesmix
