#pragma once

#include <map>

#include "vesmix/results/field_progress.hpp"
#include "vesmix/tasks/kinds.hpp"
#include "vesmix/tasks/solute/row_interpolator.hpp"
#include "vesmix/tasks/solute/surroundings.hpp"
#include "vesmix/transport/norms.hpp"

namespace vesmix {

/// The snapshots of one trial, while they wait to join its result. Small ones stay in memory until
/// a checkpoint needs them on disk. Collective.
class WaitingSnapshots {
 public:
  /// `files` and `provenance` must outlive this object. So many `stored` ones are on disk already.
  WaitingSnapshots(const ItemFiles& files, const Provenance& provenance, PolarGrid grid, int trial,
                   int stored);

  int count() const { return count_; }
  const PolarGrid& grid() const { return grid_; }
  void add(std::span<const double> values);
  std::vector<float> get(int index) const;
  void put_on_disk();

 private:
  Path path(int index) const;

  const ItemFiles* files_;
  const Provenance* provenance_;
  PolarGrid grid_;
  int trial_;
  int count_;
  std::map<int, std::vector<float>> held_;
};

/// What one trial of a field has put out for the user.
struct FieldOutput {
  void add_row(double time, const RowInterpolator::Values& values);

  Resolution resolution;
  int trial = 0;  ///< how many came before it
  WaitingSnapshots snapshots;
  Table inside;  ///< a row for each of `series`
  RowInterpolator interpolator;
  bool is_whole = false;
  Table series = field_series();
  Table gauge = field_gauge();
  FieldRecord record = {};  ///< once it is whole
};

// As attributes.
void write_record(Hdf5Writer& file, const FieldRecord& record, const std::string& prefix = "");
FieldRecord read_record(const Hdf5Reader& file, const std::string& prefix = "");

}  // namespace vesmix
