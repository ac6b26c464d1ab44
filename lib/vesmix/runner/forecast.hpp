#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "vesmix/runner/task.hpp"

namespace vesmix {

/// Such as "45 s", "12 min" or "3 h 05 min".
std::string rough_duration(double seconds);

/// How much longer than estimated each kind of job has taken.
class Pace {
 public:
  /// `guess` holds until there are measurements. `saved` comes from `text`; damage is ignored.
  explicit Pace(double guess = 1.0, const std::string& saved = "");

  void add(int kind, double measured, double estimated);
  double factor(int kind) const;
  std::string text() const;

 private:
  struct Sums {
    double measured = 0.0;
    double estimated = 0.0;
  };
  double guess_;
  std::map<int, Sums> kinds_;
};

/// What is left of each job: its estimate, corrected by its own progress and by its kind's.
class Forecast {
 public:
  /// `jobs` must outlive this object.
  Forecast(const std::vector<Job>& jobs, int ranks, Pace pace);

  /// The job has come to `fraction`, `gain` of it in the last so many `seconds`.
  void advance(int job, double fraction, double gain, double seconds);
  void close(int job);

  double seconds_left(int job) const;
  /// Of the job and the longest chain of those that need it.
  double chain(int job) const;
  /// The same if the job, as far as it has not been measured, is as slow as jobs come. So are those
  /// that follow it, since a flow that is slow has slow cases.
  double worst_chain(int job) const;
  /// When all would end if no rank ever idled.
  double horizon() const;

  double fraction() const;
  double seconds_left() const;
  /// Such as "42%, 3 of 10 tasks, about 5 min left".
  std::string describe() const;
  const Pace& pace() const { return pace_; }

 private:
  struct Record {
    double fraction = 0.0;
    double measured_fraction = 0.0;
    double measured_seconds = 0.0;
    bool is_touched = false;
    bool is_closed = false;
    int successor = -1;  ///< the next job of its longest chain
  };

  void touch(int job);

  const std::vector<Job>& jobs_;
  int ranks_;
  Pace pace_;
  std::vector<Record> records_;
  std::map<int, double> untouched_work_;  ///< estimated rank seconds, by kind
  std::set<int> open_;                    ///< touched, and not closed
  double work_done_ = 0.0;
  int closed_ = 0;
};

}  // namespace vesmix
