#include "vesmix/tasks/solute/pass.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "vesmix/base/error.hpp"
#include "vesmix/tasks/interruption.hpp"

namespace vesmix {
namespace {

constexpr int steps_between_good_states = 25;
constexpr int most_outputs_at_once = 64;
/// Whole steps and outputs that agree to this share of a step are one event.
constexpr double rounding = 1e-7;

/// Of the velocity, relative to the largest that the bodies induce. On the spectral method's own
/// grids, sampling the velocity errs by far more than this.
double velocity_accuracy(const Field& field) {
  const AccuracyRequest& request = field.request();
  const bool is_loose = request.has_automatic_grid() && request.solute.membranes.empty();
  return (is_loose ? 10.0 : 1.0) * std::min(1e-4, request.tolerance / 50.0);
}

}  // namespace

bool Pass::can_share(const Field& a, const Field& b) {
  const auto needs = [](const Field& field) {
    const Settings& settings = field.item().settings;
    return std::tuple(field.request().method, field.resolution(), settings[key::conserve_mass],
                      settings[key::mix_length], velocity_accuracy(field),
                      field.request().has_automatic_grid());
  };
  return needs(a) == needs(b);
}

Pass::Pass(const std::vector<Field*>& fields, Surroundings& surroundings, bool filters_jumps)
    : resolution_(fields.front()->resolution()),
      grid_(surroundings.grid(resolution_)),
      steps_(std::numeric_limits<std::int64_t>::max()) {
  const Field& first = *fields.front();
  const Settings& settings = first.item().settings;
  solver_ = first.request().method->make_solver(
      grid_, surroundings.medium->velocity(velocity_accuracy(first)),
      {resolution_.step, resolution_.advection_step, surroundings.medium->release,
       settings[key::conserve_mass], settings[key::mix_length], filters_jumps,
       first.request().has_automatic_grid()});
  has_output_ = std::ranges::any_of(fields, &Field::has_output);
  for (Field* field : fields) {
    // Where the velocities for output are there anyway, it costs far less than running again.
    if (has_output_) field->hope_for_acceptance();
    steps_ = std::min(steps_, field->state().steps);
    if (field->state().steps == 0) {
      begin(*field, surroundings);
    } else {
      waiting_.push_back(field);
    }
  }
  starts_.clear();
  admit_those_reached();
}

void Pass::begin(Field& field, Surroundings& surroundings) {
  const PolarGrid& snapshots = surroundings.snapshots;
  const bool is_on_snapshots = grid_.radii() == snapshots.radii() &&
                               grid_.azimuthal_points() == snapshots.azimuthal_points();
  const std::string& name = field.item().settings[key::initial_condition];
  try {
    const InitialFields::Start& start = surroundings.starts.of(field.item());
    if (!starts_.contains(name)) {
      std::vector<double> values;
      if (start.layers.empty() || field.request().solute.membranes.empty()) {
        values = is_on_snapshots ? start.values : discretise(start.condition, grid_);
      } else {
        for (const InitialCondition& layer : start.layers)
          std::ranges::copy(discretise(layer, grid_), std::back_inserter(values));
      }
      starts_.emplace(name, std::move(values));
    }
  } catch (const InputError& error) {  // an expression that is not finite at a point of this grid
    return field.fail(error.what());
  }
  std::vector<double> values = starts_[name];
  Solute solute = field.request().solute;
  for (double& value : values) value /= field.request().unit;
  for (Wall* wall : {&solute.inner, &solute.outer}) wall->value /= field.request().unit;
  moving_.push_back({&field, solver_->add_solute(values, solute)});
  field.keep_state(solver_->state(moving_.back().slot));
}

void Pass::admit_those_reached() {
  std::erase_if(waiting_, [&](Field* field) {
    if (field->state().steps != steps_) return false;
    moving_.push_back({field, solver_->restore(field->state())});
    return true;
  });
}

void Pass::step() {
  const double step_time = static_cast<double>(steps_ + 1) * resolution_.step;
  for (int outputs = 0;; ++outputs) {
    double time = HUGE_VAL;
    for (const Member& member : moving_) time = std::min(time, member.field->next_time());
    if (time >= step_time - rounding * resolution_.step) break;
    if (outputs == most_outputs_at_once) return;
    look_for_stop(grid_.communicator());
    solver_->advance_to(time);
    put_out(time);
  }
  if (is_over()) return;
  solver_->advance_to(step_time);
  ++steps_;
  admit_those_reached();
  put_out(step_time);
  if (steps_ % steps_between_good_states == 0) keep_states();
}

void Pass::put_out(double now) {
  const double due = now + rounding * resolution_.step;
  std::vector<int> slots;
  for (const Member& member : moving_) {
    if (member.field->next_time() <= due) slots.push_back(member.slot);
  }
  solver_->expect_readings(slots);
  std::erase_if(moving_, [&](const Member& member) {
    FieldRecord record = solver_->record(member.slot);
    if (!record.failed() && !member.field->take_output(due, *solver_, member.slot))
      record.failed_at = now;
    if (!record.failed() && std::isfinite(member.field->next_time())) return false;
    solver_->drop(member.slot);
    member.field->close_trial(record);
    return true;
  });
}

void Pass::keep_states() {
  for (const Member& member : moving_) member.field->keep_state(solver_->state(member.slot));
}

}  // namespace vesmix
