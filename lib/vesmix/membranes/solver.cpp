#include "vesmix/membranes/solver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "vesmix/membranes/implicit_step.hpp"
#include "vesmix/transport/inside_means.hpp"

namespace vesmix::membranes {
namespace {

/// A time this close to the end of a step, in steps, is that end.
constexpr double rounding = 1e-6;

/// A jump changes fastest at the start, so the first steps are subdivided, evenly in √t. That lasts
/// for more steps on a finer grid, and so for the same time on every rung of the ladder. These are
/// the ends of all steps until then.
std::vector<double> early_ends(const PolarGrid& grid) {
  const int steps = (grid.radial_points() + 1) / 2;
  std::vector<double> ends{0.0};
  for (int whole = 0; whole < steps; ++whole) {
    const double from = std::sqrt(whole);
    const double to = std::sqrt(whole + 1.0);
    const long parts = std::lround(2.0 * std::sqrt(steps) * (to - from));
    for (long part = 1; part < parts; ++part)
      ends.push_back(square(from + (to - from) * part / parts));
    ends.push_back(whole + 1.0);
  }
  return ends;
}

}  // namespace

Solver::Solver(PolarGrid grid, VelocityField& flow, const TransportParameters& parameters)
    : grid_(std::move(grid)),
      flow_(flow),
      parameters_(parameters),
      early_ends_(early_ends(grid_)),
      trajectories_(grid_, flow, parameters.advection_step),
      fourier_(grid_),
      gauge_(grid_, parameters) {}

double Solver::end_after(double time) const {
  return time < early_ends_.back() ? *std::ranges::upper_bound(early_ends_, time) : time + 1.0;
}

double Solver::length_of_step_to(double end) const {
  if (end > early_ends_.back()) return 1.0;
  return end == 0.0 ? HUGE_VAL : end - *(std::ranges::lower_bound(early_ends_, end) - 1);
}

std::shared_ptr<const CutGrid> Solver::cut_at(double time, const PolarGrid& grid) {
  const double flow_time = parameters_.release_time + time * parameters_.step;
  return std::make_shared<CutGrid>(grid,
                                   flow_.outlines(flow_time, 0.6 * transport::grid_spacing(grid)));
}

int Solver::append(CutField field) {
  whole_.fields.push_back(std::make_shared<CutField>(std::move(field)));
  latest_ = present_ = whole_;
  is_dropped_.push_back(false);
  return static_cast<int>(is_dropped_.size()) - 1;
}

int Solver::add_solute(std::span<const double> initial, const Solute& solute) {
  if (latest_.time != 0.0) throw std::invalid_argument("a field can be added only at time 0");
  if (!whole_.grid) whole_.grid = cut_at(0.0, grid_);
  const CutGrid& cut = *whole_.grid;
  CutField field;
  field.membranes = solute.membranes;
  field.values.resize(cut.unknowns());
  field.rates = field.values;
  field.restored.resize(cut.regions().size());

  const std::size_t slab = grid_.slab_size();
  std::array<double, 2> reach{-HUGE_VAL, -HUGE_VAL};  // of φ, upwards and downwards
  int unknown = cut.own().begin;
  for (const auto& [index, column, row] : cut.nodes()) {
    const Region& region = cut.regions()[index];
    const std::size_t layer =
        index == 0 || initial.size() == slab ? 0 : cut.bodies()[index - 1].species + 1;
    const double value =
        initial[layer * slab +
                (cut.ray_of(region, column) - grid_.rays().begin) * grid_.radii().size() +
                region.first_radius + row];
    field.values[unknown++] = value / field.membrane_of(cut, index).partition;
    reach = {std::max(reach[0], value), std::max(reach[1], -value)};
  }
  cut.gather(field.values);

  grid_.communicator().max_in_place(reach);
  field.record = record_of(solute);
  field.record.initial_max = reach[0];
  field.record.initial_min = -reach[1];

  // The fluxes at the start are those of the field as it is given, as in the spectral method.
  transport::Slab<double> outside{transport::SlabShape(grid_)};
  outside.import_rays(initial.data());
  field.fluxes = gauge_.read(outside, fourier_, solute, field.record.size()).fluxes;

  const int index = append(field);
  const Norms start = norms(index);
  field.record.initial_mean = start.mean;
  field.record.initial_variance = std::max(square(start.l2) - square(start.mean), 0.0);
  whole_.fields.back() = std::make_shared<CutField>(std::move(field));
  latest_ = present_ = whole_;
  return index;
}

int Solver::restore(const FieldState& state) {
  const auto time = static_cast<double>(state.steps);
  if (whole_.fields.empty()) whole_ = {time, cut_at(time, grid_), {}};
  if (whole_.time != time) throw std::invalid_argument("all fields must be at the same step");
  return append(from_state(state, *whole_.grid));
}

void Solver::drop(int index) { is_dropped_.at(index) = true; }

bool Solver::is_live(const Stage& stage, int index) const {
  return !is_dropped_.at(index) && !stage.fields[index]->record.failed();
}

Solver::Stage Solver::stepped(const Stage& from, double time) {
  const double step = parameters_.step;
  const auto flow_time = [&](double steps) { return parameters_.release_time + steps * step; };
  const Interval whole{flow_time(from.time), flow_time(end_after(from.time))};
  const transport::Displacement& departures =
      time == end_after(from.time) ? trajectories_.departure_points(whole.from, whole.to)
                                   : trajectories_.departure_points_within(whole, flow_time(time));
  Stage to{time, cut_at(time, grid_), from.fields};
  const Remap remap(*from.grid, *to.grid, departures);
  for (int index = 0; index < static_cast<int>(to.fields.size()); ++index) {
    if (!is_live(from, index)) continue;
    CutField field =
        carried(*from.fields[index], *from.grid, *to.grid, remap, parameters_.conserve_mass);
    if (!diffuse(field, *to.grid, (time - from.time) * step, length_of_step_to(from.time) * step))
      field.record.failed_at = time * step;
    to.fields[index] = std::make_shared<CutField>(std::move(field));
  }
  return to;
}

void Solver::advance_to(double time) {
  const double wanted = time / parameters_.step;
  if (wanted < whole_.time - rounding) throw std::invalid_argument("times must not go back a step");
  if (wanted < latest_.time - rounding) latest_ = whole_;
  present_ = latest_;
  while (end_after(latest_.time) <= wanted + rounding) {
    present_ = latest_ = stepped(latest_, end_after(latest_.time));
    if (latest_.time == std::floor(latest_.time)) whole_ = latest_;
  }
  if (wanted > latest_.time + rounding) present_ = stepped(latest_, wanted);
}

Norms Solver::norms(int index) {
  if (!is_live(present_, index)) return {NAN, NAN, NAN, NAN, NAN};
  const CutField& own = *present_.fields[index];
  const CutGrid& cut = *present_.grid;
  transport::Slab<double> slab{transport::SlabShape(grid_)};
  slab.import_rays(field(index).data());
  // The mix norms smooth the field, so its means about the nodes do for them. The others see its
  // jumps.
  Norms norms = gauge_.read(slab, fourier_, {}, 0.0).norms;
  std::array<double, 3> sums{};
  const int first = cut.own().begin;
  for (std::size_t k = 0; k < cut.nodes().size(); ++k) {
    const double value =
        own.membrane_of(cut, cut.nodes()[k].region).partition * own.values[first + k];
    sums[0] += cut.weights()[k] * value;
    sums[1] += cut.weights()[k] * std::abs(value);
    sums[2] += cut.weights()[k] * square(value);
  }
  grid_.communicator().sum_in_place(sums);
  const double area = grid_.apparatus().area();
  norms.mean = sums[0] / area;
  norms.l1 = sums[1] / area;
  norms.l2 = std::sqrt(std::max(sums[2], 0.0) / area);
  return norms;
}

WallFluxes Solver::fluxes(int index) { return present_.fields.at(index)->fluxes; }

std::vector<double> Solver::field(int index) const {
  const CutField& own = *present_.fields.at(index);
  return on_nodes(own, *present_.grid, std::span(own.values).subspan(present_.grid->own().begin));
}

std::vector<double> Solver::picture(int index, const PolarGrid& grid) {
  const CutField& own = *present_.fields.at(index);
  const CutGrid cut(grid, present_.grid->bodies());
  const Remap remap(*present_.grid, cut);
  std::vector<double> values(cut.nodes().size());
  for (int k = 0; k < static_cast<int>(values.size()); ++k) values[k] = remap.cubic(k, own.values);
  return on_nodes(own, cut, values);
}

std::vector<double> Solver::inside_means(int index) {
  const CutField& own = *present_.fields.at(index);
  const CutGrid& cut = *present_.grid;
  std::vector<double> means = region_integrals(cut, own.values);
  for (int region = 1; region < static_cast<int>(means.size()); ++region)
    means[region] *= own.membrane_of(cut, region).partition / cut.bodies()[region - 1].area;
  return transport::means_by_species(cut.bodies(), std::span(means).subspan(1));
}

FieldState Solver::state(int index) const {
  const auto steps = static_cast<std::int64_t>(whole_.time);
  if (!is_live(whole_, index)) return {steps, record(index), {}};
  return to_state(*whole_.fields[index], *whole_.grid, steps);
}

}  // namespace vesmix::membranes
