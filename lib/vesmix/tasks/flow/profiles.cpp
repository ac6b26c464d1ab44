#include "vesmix/tasks/flow/profiles.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "vesmix/analysis/concentration.hpp"
#include "vesmix/geometry/timeline.hpp"

#include "vesmix/results/measures.hpp"
#include "vesmix/tasks/flow/free_layers.hpp"

namespace vesmix {
namespace {

constexpr int rings = 50;

/// Times, and their weights in a time average.
struct Quadrature {
  std::vector<double> times;
  std::vector<double> weights;
};

Quadrature midpoint_rule(Interval interval, int count) {
  if (interval.length() == 0.0) count = 1;
  Quadrature rule{{}, std::vector<double>(count, 1.0 / count)};
  for (int k = 0; k < count; ++k)
    rule.times.push_back(std::lerp(interval.from, interval.to, (k + 0.5) / count));
  return rule;
}

Quadrature trapezoidal_rule(Interval interval, const std::vector<double>& nodes) {
  if (interval.length() == 0.0) return midpoint_rule(interval, 1);
  Quadrature rule{{interval.from}, {0.0}};
  const auto add = [&](double time) {
    const double half = (time - rule.times.back()) / interval.length() / 2.0;
    rule.weights.back() += half;
    rule.times.push_back(time);
    rule.weights.push_back(half);
  };
  for (const double time : nodes) {
    if (time > interval.from && time < interval.to) add(time);
  }
  add(interval.to);
  return rule;
}

/// Enough that the flow round the smallest body is averaged well.
int rays_for(const FlowParameters& parameters) {
  constexpr double rays_in_a_radius = 5.0;
  const AnyGeometry cell = parameters.apparatus.geometry();
  const double wanted =
      rays_in_a_radius * 2.0 * pi * cell->metric(cell->outer()) / parameters.smallest_radius();
  return round_up(static_cast<int>(std::clamp(wanted, 128.0, 65536.0)), 128);
}

/// This rank's part of a profile of the flow, at each of some times.
struct Samples {
  Quadrature rule;
  std::vector<double> (*measure)(FlowOnDisk& stored, double time, const PolarGrid& grid);
  bool keeps_all = false;
  std::vector<double> mean = {};    ///< over time
  std::vector<double> values = {};  ///< [time, place], if it `keeps_all`

  void take(std::size_t index, FlowOnDisk& stored, const PolarGrid& grid) {
    const std::vector<double> profile = measure(stored, rule.times[index], grid);
    mean.resize(profile.size());
    for (std::size_t k = 0; k < mean.size(); ++k) mean[k] += rule.weights[index] * profile[k];
    if (keeps_all) values.insert(values.end(), profile.begin(), profile.end());
  }
};

/// [species, ring].
std::vector<double> concentration(FlowOnDisk& stored, double time, const PolarGrid& grid) {
  const FlowParameters& parameters = stored.parameters();
  std::vector<VesicleShape> shapes = stored.flow().shapes(time, 2);
  const Block share = grid.communicator().share(stored.bodies());
  std::vector<std::vector<std::vector<Complex>>> outlines(parameters.species_count());
  for (int body = share.begin; body < share.end; ++body) {
    outlines[parameters.species_index(body)].push_back(std::move(shapes[body].outline));
  }
  std::vector<double> all;
  for (const auto& species : outlines) {
    const std::vector<double> profile = concentration_profile(species, parameters.apparatus, rings);
    all.insert(all.end(), profile.begin(), profile.end());
  }
  return all;
}

/// v_θ less that of the empty cell, averaged over the angle.
std::vector<double> added_velocity(FlowOnDisk& stored, double time, const PolarGrid& grid) {
  std::vector<double> mean(grid.radial_points(), 0.0);
  if (stored.flow().is_couette()) return mean;
  std::vector<float> radial(grid.slab_size());
  std::vector<float> azimuthal(grid.slab_size());
  stored.flow().perturbation_on_grid(time, grid, radial, azimuthal);
  for (std::size_t first = 0; first < azimuthal.size(); first += mean.size()) {
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += azimuthal[first + i];
  }
  for (double& sum : mean) sum /= grid.azimuthal_points();
  return mean;
}

std::vector<double> coverage(FlowOnDisk& stored, double time, const PolarGrid& grid) {
  const std::vector<Outline> bodies = stored.flow().outlines(time, grid.geometry().gap() / 100.0);
  const Block share = grid.communicator().share(stored.bodies());
  return line_coverage(std::span(bodies).subspan(share.begin, share.size()), grid.geometry());
}

void write_free_layers(Hdf5Writer& file, FlowOnDisk& stored, const Samples& samples,
                       const Geometry& cell) {
  double covered = 0.0;
  for (int body = 0; body < stored.bodies(); ++body)
    covered += stored.parameters().kind_of(body).area / cell.area();
  const auto [inner, outer] = free_layers(samples.mean, covered / 2.0, cell);
  file.set_number(measure::inner_free_layer.name, inner);
  file.set_number(measure::outer_free_layer.name, outer);
}

void write_concentration(Hdf5Writer& file, const FlowParameters& parameters,
                         const std::vector<double>& each, const Samples& history) {
  const auto species = parameters.species_count();
  std::vector<double> all(rings, 0.0);
  for (std::size_t k = 0; k < each.size(); ++k) all[k % rings] += each[k];
  file.write_list("concentration/r", "r or y in the middle of each ring",
                  ring_radii(parameters.apparatus, rings));
  file.write_list("concentration/area_fraction",
                  "share of each ring inside vesicles, from average_from to average_to", all);
  file.write_array("concentration/species", "[species, ring]: the same for each species",
                   {species, rings}, each);
  file.write_list("concentration/t", "flow times of the history", history.rule.times);
  file.write_array("concentration/history", "[time, species, ring]: the same at each time",
                   {static_cast<int>(history.rule.times.size()), species, rings}, history.values);
}

void write_velocity_profile(Hdf5Writer& file, const Apparatus& mean_drive,
                            const std::vector<double>& radii, std::vector<double> mean) {
  std::vector<double> couette(radii.size());
  for (std::size_t i = 0; i < radii.size(); ++i) {
    couette[i] = mean_drive.couette_speed(radii[i]);
    mean[i] += couette[i];
  }
  file.write_list("velocity_profile/r", "r or y, from the inner wall to the outer", radii);
  file.write_list("velocity_profile/mean",
                  "velocity along the walls, averaged along them and over time", mean);
  file.write_list("velocity_profile/couette", "the same in the empty cell", couette);
}

}  // namespace

std::function<void(Hdf5Writer&)> plan_profiles(FlowOnDisk& stored,
                                               const std::vector<double>& gauge_times,
                                               Interval average, double end,
                                               const Communicator& group, Replay& replay) {
  const FlowParameters& parameters = stored.parameters();
  const auto grid =
      std::make_shared<PolarGrid>(parameters.apparatus, 33, rays_for(parameters), group);
  const auto rule = [&](int count) {
    return parameters.drive.varies() ? trapezoidal_rule(average, gauge_times)
                                     : midpoint_rule(average, count);
  };
  enum Profile { late, lines, history, velocity };
  const auto all = std::make_shared<std::vector<Samples>>(
      std::vector<Samples>{{rule(100), concentration},
                           {rule(100), coverage},
                           {midpoint_rule({0.0, end}, 100), concentration, true},
                           {rule(40), added_velocity}});
  for (Samples& samples : *all) {
    for (std::size_t k = 0; k < samples.rule.times.size(); ++k)
      replay.at(samples.rule.times[k],
                [&samples, &stored, grid, k] { samples.take(k, stored, *grid); });
  }
  return [all, grid, &stored, average](Hdf5Writer& file) {
    for (Samples& samples : *all)
      grid->communicator().sum_in_place(samples.keeps_all ? samples.values : samples.mean);
    write_concentration(file, stored.parameters(), (*all)[late].mean, (*all)[history]);
    write_free_layers(file, stored, (*all)[lines], grid->geometry());
    write_velocity_profile(file, stored.flow().drive_timeline().mean(grid->apparatus(), average),
                           grid->radii(), (*all)[velocity].mean);
  };
}

}  // namespace vesmix
