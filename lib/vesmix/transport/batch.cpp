#include "vesmix/transport/batch.hpp"

#include "vesmix/transport/inside_means.hpp"
#include "vesmix/transport/records.hpp"
#include "vesmix/transport/splitting.hpp"

namespace vesmix {

using transport::require;
using transport::Slab;
using transport::SlabShape;
using transport::StagedField;

struct TransportBatch::Implementation {
  Implementation(const PolarGrid& polar_grid, PolarGrid traced_grid, VelocityField& velocity,
                 const TransportParameters& parameters)
      : grid(transport::checked(polar_grid, parameters)),
        traced(std::move(traced_grid)),
        flow(velocity),
        release(parameters.release_time),
        step(parameters.step),
        splitting(grid, traced, flow, parameters) {}

  double whole_time() const { return static_cast<double>(steps) * step; }

  StagedField& append(std::span<const double> values) {
    require(values.size() == grid.slab_size(), "a value for each point of the slab");
    require(remainder == 0.0, "a batch at a whole step to add a field to");
    StagedField& field = fields.emplace_back(SlabShape(grid));
    field.arrived.import_rays(values.data());
    later_readings.emplace_back();
    return field;
  }

  /// φ at the present time, until the next call.
  const Slab<double>& observe(int index) {
    if (observed != nullptr && observed_index == index) return *observed;
    StagedField& field = fields.at(index);
    observed = nullptr;
    observed = remainder == 0.0
                   ? &splitting.read(field, steps)
                   : &splitting.read_later(field, steps, remainder, later_readings[index]);
    observed_index = index;
    return *observed;
  }

  transport::Reading reading(int index) {
    const auto& known = remainder == 0.0 ? fields.at(index).reading : later_readings.at(index);
    const bool has_failed = !fields[index].is_live();
    if (!known && !has_failed) observe(index);
    return known && !has_failed ? *known : transport::Reading::unknown();
  }

  transport::InsideMeans& inside_now() {
    const double time = whole_time() + remainder;
    if (inside_time != time) {
      inside.emplace(grid, flow.outlines(release + time, 2.0 * transport::grid_spacing(grid)));
      inside_time = time;
    }
    return inside.value();
  }

  void take_whole_step() {
    splitting.advance(fields, steps);
    if (!transport::is_check_due(++steps, step, grid.apparatus())) return;
    for (StagedField& field : fields) {
      const auto tails = [&] { return splitting.tails(field.arrived); };
      if (field.is_live()) transport::record_resolution(field.arrived, tails, grid, field.record);
    }
  }

  PolarGrid grid;
  PolarGrid traced;
  VelocityField& flow;
  double release;
  double step;
  transport::Splitting splitting;
  std::int64_t steps = 0;
  double remainder = 0.0;  ///< of the time, after the whole steps
  std::vector<StagedField> fields;
  std::vector<std::optional<transport::Reading>> later_readings;  ///< after the remainder
  const Slab<double>* observed = nullptr;  ///< the last one, if it is of the present time
  int observed_index = 0;
  std::optional<transport::InsideMeans> inside;
  double inside_time = NAN;
};

TransportBatch::TransportBatch(const PolarGrid& grid, VelocityField& flow,
                               const TransportParameters& parameters)
    : TransportBatch(grid, grid, flow, parameters) {}

TransportBatch::TransportBatch(const PolarGrid& grid, const PolarGrid& traced, VelocityField& flow,
                               const TransportParameters& parameters)
    : self_(std::make_unique<Implementation>(grid, traced, flow, parameters)) {}

TransportBatch::~TransportBatch() = default;

int TransportBatch::add(std::span<const double> initial, double diffusivity) {
  return add_solute(initial, {diffusivity});
}

int TransportBatch::add_solute(std::span<const double> initial, const Solute& solute) {
  require(self_->steps == 0, "a batch at time 0 to add an initial field to");
  require(solute.diffusivity >= 0.0, "a diffusivity of at least 0");
  require(solute.inner.transfer >= 0.0 && solute.outer.transfer >= 0.0 && solute.decay >= 0.0,
          "transfers and a decay of at least 0");
  require(solute.membranes.empty(), "another method for membranes");
  StagedField& field = self_->append(initial);
  field.record = transport::first_record(field.arrived, solute, self_->grid);
  return size() - 1;
}

int TransportBatch::restore(const FieldState& state) {
  require(size() == 0 || state.steps == self_->steps, "all fields of a batch at the same step");
  self_->append(state.values).record = state.record;
  self_->steps = state.steps;
  return size() - 1;
}

void TransportBatch::drop(int index) { self_->fields.at(index).is_dropped = true; }

int TransportBatch::size() const { return static_cast<int>(self_->fields.size()); }

std::int64_t TransportBatch::steps() const { return self_->steps; }

void TransportBatch::set_steps(std::int64_t steps) { self_->steps = steps; }

double TransportBatch::time() const { return self_->whole_time() + self_->remainder; }

void TransportBatch::advance_to(double time) {
  const auto [steps, remainder] = transport::SteppedTime(time, self_->step);
  require(steps >= self_->steps, "times that do not go back a step");
  self_->remainder = 0.0;
  self_->observed = nullptr;
  while (self_->steps < steps) self_->take_whole_step();
  if (remainder == 0.0) return;
  self_->splitting.trace_later(self_->steps, remainder);
  self_->remainder = remainder;
  for (auto& reading : self_->later_readings) reading.reset();
}

std::vector<Norms> TransportBatch::norms() {
  std::vector<Norms> all(size());
  for (int index = 0; index < size(); ++index) all[index] = norms(index);
  return all;
}

Norms TransportBatch::norms(int index) { return self_->reading(index).norms; }

WallFluxes TransportBatch::fluxes(int index) { return self_->reading(index).fluxes; }

std::vector<double> TransportBatch::field(int index) const {
  std::vector<double> values(self_->grid.slab_size());
  self_->observe(index).export_rays(values.data());
  return values;
}

int TransportBatch::count_species() {
  int count = 0;
  for (const Outline& body : self_->inside_now().bodies())
    count = std::max(count, body.species + 1);
  return count;
}

std::vector<double> TransportBatch::inside_means(int index) {
  transport::InsideMeans& inside = self_->inside_now();
  return transport::means_by_species(inside.bodies(), inside.of_bodies(self_->observe(index)));
}

FieldState TransportBatch::state(int index) const {
  FieldState state{self_->steps, record(index), std::vector<double>(self_->grid.slab_size())};
  self_->fields.at(index).arrived.export_rays(state.values.data());
  return state;
}

const FieldRecord& TransportBatch::record(int index) const {
  return self_->fields.at(index).record;
}

}  // namespace vesmix
