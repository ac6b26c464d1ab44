#include "vesmix/membranes/cut_field.hpp"

#include <cmath>

#include "vesmix/base/error.hpp"

namespace vesmix::membranes {
namespace {

constexpr std::array<std::pair<const char*, std::vector<double> CutField::*>, 3> stored_lists{{
    {"values", &CutField::values},
    {"rates", &CutField::rates},
    {"restored", &CutField::restored},
}};

/// Gives each region its `contents` back, and returns what it had lost. Interpolation errs where a
/// field is rough, so that is where they go. A region that is too smooth for that gets a constant.
std::vector<double> restore(std::span<double> own, const CutGrid& grid,
                            std::span<const double> roughness, std::vector<double> contents) {
  enum Sum { area, content, rough, sums };
  std::vector<double> all(sums * contents.size());
  const std::vector<CutGrid::Node>& nodes = grid.nodes();
  for (std::size_t k = 0; k < own.size();) {
    const int region = nodes[k].region;
    std::array<double, sums> run{};
    for (; k < own.size() && nodes[k].region == region; ++k) {
      run[area] += grid.weights()[k];
      run[content] += grid.weights()[k] * own[k];
      run[rough] += grid.weights()[k] * roughness[k];
    }
    for (int sum = 0; sum < sums; ++sum) all[sums * region + sum] += run[sum];
  }
  grid.grid().communicator().sum_in_place(all);

  std::vector<std::pair<double, double>> corrections;  // for a unit of roughness, and the constant
  for (std::size_t region = 0; region < contents.size(); ++region) {
    const double* sum = &all[sums * region];
    const double lost = contents[region] -= sum[content];
    const bool is_rough = 2.0 * std::abs(lost) < sum[rough];
    corrections.emplace_back(is_rough ? lost / sum[rough] : 0.0, is_rough ? 0.0 : lost / sum[area]);
  }
  for (std::size_t k = 0; k < own.size(); ++k) {
    const auto [factor, constant] = corrections[nodes[k].region];
    own[k] += factor * roughness[k] + constant;
  }
  return contents;
}

void record_restored(CutField& field, const CutGrid& grid, std::span<const double> lost) {
  for (std::size_t region = 0; region < lost.size(); ++region)
    field.restored[region] += lost[region];
  double inside = 0.0;
  double area = 0.0;
  double all = field.restored[0];
  for (int region = 1; region < static_cast<int>(field.restored.size()); ++region) {
    const double solute = field.membrane_of(grid, region).partition * field.restored[region];
    all += solute;
    inside += std::abs(solute);
    area += grid.bodies()[region - 1].area;
  }
  field.record.restored_mass = all / grid.grid().apparatus().area();
  field.record.restored_inside = area > 0.0 ? inside / area : 0.0;
}

}  // namespace

std::vector<double> region_integrals(const CutGrid& grid, std::span<const double> values) {
  std::vector<double> integrals(grid.regions().size());
  const std::span<const double> own = values.subspan(grid.own().begin);
  const std::vector<CutGrid::Node>& nodes = grid.nodes();
  for (std::size_t k = 0; k < nodes.size();) {
    const int region = nodes[k].region;
    double run = 0.0;
    for (; k < nodes.size() && nodes[k].region == region; ++k) run += grid.weights()[k] * own[k];
    integrals[region] += run;
  }
  grid.grid().communicator().sum_in_place(integrals);
  return integrals;
}

CutField carried(const CutField& field, const CutGrid& from, const CutGrid& to, const Remap& remap,
                 bool conserves) {
  const auto count = static_cast<std::size_t>(to.unknowns());
  CutField moved{
      field.record,   field.membranes, std::vector<double>(count), std::vector<double>(count),
      field.restored, field.fluxes};
  const Block own = to.own();
  std::vector<double> roughness(own.size());
  // A rate enters times the step, so it needs less accuracy.
  for (const auto list : {&CutField::values, &CutField::rates}) {
    const std::vector<double>& old = field.*list;
    const std::span<double> values = std::span(moved.*list).subspan(own.begin, own.size());
    for (int k = 0; k < own.size(); ++k) {
      values[k] = list == &CutField::values ? remap.cubic(k, old) : remap.bilinear(k, old);
      roughness[k] = remap.roughness(k, old);
    }
    if (conserves) {
      const std::vector<double> lost = restore(values, to, roughness, region_integrals(from, old));
      if (list == &CutField::values) record_restored(moved, to, lost);
    }
    to.gather(moved.*list);
  }
  return moved;
}

std::vector<double> on_nodes(const CutField& field, const CutGrid& grid,
                             std::span<const double> own_values) {
  const PolarGrid& points = grid.grid();
  const int first_ray = points.rays().begin;
  std::vector<double> sums(points.slab_size());
  std::vector<double> areas(sums.size());
  for (std::size_t k = 0; k < grid.nodes().size(); ++k) {
    const auto& [index, column, row] = grid.nodes()[k];
    const Region& region = grid.regions()[index];
    const std::size_t point = (grid.ray_of(region, column) - first_ray) * points.radii().size() +
                              region.first_radius + row;
    sums[point] += grid.weights()[k] * field.membrane_of(grid, index).partition * own_values[k];
    areas[point] += grid.weights()[k];
  }
  for (std::size_t point = 0; point < sums.size(); ++point) sums[point] /= areas[point];
  return sums;
}

FieldState to_state(const CutField& field, const CutGrid& grid, std::int64_t steps) {
  FieldState state{steps, field.record,
                   on_nodes(field, grid, std::span(field.values).subspan(grid.own().begin))};
  for (const auto& [name, list] : stored_lists) state.lists[name] = field.*list;
  state.lists["fluxes"] = {field.fluxes.inner, field.fluxes.outer};
  std::vector<double>& numbers = state.lists["membranes"];
  for (const Membrane& m : field.membranes)
    numbers.insert(numbers.end(), {m.permeability, m.partition, m.diffusivity_ratio, m.uptake});
  return state;
}

CutField from_state(const FieldState& state, const CutGrid& grid) {
  if (!state.lists.contains("values") || std::ssize(state.lists.at("values")) != grid.unknowns())
    throw NumericalError(
        "the checkpoint does not fit the bodies of its flow; delete it from the folder "
        "`unfinished`");
  CutField field;
  field.record = state.record;
  for (const auto& [name, list] : stored_lists) field.*list = state.lists.at(name);
  field.fluxes = {state.lists.at("fluxes").at(0), state.lists.at("fluxes").at(1)};
  const std::vector<double>& numbers = state.lists.at("membranes");
  for (std::size_t k = 0; k + 3 < numbers.size(); k += 4)
    field.membranes.push_back({numbers[k], numbers[k + 1], numbers[k + 2], numbers[k + 3]});
  return field;
}

}  // namespace vesmix::membranes
