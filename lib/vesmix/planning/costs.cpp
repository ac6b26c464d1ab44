#include "vesmix/planning/costs.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "vesmix/config/config_file.hpp"
#include "vesmix/planning/physics.hpp"
#include "vesmix/results/body_columns.hpp"
#include "vesmix/results/directory.hpp"
#include "vesmix/store/frame_store.hpp"
#include "vesmix/suspension/frame.hpp"
#include "vesmix/tracers/tracers.hpp"

namespace vesmix {
namespace {

constexpr double process_bytes = 65e6;  // MPI, PETSc and HDF5 at rest
constexpr double row_bytes = 350.0;     // of a series, in CSV and in HDF5
// What any result costs, however small: its datasets' headers, its config, its rows in the tables.
constexpr double result_seconds = 7e-3;
constexpr double result_bytes = 24e3;
constexpr double view_bytes = 1200.0;              // of one snapshot in an XDMF file
constexpr double seconds_to_store_a_value = 4e-8;  // of a snapshot: sampled, packed and read back
constexpr double seconds_to_unpack_a_body = 6e-6;  // of a frame
constexpr double message_seconds = 3e-6;
constexpr double repeated_share = 0.03;  // of the work: every rank does it

/// The flow's steps in a unit of time. Their error sets them, unless stability does.
double steps_per_time(const Settings& settings, const Cell& cell, const Population& population) {
  const Drive::Extent extent = cell.whole_extent();
  double relaxation = 0.0;
  for (const Species& kind : population.species) {
    const VesicleKind body{
        .area = kind.area, .bending_modulus = kind.bending_modulus, .rigid = kind.rigid};
    if (kind.count > 0) relaxation = std::max(relaxation, body.relaxation_rate());
  }
  const double orbit = cell.apparatus.geometry()->metric_slope() * extent.angular_speed;
  const double activity =
      extent.shear_rate > 0.0 ? extent.mean_shear_rate / extent.shear_rate : 1.0;
  const double stable = 2.0 * (activity * (extent.shear_rate + orbit) + relaxation);

  // A pumped flow has its largest shear at the walls, which bodies keep away from.
  const bool is_pumped = cell.apparatus.pressure_gradient != 0.0 || cell.drive.pressure_gradient;
  const double shear_rate = (is_pumped ? 0.5 : 1.0) * extent.mean_shear_rate;
  // The worst collision sets the step, and few bodies seldom have one.
  const double crowding =
      population.area_fraction * population.bodies() / (population.bodies() + 10.0);
  // A third-order step shrinks like the fourth root of the tolerance. Unlike pow, sqrt gives the
  // same bits, and so the same widths, in every maths library.
  const double strictness = std::sqrt(std::sqrt(5e-4 / settings[key::flow_tolerance]));
  return std::max(stable, (3.4 + 16.0 * crowding) * shear_rate * strictness);
}

/// What the items of one flow have in common, whatever its seed.
struct FlowFacts {
  FlowFacts(const Study& study, const Item& item)
      : population(study.config, item.settings),
        cell(item.settings),
        mixing(cell.mixing_extent()),
        stirring(cell.whole_extent().stirring_time()),
        step_rate(steps_per_time(item.settings, cell, population)) {
    for (const Species& kind : population.species) {
      if (kind.count == 0) continue;
      const double perimeter_radius = kind.perimeter_radius();
      wall_points = std::max(wall_points, kind.points * circumference() / (pi * perimeter_radius));
      radius = std::min(radius, perimeter_radius);
      const double row = frame_row_size(VesicleKind{.points = kind.points});
      frame_values = std::max(frame_values, 2.0 + population.bodies() * row);
    }
  }

  /// Along the middle of the gap.
  double circumference() const {
    const AnyGeometry shape = cell.apparatus.geometry();
    return 2.0 * pi * shape->metric(shape->middle());
  }

  /// Of one velocity field at so many points. The walls answer along their whole length, however
  /// few the bodies are.
  double velocity_seconds(double points) const {
    const int bodies = population.bodies();
    if (bodies == 0) return 0.0;
    return bodies * (2.5e-5 + 2.4e-10 * points) + 1e-8 * points + 2.5e-8 * wall_points;
  }

  /// What a rank holds of the frames of so long a time, unpacked and packed.
  double frame_buffer_bytes(double time) const {
    return 1.5 * std::min<double>(sizeof(float) * frame_values * step_rate * time,
                                  FrameWriter::default_segment_bytes);
  }

  Population population;
  Cell cell;
  Drive::Extent mixing;
  double stirring;
  double step_rate;          ///< of the flow, in a unit of time
  double radius = HUGE_VAL;  ///< of the smallest body
  double wall_points = 0.0;  ///< as close together as those of the finest membrane
  double frame_values = 2.0;
};

double snapshot_count(const Settings& settings, double time) {
  const double every = settings[key::fields_every];
  return every > 0.0 ? std::ceil(time / every) + 1.0 : 0.0;
}

double snapshot_grid_points(const Settings& settings) {
  const SnapshotGrid grid(settings);
  return 1.0 * grid.radial_points * grid.azimuthal_points;
}

/// The grid file and the initial fields need some even if no snapshot is written.
double snapshot_memory(const Settings& settings) {
  return (settings[key::fields_every] > 0.0 ? 120.0 : 40.0) * snapshot_grid_points(settings);
}

/// Snapshots and frames are packed only if they are large.
void add_stored_values(Cost& cost, double arrays, double values_in_each) {
  constexpr double least_packed = 65536.0;
  (values_in_each < least_packed ? cost.disk_bytes : cost.packable_bytes) +=
      sizeof(float) * arrays * values_in_each;
}

/// A flow measures its velocity for each row and five times in a stirring time, on a grid that
/// resolves a body all round the cell, and at the end for its profile and its snapshots.
double measuring_seconds(const Settings& settings, const FlowFacts& facts, double end,
                         double steps) {
  const double circumference = facts.circumference();
  const double gauge_points = (8.0 + 3.5 * facts.cell.apparatus.gap() / facts.radius) *
                              (64.0 + 3.5 * circumference / facts.radius);
  const double profile_points = 33.0 * std::min(5.0 * circumference / facts.radius, 65536.0);
  const bool varies = facts.cell.drive.varies();
  const double gauges = varies ? steps : 5.0 * end / facts.stirring;
  const double rows = end / settings[key::norms_every];
  const bool coincide = std::abs(gauges - rows) < 1e-9 * rows;  // as they do at the defaults
  const double pictured = snapshot_grid_points(settings);
  return (coincide ? rows : gauges + rows) * facts.velocity_seconds(gauge_points) +
         (varies ? steps : 40.0) * facts.velocity_seconds(profile_points) +
         snapshot_count(settings, end) *
             (facts.velocity_seconds(pictured) + 2.0 * pictured * seconds_to_store_a_value);
}

Cost flow_cost(const Settings& settings, const FlowFacts& facts) {
  const double fraction = facts.population.area_fraction;
  const double end = expected_flow_end(settings, facts.stirring);
  constexpr double first_steps = 25.0;  // in which the step grows from its cautious start
  const double steps = first_steps + end * facts.step_rate;
  Cost cost;
  double step_seconds = facts.population.bodies() > 0 ? 1e-4 + 8e-8 * facts.wall_points : 2e-5;
  for (const Species& kind : facts.population.species) {
    // Half of the work goes with the points, and half with their square. Rigid bodies come closer,
    // and need twice the iterations.
    const double size = kind.points / 64.0;
    step_seconds += kind.count * (6e-5 + 2e-4 * fraction) * (size + square(size)) / 2.0 *
                    (kind.rigid ? 2.0 : 1.0);
    // A rank keeps the dense blocks of its own bodies, and the outlines of all.
    cost.own_bytes +=
        kind.count * (square(2.2 * kind.points) * sizeof(float) + 2000.0 * kind.points);
    cost.fixed_bytes += kind.count * 200.0 * kind.points;
  }
  cost.fixed_bytes += facts.frame_buffer_bytes(end);
  cost.shared_bytes = snapshot_memory(settings);
  const double frame_values = facts.frame_values;
  const double snapshots = snapshot_count(settings, end);
  cost.own =
      5.0 * result_seconds + steps * step_seconds + measuring_seconds(settings, facts, end, steps);
  cost.pieces = std::max(facts.population.bodies(), 1);
  cost.collectives = 40.0 * steps;
  // The solver's state is about a dozen frames, and each species has a history of its profile.
  cost.disk_bytes = 2.0 * result_bytes + row_bytes * end / settings[key::norms_every] +
                    (3.0 * view_bytes + frame_values) * snapshots + 48.0 * frame_values +
                    40e3 * static_cast<double>(facts.population.species.size());
  // The bodies over time, and the values on their membranes.
  const double body_bytes =
      64.0 * std::min(facts.population.bodies() * end / settings[key::norms_every], most_body_rows);
  cost.own_bytes += body_bytes;
  cost.disk_bytes +=
      body_bytes + snapshots * (5.0 * view_bytes + 1.5 * frame_values * sizeof(float));
  add_stored_values(cost, 1.0, steps * frame_values);
  add_stored_values(cost, snapshots, 2.0 * snapshot_grid_points(settings));
  return cost;
}

/// The last whole level of a field, and the half level that follows it, if any.
std::pair<int, std::optional<Resolution>> expected_end(const Settings& settings,
                                                       const AccuracyRequest& request) {
  const bool starts_in_bodies = settings[key::initial_condition].starts_with("vesicle");
  const double needed = request.method->expected_level(request, starts_in_bodies);
  int level = std::min(static_cast<int>(std::ceil(needed)), 2 + request.max_refinement);
  while (level > 2 && !request.method->can_afford(request, resolution_at(request, level))) --level;
  const bool is_automatic =
      request.has_automatic_grid() && !request.step && !request.advection_step;
  const auto half = level > needed && is_automatic ? request.method->half_level(request, level - 1)
                                                   : std::nullopt;
  return {half ? level - 1 : level, half};
}

/// The runs beside the accepted one from which its error is estimated: see `judge`.
std::vector<Resolution> other_trials(const Settings& settings, const AccuracyRequest& request) {
  if (!std::isfinite(request.tolerance)) return {};
  const std::array given{request.radial_points.has_value(), request.azimuthal_points.has_value(),
                         request.step.has_value(), request.advection_step.has_value()};
  std::vector<Resolution> trials;
  const auto [level, half] = expected_end(settings, request);
  const Resolution last = resolution_at(request, level);
  if (half) trials.push_back(last);
  for (int below = 0; below < level && std::ranges::count(given, false) > 0; ++below) {
    trials.push_back(resolution_at(request, below));
  }
  if (std::ranges::count(given, true) == 0) return trials;

  const auto refined = [&](std::array<bool, 4> parts, double factor) {
    Resolution r = last;
    if (parts[0]) r.radial_points = static_cast<int>(r.radial_points * factor);
    if (parts[1]) r.azimuthal_points = static_cast<int>(r.azimuthal_points * factor);
    if (parts[2]) r.step /= factor;
    if (parts[3]) r.advection_step /= factor;
    return r;
  };
  const Resolution coarsest = refined(given, 0.25);
  if (std::min(coarsest.radial_points, coarsest.azimuthal_points) >= 8 &&
      (!request.step || 8.0 * *request.step <= request.duration)) {
    trials.insert(trials.end(), {coarsest, refined(given, 0.5)});
    return trials;
  }
  // So coarse a run is held against a finer one. It seldom passes, and each part is then probed.
  trials.push_back(refined(given, 2.0));
  for (std::size_t part = 0; part < given.size(); ++part) {
    std::array<bool, 4> alone{};
    alone.at(part) = true;
    if (given.at(part)) trials.push_back(refined(alone, 2.0));
  }
  return trials;
}

Cost field_cost(const Item& item, const FlowFacts& facts) {
  const Settings& settings = item.settings;
  const bool is_case = item.kind == Kind::solute;
  const int bodies = is_case ? facts.population.bodies() : 0;
  const bool is_copy = is_case && bodies == 0;  // of its reference
  const AccuracyRequest request =
      accuracy_request(settings, facts.mixing, is_case ? &facts.population : nullptr);
  // On an automatic grid the empty cell is solved only for its living modes, with no trajectories.
  const bool is_by_modes = bodies == 0 && request.has_automatic_grid();
  const double rows = request.duration / settings[key::norms_every];
  const double snapshots = snapshot_count(settings, request.duration);

  Cost cost;
  cost.own = result_seconds + seconds_to_store_a_value * snapshots * snapshot_grid_points(settings);
  cost.shared = 6e-7 * snapshot_grid_points(settings);
  // A trial stops at each step, and between steps wherever it takes its norms.
  const auto add_trial = [&](const Resolution& trial, double norms) {
    if (is_copy) return;
    const double points = trial.points();
    const double stops = std::max(request.duration / trial.step, norms);
    const double velocities = std::max(request.duration / trial.advection_step, stops);
    const double empty_share = is_by_modes ? 0.25 : 0.8;
    cost.own += (bodies > 0 ? 1.0 : empty_share) * points *
                (stops * request.method->cost().step_seconds + 7e-9 * norms);
    // A velocity needs the four frames up to its time.
    const double frames = std::min(facts.step_rate * request.duration, 4.0 * velocities);
    if (bodies > 0)
      cost.shared +=
          velocities * facts.velocity_seconds(points) + frames * bodies * seconds_to_unpack_a_body;
    cost.collectives += 6.0 * stops;
    cost.transposes += 4.0 * stops + 2.0 * norms;
  };
  const Resolution last = expected_resolution(settings, request);
  const auto checks = static_cast<double>(check_times(request).size());
  const bool interpolates = request.allows_interpolation();
  // The denser the suspension, the more rows are too rough for it.
  const double rough_rows = (is_case ? facts.population.area_fraction : 0.0) * rows;
  add_trial(last, (interpolates ? request.duration / last.step + rough_rows : rows) + checks);
  for (const Resolution& trial : other_trials(settings, request)) add_trial(trial, checks);

  const double points = is_copy ? 0.0 : last.points();
  const double kept_share = is_by_modes ? 1.0 / 3.0 : 1.0;
  cost.pieces = std::max(last.azimuthal_points / 16, 1);
  cost.fixed_bytes = bodies * 400.0 * settings[key::membrane_points] +
                     (is_case ? facts.frame_buffer_bytes(request.duration) : 0.0);
  cost.own_bytes = request.method->cost().field_doubles * points * sizeof(double);
  cost.shared_bytes = kept_share * request.method->cost().shared_doubles * points * sizeof(double) +
                      snapshot_memory(settings);
  // A reference has no CSV or XDMF file.
  cost.disk_bytes =
      result_bytes + (is_case ? row_bytes * rows + view_bytes * snapshots : 64.0 * rows);
  add_stored_values(cost, snapshots, snapshot_grid_points(settings));
  return cost;
}

Cost tracer_cost(const Settings& settings, const FlowFacts& facts) {
  const int count = tracer_count(settings);
  const double steps =
      facts.cell.duration /
      std::min(tracer_step(facts.mixing, facts.cell.duration),
               0.7 * diffusing_step(facts.cell.apparatus, settings[key::tracer_diffusivity]));
  Cost cost;
  cost.own = result_seconds + 4.0 * steps * (1e-7 * count + facts.velocity_seconds(4.0 * count));
  cost.pieces = ceil_div(count, 2000);
  cost.collectives = 12.0 * steps;
  cost.own_bytes = 400.0 * count;
  cost.disk_bytes = result_bytes + 8.0 * count +
                    (view_bytes + 60.0 * count) * snapshot_count(settings, facts.cell.duration);
  return cost;
}

double largest_share(int pieces, int ranks) { return 1.0 * ceil_div(pieces, ranks) / pieces; }

}  // namespace

double expected_flow_end(const Settings& settings, double stirring_time, double time) {
  const double duration = settings[key::duration];
  if (const auto given = settings[key::burn_in]) return *given + duration;
  // An onset is typically this late, and is accepted only this long afterwards.
  const double typical_onset = 25.0 * stirring_time;
  const double delay = 120.0 * stirring_time;
  const double cap = settings[key::burn_in_cap];
  const double onset = std::min(cap, std::max(typical_onset, 1.1 * time - delay));
  return std::max(onset + duration, std::min(cap, onset + delay));
}

Resolution expected_resolution(const Settings& settings, const AccuracyRequest& request) {
  const auto [level, half] = expected_end(settings, request);
  return half.value_or(resolution_at(request, level));
}

int most_fields(const TransportMethod& method, const Resolution& resolution, int ranks) {
  const double slab = resolution.points() * sizeof(double) / ranks;
  return static_cast<int>(std::clamp(
      (most_bytes_per_rank / slab - method.cost().shared_doubles) / method.cost().field_doubles,
      1.0, 1e6));
}

std::vector<Cost> item_costs(const Study& study) {
  std::vector<Cost> costs;
  std::map<std::string, FlowFacts> known;  // a drive that varies takes long to sample
  for (const Item& item : study.items) {
    const FlowFacts& facts =
        known.try_emplace(swept_values(item.settings, Scope::flow), study, item).first->second;
    costs.push_back(item.kind == Kind::flow      ? flow_cost(item.settings, facts)
                    : item.kind == Kind::tracers ? tracer_cost(item.settings, facts)
                                                 : field_cost(item, facts));
  }
  return costs;
}

double common_disk_bytes(const Study& study) {
  std::map<std::string, double> grids{{"grid.h5", snapshot_grid_points(study.config.settings)}};
  for (const int index : study.all(Kind::flow)) {
    const Settings& settings = study.items[index].settings;
    grids.try_emplace(SnapshotGrid(settings).file, snapshot_grid_points(settings));
  }
  double bytes = 2.0 * static_cast<double>(to_ini(study.config).size());
  for (const auto& grid : grids) bytes += grid.second * (2 * sizeof(float) + 4 * sizeof(int));
  return bytes;
}

double task_seconds(std::span<const Cost> costs, std::span<const int> members, int ranks) {
  const double depth = std::bit_width(static_cast<unsigned>(ranks - 1));
  const double sharing = ranks > 1 ? 1.1 : 1.0;
  double own = 0.0;
  double shared = 0.0;
  for (const int member : members) {
    const Cost& cost = costs[member];
    const double share =
        sharing * std::lerp(largest_share(cost.pieces, ranks), 1.0, repeated_share);
    own += share * cost.own +
           message_seconds * (cost.collectives * depth + cost.transposes * (ranks - 1));
    shared = std::max(shared, share * cost.shared);
  }
  return own + shared;
}

double task_bytes_per_rank(std::span<const Cost> costs, std::span<const int> members, int ranks) {
  double all = 0.0;
  double one = 0.0;
  for (const int member : members) {
    const Cost& cost = costs[member];
    const double share = largest_share(cost.pieces, ranks);
    one = std::max(one,
                   process_bytes + cost.fixed_bytes + share * (cost.shared_bytes + cost.own_bytes));
    if (&member != members.data()) all += share * cost.own_bytes;
  }
  return std::max(one, std::min(one + all, most_bytes_per_rank));
}

}  // namespace vesmix
