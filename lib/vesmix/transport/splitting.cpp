#include "vesmix/transport/splitting.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "vesmix/transport/advection/interpolation.hpp"
#include "vesmix/transport/bounds.hpp"
#include "vesmix/transport/slab/arithmetic.hpp"

namespace vesmix::transport {
namespace {

struct MeanAndVariance {
  double mean = 0.0;
  double variance = 0.0;
};

/// `level` should be near the mean. One reduction a field: MPI's order of summation may depend on
/// the length of the message.
MeanAndVariance statistics(const Moments& local, double level, const Communicator& group) {
  std::array sums{local.mean, local.square};
  group.sum_in_place(sums);
  return {level + sums[0], std::max(sums[1] - square(sums[0]), 0.0)};
}

}  // namespace

Splitting::Splitting(const PolarGrid& grid, const PolarGrid& traced, VelocityField& flow,
                     const TransportParameters& parameters)
    : grid_(grid),
      traced_(traced),
      parameters_(parameters),
      trajectories_(traced, flow, parameters.advection_step),
      diffusion_(grid, parameters),
      observed_(SlabShape(grid)) {
  if (traced.communicator().size() > grid.communicator().size()) gathered_.emplace(SlabShape(grid));
}

const Displacement& Splitting::on_own_grid(const Displacement& traced) {
  if (!gathered_) return traced;
  gathered_->shift = traced.shift;
  gathered_->reach = traced.reach;
  gather_slabs(traced_, traced.radial, gathered_->radial);
  gather_slabs(traced_, traced.azimuthal, gathered_->azimuthal);
  return *gathered_;
}

DiffusionStep Splitting::interval(const FieldRecord& record, std::int64_t steps,
                                  double length) const {
  return DiffusionStep::after(steps, parameters_.step, record, grid_, length);
}

double Splitting::flow_time(std::int64_t steps) const {
  return parameters_.release_time + static_cast<double>(steps) * parameters_.step;
}

void Splitting::advance(std::span<StagedField> fields, std::int64_t steps) {
  std::vector<StagedField*> live;
  for (StagedField& field : fields) {
    if (field.is_live()) live.push_back(&field);
  }
  if (live.empty() && !gathered_) return;

  const double step = parameters_.step;
  const double end = static_cast<double>(steps + 1) * step;
  later_points_ = nullptr;
  const Displacement& points =
      on_own_grid(trajectories_.departure_points(flow_time(steps), flow_time(steps + 1)));
  const int count = static_cast<int>(live.size());
  const int groups = ceil_div(count, interpolation_group);
  for (int g = 0; g < groups; ++g) {
    const Block members = even_block(count, g, groups);
    const auto group = std::span(live).subspan(members.begin, members.size());
    for (StagedField* field : group) {
      if (field->has_departing) continue;
      diffusion_.advance(interval(field->record, steps, steps == 0 ? step / 2.0 : step),
                         field->arrived, field->departing);
    }
    advect(group, points, end);
  }
}

const Slab<double>& Splitting::read(StagedField& field, std::int64_t steps) {
  const DiffusionStep step = interval(field.record, steps, steps == 0 ? 0.0 : parameters_.step);
  field.reading = diffusion_.read(step, field.arrived, &field.departing, observed_);
  field.has_departing = steps > 0;
  return observed_;
}

const Displacement& Splitting::trace_later(std::int64_t steps, double remainder) {
  const double time = static_cast<double>(steps) * parameters_.step + remainder;
  if (later_points_ == nullptr || later_time_ != time) {
    later_points_ = nullptr;
    later_points_ = &on_own_grid(trajectories_.departure_points_within(
        {flow_time(steps), flow_time(steps + 1)}, parameters_.release_time + time));
    later_time_ = time;
  }
  return *later_points_;
}

const Slab<double>& Splitting::read_later(const StagedField& field, std::int64_t steps,
                                          double remainder, std::optional<Reading>& reading) {
  const Displacement& points = trace_later(steps, remainder);
  if (!copy_) copy_.emplace(field.arrived.shape());
  copy_->record = field.record;
  const double before = ((steps == 0 ? 0.0 : parameters_.step) + remainder) / 2.0;
  diffusion_.advance(interval(field.record, steps, before), field.arrived, copy_->departing);
  advect(std::array{&*copy_}, points, later_time_);
  reading =
      diffusion_.read(interval(field.record, steps, remainder), copy_->arrived, nullptr, observed_);
  return observed_;
}

void Splitting::advect(std::span<StagedField* const> fields, const Displacement& points,
                       double end) {
  std::vector<Slab<double>*> sources;
  std::vector<Slab<double>*> targets;
  std::vector<MeanAndVariance> before;
  for (StagedField* field : fields) {
    sources.push_back(&field->departing);
    targets.push_back(&field->arrived);
    const bool keeps_mass = field->record.solute().keeps_mass();
    const double level = keeps_mass ? field->record.initial_mean : 0.0;
    before.push_back(
        statistics(moments(field->departing, grid_.weights(), level), level, grid_.communicator()));
    if (keeps_mass && parameters_.conserve_mass) before.back().mean = level;
  }
  interpolate(grid_, points, sources, targets);
  for (std::size_t k = 0; k < fields.size(); ++k) {
    StagedField& field = *fields[k];
    field.has_departing = false;
    field.reading.reset();
    if (parameters_.conserve_mass) restore_mass(field, before[k].mean);
    keep_in_bounds(field, before[k].mean, before[k].variance, end);
  }
}

/// Interpolation errs at fronts, so the mass goes back in proportion to the roughness: that moves
/// the fronts a little and leaves level regions alone. A field with no fronts to move by less than
/// a cell gets a constant.
void Splitting::restore_mass(StagedField& field, double mass) const {
  const MassAndRoughness local = mass_and_roughness(field.arrived, grid_.weights());
  std::array sums{local.mass, local.roughness};
  grid_.communicator().sum_in_place(sums);
  const double lost = mass - sums[0];
  const double roughness = sums[1];
  if (2.0 * std::abs(lost) < roughness) {
    add_roughness(field.arrived, lost / roughness, 0.0);
  } else {
    add_roughness(field.arrived, 0.0, lost);
  }
  field.record.restored_mass += lost;
}

/// Advection keeps the variance and the range. Interpolation mostly loses some variance; where it
/// gains, the field is scaled back about its mean, which makes the scheme stable at any step.
void Splitting::keep_in_bounds(StagedField& field, double mean, double variance, double end) const {
  const Communicator& group = grid_.communicator();
  FieldRecord& record = field.record;
  const Bounds bounds(record);
  const Moments local = moments(field.arrived, grid_.weights(), mean);
  const MeanAndVariance now = statistics(local, mean, group);
  const double overshoot = group.max(bounds.overshoot(mean + local.low, mean + local.high));
  if (!std::isfinite(now.mean + now.variance + variance)) {
    record.failed_at = end;
    return;
  }
  // A gain within rounding is not worth a pass.
  if (now.variance > variance + 1e-14 * (variance + square(mean))) {
    const double factor = std::sqrt(variance / now.variance);
    rescale(field.arrived, factor, (1.0 - factor) * now.mean);
    record.removed_variance += (now.variance - variance) / square(bounds.width());
  }
  if (overshoot > broken_overshoot) record.overshoot = overshoot;
  if (overshoot > broken_overshoot || record.removed_variance > broken_growth) {
    record.failed_at = end;
  }
}

}  // namespace vesmix::transport
