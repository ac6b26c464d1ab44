#include "vesmix/tasks/solute/field_output.hpp"

#include <fmt/format.h>

namespace vesmix {

WaitingSnapshots::WaitingSnapshots(const ItemFiles& files, const Provenance& provenance,
                                   PolarGrid grid, int trial, int stored)
    : files_(&files),
      provenance_(&provenance),
      grid_(std::move(grid)),
      trial_(trial),
      count_(stored) {
  for (int index = 0; index < stored; ++index) get(index);  // checks the file
}

Path WaitingSnapshots::path(int index) const {
  return files_->work_file(
      fmt::format("phi-{:04}{}.h5", index, trial_ > 0 ? fmt::format("-{}", trial_) : ""));
}

void WaitingSnapshots::add(std::span<const double> values) {
  constexpr double fewest_values_on_disk = 4096;
  held_[count_++].assign(values.begin(), values.end());
  const double points = 1.0 * grid_.radial_points() * grid_.azimuthal_points();
  if (points * static_cast<double>(held_.size()) >= fewest_values_on_disk) put_on_disk();
}

void WaitingSnapshots::put_on_disk() {
  for (const auto& [index, values] : held_) {
    Hdf5Writer file(path(index), "snapshot", *provenance_, grid_.communicator());
    file.write<float>("phi", "[ray, radius]: the solute's concentration", field_layout(grid_),
                      values);
    file.commit();
  }
  held_.clear();
}

std::vector<float> WaitingSnapshots::get(int index) const {
  if (const auto held = held_.find(index); held != held_.end()) return held->second;
  return Hdf5Reader(path(index), grid_.communicator()).read<float>("phi", field_layout(grid_));
}

void FieldOutput::add_row(double time, const RowInterpolator::Values& values) {
  const auto first_inside = values.end() - std::ssize(inside.columns);
  std::vector<double> row{time};
  row.insert(row.end(), values.begin(), first_inside);
  series.append(row);
  inside.append({first_inside, values.end()});
}

void write_record(Hdf5Writer& file, const FieldRecord& record, const std::string& prefix) {
  for (const FieldRecordMember& member : field_record_members) {
    file.set_number(prefix + member.name, record.*member.value);
  }
}

FieldRecord read_record(const Hdf5Reader& file, const std::string& prefix) {
  FieldRecord record;
  for (const FieldRecordMember& member : field_record_members) {
    record.*member.value = file.number_or(prefix + member.name, record.*member.value);
  }
  return record;
}

}  // namespace vesmix
