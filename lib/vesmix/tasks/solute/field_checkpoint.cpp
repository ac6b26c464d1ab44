// The part of Field that writes and reads its checkpoints.

#include <algorithm>
#include <utility>

#include "vesmix/config/text.hpp"
#include "vesmix/results/measures.hpp"
#include "vesmix/tasks/solute/field.hpp"

namespace vesmix {

void Field::save_checkpoint() {
  if (!std::exchange(has_changed_, false)) return;
  if (output_) output_->snapshots.put_on_disk();
  files_.save_checkpoint(fraction(), [&](Hdf5Writer& file) { write_progress(file); });
}

void Field::write_progress(Hdf5Writer& file) const {
  const auto& [trial, state] = ladder_.open ? *ladder_.open : last_broken_;
  const bool has_state = group_.any(!state.values.empty());
  file.set_integer("measures_version", measures_version);
  file.set_number("unit", request_.unit);
  file.set_number("t", tidy_time(static_cast<double>(state.steps) * trial.resolution.step));
  file.set_integer("steps", state.steps);
  write_record(file, state.record);
  if (has_state) {
    file.write<double>("state/phi", "[ray, radius]: the scheme's stage after its last whole step",
                       field_layout(surroundings_.grid(trial.resolution)), state.values);
    std::string names;
    for (const auto& [name, list] : state.lists) {
      file.write_list("state/" + name, "the method's own state", list);
      names += (names.empty() ? "" : " ") + name;
    }
    if (!names.empty()) file.set_text("state_lists", names);
  }

  FieldProgress progress;
  ladder_.write(progress, has_state);
  const bool has_rows = output_ && (output_->is_whole || has_state);
  if (has_rows) {
    const Resolution& r = output_->resolution;
    progress.output.append({1.0 * r.radial_points, 1.0 * r.azimuthal_points, r.step,
                            r.advection_step, 1.0 * output_->trial, output_->is_whole ? 1.0 : 0.0});
    progress.series = output_->series;
    progress.gauge = output_->gauge;
    output_->inside.write(file, "series");
    output_->interpolator.write(file);
    write_record(file, output_->record, "output_");
  }
  file.set_integer("snapshots", has_rows ? output_->snapshots.count() : 0);
  progress.write(file);
}

void Field::read_progress(const Hdf5Reader& file) {
  FieldProgress progress = FieldProgress::read(file, item_.settings);
  request_.unit = file.number_or("unit", 1.0);
  ladder_.read(progress);
  output_.reset();
  // What a checkpoint has passed without a record of it stays unknown.
  const auto passed = [&](const std::vector<double>& times, double step) {
    return std::ranges::upper_bound(times, file.number("t") + 1e-7 * step) - times.begin();
  };
  if (progress.output.rows() > 0) {
    begin_output(resolution_in(progress.output, 0), static_cast<int>(progress.output["trial"][0]),
                 file.integer("snapshots"));
    FieldOutput& output = output_.value();
    output.is_whole = progress.output["is_whole"][0] != 0.0;
    output.series = std::move(progress.series);
    output.gauge = std::move(progress.gauge);
    for (Column& column : output.inside.columns) {
      if (file.has_dataset("series/" + column.name))
        column.values = file.read_list("series/" + column.name);
      column.values.resize(output.series.rows(), NAN);
    }
    output.record = read_record(file, "output_");
    output.interpolator.read(file, static_cast<std::int64_t>(file.number("steps")));
    const auto rows =
        output.is_whole ? std::ssize(gauge_times_) : passed(gauge_times_, output.resolution.step);
    while (output.gauge.rows() < rows)
      output.gauge.append({gauge_times_[output.gauge.rows()], NAN, NAN, NAN, NAN, NAN});
  }
  if (!ladder_.open) return;
  auto& [trial, state] = *ladder_.open;
  while (std::ssize(trial.checks) < passed(check_times_, trial.resolution.step))
    trial.checks.push_back({NAN, NAN, NAN, NAN});
  state = {static_cast<std::int64_t>(file.number("steps")), read_record(file),
           file.read<double>("state/phi", field_layout(surroundings_.grid(trial.resolution)))};
  if (!file.has_attribute("state_lists")) return;
  const std::string names = file.text("state_lists");
  for (const std::string_view name : text::split(names, ' '))
    state.lists[std::string(name)] = file.read_list("state/" + std::string(name));
}

}  // namespace vesmix
