#pragma once

#include "vesmix/tasks/solute/field_output.hpp"
#include "vesmix/tasks/solute/ladder.hpp"

namespace vesmix {

/// A case or a reference on its way. It decides which trial to run next, and takes what a Pass
/// reads off the solver. Collective.
class Field {
 public:
  /// Resumes from the checkpoint, if there is one. All four must outlive this object.
  Field(const Sweep& sweep, const Item& own, Surroundings& surroundings,
        const TaskContext& context);

  const Item& item() const { return item_; }
  const AccuracyRequest& request() const { return request_; }

  /// Opens the trial that is due, unless one is open. False if none is left, or it has failed.
  bool open_trial();

  // Of the open trial.
  const Resolution& resolution() const { return ladder_.open.value().trial.resolution; }
  const FieldState& state() const { return ladder_.open.value().state; }
  void keep_state(FieldState state) { ladder_.open.value().state = std::move(state); }
  bool has_output() const { return ladder_.open && output_ && !output_->is_whole; }

  /// Has a trial that has not begun write for the user, if there is any chance that it is accepted.
  void hope_for_acceptance();

  /// When it next has to be looked at; infinity if never again.
  double next_time() const;
  /// Takes all that is due by `time` from the solver's field `slot`. False if that is not finite.
  bool take_output(double time, SoluteSolver& solver, int slot);
  /// A record that has failed marks the trial as broken.
  void close_trial(const FieldRecord& record);

  void fail(const std::string& reason) { failure_ = reason; }

  /// Of its work, as far as that can be foreseen. Not collective.
  double fraction() const;
  double expected_work() const { return expected_work_; }

  void save_checkpoint();

  /// Writes the result or the failure, and tells which. It may be Interrupted.
  Outcome finish();

 private:
  /// A case in a flow without bodies is its own reference, and is copied from that.
  bool is_copy() const;
  void complete_request(bool is_new);
  void begin_output(const Resolution& resolution, int trial, int stored_snapshots);
  std::vector<double> inside_means(double time, SoluteSolver& solver, int slot) const;
  double next_row_time() const;
  /// Those that are due by `time`, at which the solver has these `values`.
  void take_rows(double time, const RowInterpolator::Values& values);
  void write_progress(Hdf5Writer& file) const;
  void read_progress(const Hdf5Reader& file);
  std::vector<std::string> write_result(Hdf5Writer& file) const;

  const Sweep& sweep_;
  const Item& item_;
  Surroundings& surroundings_;
  const Communicator& group_;
  ItemFiles files_;
  AccuracyRequest request_;
  std::vector<double> check_times_;
  std::vector<double> gauge_times_;
  double expected_work_;
  Ladder ladder_;
  Verdict verdict_;
  std::optional<FieldOutput> output_;
  Ladder::Open last_broken_;  ///< which the file of a failure shows
  std::string failure_;
  bool has_changed_ = false;  ///< since its checkpoint
};

}  // namespace vesmix
