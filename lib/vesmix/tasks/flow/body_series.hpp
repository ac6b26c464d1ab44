#pragma once

#include <variant>

#include "vesmix/base/interval.hpp"
#include "vesmix/results/body_columns.hpp"
#include "vesmix/store/hdf5_writer.hpp"
#include "vesmix/tasks/flow/flow_record.hpp"
#include "vesmix/tasks/flow/replay.hpp"

namespace vesmix {

/// Follows each body through a flow. Collective.
class BodySeries {
 public:
  /// Asks the `replay` for the bodies at the times of the series' rows, and for their sums at those
  /// of the gauge that cover the interval of the averages. `stored` must outlive this object.
  BodySeries(FlowOnDisk& stored, const std::vector<double>& row_times,
             const std::vector<double>& gauge_times, Interval average, const Communicator& group,
             Replay& replay);

  /// The group `bodies` of the flow's result.
  void write(Hdf5Writer& file) const;

  /// A row for each of the gauge's: `flow_rate` and `normal_stresslet` summed over the bodies, and
  /// `radial_msd` of their centroids since the start of the interval. They are 0 beyond it.
  const Table& sums() const { return sums_; }
  /// Whether a body has gained more than its radius on another within the interval.
  bool rearranges() const { return rearranges_; }

 private:
  const std::vector<BodyMotion>& motions(double time);
  void take_row(double time);
  void take_sums(int row, double time);

  FlowOnDisk& stored_;
  Communicator group_;
  std::vector<double> times_;
  // [time, body of this rank], in the precision of the file.
  std::array<std::variant<std::vector<float>, std::vector<double>>, body_columns.size()> values_;
  Table sums_;
  bool rearranges_ = false;
  std::vector<BodyMotion> released_;
  std::vector<BodyMotion> latest_;
  double latest_time_ = NAN;
};

}  // namespace vesmix
