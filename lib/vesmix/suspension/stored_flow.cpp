#include "vesmix/suspension/stored_flow.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "vesmix/base/error.hpp"
#include "vesmix/stokes/enclosure.hpp"
#include "vesmix/suspension/bodies/observe.hpp"
#include "vesmix/suspension/flow_field.hpp"
#include "vesmix/suspension/odometer.hpp"

namespace vesmix {

struct StoredFlow::Implementation {
  /// Holds the first frame that is not before `time`, and those just before it: just what the
  /// suspension held at that step, so frames added later change nothing.
  void seek(double time) {
    const std::vector<double>& times = frames.times();
    const double slack = 1e-9 * (1.0 + std::abs(time));
    if (times.empty() || !(time >= -slack && time <= times.back() + slack)) {
      throw InputError(fmt::format("the time {} lies outside the stored flow, which ends at {:.6g}",
                                   time, times.empty() ? 0.0 : times.back()));
    }
    const int wanted =
        static_cast<int>(std::lower_bound(times.begin(), times.end() - 1, time) - times.begin());
    if (wanted < newest || wanted > newest + History::depth) {
      history.clear();
      newest = std::max(wanted - History::depth, -1);
    }
    for (; newest < wanted; ++newest) {
      const Frame frame{times[newest + 1], frames.read(newest + 1)};
      history.keep(History::depth - 1);
      history.push(to_level(frame, roster, history.take_spare()));
    }
  }

  StokesField& field_at(double time) {
    if (solved != nullptr && time == solved_time) return *solved;
    solved = nullptr;
    seek(time);
    FlowField& flow = field ? *field : field.emplace(roster, accuracy);
    solved = &flow.at(history, time);
    solved_time = time;
    return *solved;
  }

  /// Of all bodies.
  std::vector<Modes> positions_at(double time) {
    seek(time);
    std::vector<Modes> share(history.bodies());
    for (int i = 0; i < history.bodies(); ++i)
      share[i] = history.interpolate(i, &Body::position, time);
    return roster.gather(share);
  }

  double body_rate_of(std::size_t frame) {
    const std::vector<double>& times = frames.times();
    body_rates.resize(times.size(), NAN);
    if (std::isnan(body_rates[frame])) {
      const Frame read{times[frame], frames.read(static_cast<int>(frame))};
      rated = to_level(read, roster, std::move(rated));
      body_rates[frame] = roster.communicator().max(vesmix::body_rate(rated, roster));
    }
    return body_rates[frame];
  }

  Roster roster;
  FrameSource& frames;
  double accuracy;
  std::optional<FlowField> field = {};
  StokesField* solved = nullptr;  // the field, if it holds the flow at `solved_time`
  double solved_time = 0.0;
  std::vector<double> body_rates = {};  // of each frame; NaN until it is asked for
  Level rated = {};                     // kept for its memory
  History history{};
  Odometer odometer{roster, frames};
  int newest = -1;  // the index of the newest frame in `history`
};

StoredFlow::StoredFlow(const FlowParameters& parameters, int vesicles, FrameSource& frames,
                       const Communicator& communicator)
    : self_(new Implementation{
          {parameters, vesicles, communicator}, frames, summation_tolerance(parameters)}) {}

StoredFlow::~StoredFlow() = default;

void StoredFlow::at_points(double time, std::span<const Complex> points,
                           std::span<Complex> velocities) {
  self_->field_at(time).at_points(points, velocities);
}

void StoredFlow::perturbation_on_grid(double time, const PolarGrid& grid, std::span<float> radial,
                                      std::span<float> azimuthal) {
  self_->field_at(time).on_grid(grid, radial, azimuthal);
}

bool StoredFlow::is_couette() const { return self_->roster.count() == 0; }

Drive StoredFlow::drive() const { return self_->roster.parameters().drive; }

double StoredFlow::body_rate(double time) {
  const std::vector<double>& times = self_->frames.times();
  if (is_couette() || times.empty()) return 0.0;
  const std::size_t next = std::lower_bound(times.begin(), times.end() - 1, time) - times.begin();
  if (next == 0) return self_->body_rate_of(0);
  const double early = self_->body_rate_of(next - 1);
  const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return std::lerp(early, self_->body_rate_of(next), std::min(share, 1.0));
}

std::vector<Outline> StoredFlow::outlines(double time, double spacing) {
  const Roster& roster = self_->roster;
  std::vector<Outline> outlines;
  for (const Modes& position : self_->positions_at(time)) {
    const int body = static_cast<int>(outlines.size());
    const VesicleKind& kind = roster.parameters().kind_of(body);
    int points = kind.points;
    while (points * spacing < kind.length()) points *= 2;
    outlines.push_back(
        {roster.parameters().species_index(body), kind.area, std::vector<Complex>(points)});
    roster.fourier(points).to_values(position, outlines.back().points);
  }
  return outlines;
}

std::vector<BodyMotion> StoredFlow::motions(double time) {
  self_->odometer.advance_to(time);
  self_->seek(time);
  std::vector<BodyMotion> motions;
  for (int body = 0; body < self_->history.bodies(); ++body) {
    BodyMotion& motion = motions.emplace_back(motion_of(self_->history, self_->roster, body, time));
    motion.travelled = self_->odometer.travelled(body, motion.centroid);
    motion.centroid = self_->roster.cell().periodicity().wrapped(motion.centroid);
  }
  return motions;
}

std::vector<std::vector<SurfacePoint>> StoredFlow::surfaces(double time, int points) {
  self_->seek(time);
  std::vector<std::vector<SurfacePoint>> surfaces(self_->history.bodies());
  for (int body = 0; body < self_->history.bodies(); ++body)
    surfaces[body] = surface_of(self_->history, self_->roster, body, time,
                                std::max(points, self_->roster.own(body).points));
  return surfaces;
}

void StoredFlow::set_accuracy(double relative) {
  if (!(relative > 0.0)) throw InputError("the accuracy of a stored flow must be positive");
  constexpr double margin = 2.4;  // the errors of many series add up
  // Beyond these, rounding or the shortest series sets the accuracy.
  const double accuracy = std::clamp(relative, 1e-14, 1e-2) / margin;
  if (accuracy == std::exchange(self_->accuracy, accuracy)) return;
  self_->solved = nullptr;
  self_->field.reset();
}

std::vector<int> StoredFlow::bodies_at(double time, std::span<const Complex> points) {
  return curves_around(self_->roster.curves(self_->positions_at(time)), points,
                       self_->roster.cell().periodicity());
}

std::vector<VesicleShape> StoredFlow::shapes(double time, int refinement) {
  const Roster& roster = self_->roster;
  std::vector<VesicleShape> shapes;
  int body = 0;
  for (Modes& position : self_->positions_at(time)) {
    const int points = roster.parameters().kind_of(body++).points;
    // Second moments are of degree 4 in the modes, so twice the points integrate them exactly.
    const Curve curve(position, roster.fourier(2 * points));
    const Complex centroid = roster.cell().periodicity().wrapped(curve.centroid());
    position[max_mode_of(position)] += centroid - curve.centroid();
    shapes.push_back({centroid, curve.axis_angle(), curve.area(), curve.length(),
                      std::vector<Complex>(refinement * points)});
    roster.fourier(refinement * points).to_values(position, shapes.back().outline);
  }
  return shapes;
}

}  // namespace vesmix
