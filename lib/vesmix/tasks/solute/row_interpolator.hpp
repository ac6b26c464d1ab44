#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "vesmix/transport/accuracy.hpp"

namespace vesmix {

class Hdf5Reader;
class Hdf5Writer;

/// Dense output for the series of one trial. To read a field costs as much as a step, and between
/// two steps it costs three. So the field is read at whole steps, as seldom as the last five
/// readings are smooth enough for, and the rows in between are interpolated by a quartic. Where
/// even successive steps are too rough, each row is left to the solver. The readings do not depend
/// on the times of the rows, so no row depends on the others.
class RowInterpolator {
 public:
  /// The columns of `field_series` after t, and then the means inside the bodies.
  using Values = std::vector<double>;

  /// `request` must outlive this object. Unless it `allows_interpolation`, all rows are left to the
  /// solver.
  RowInterpolator(const AccuracyRequest& request, double step);

  /// The whole step at which it next wants a reading; infinity if never again.
  double next_time() const;
  /// Of `next_time`.
  void add(Values values);

  /// Whether a row after the last reading has to wait for the next one.
  bool waits_for(double time) const;
  /// Of a row that has waited, once that reading has been added.
  Values at(double time) const;

  void write(Hdf5Writer& file) const;
  /// If the checkpoint has no readings, they begin after its `steps`.
  void read(const Hdf5Reader& file, std::int64_t steps);

 private:
  struct Reading {
    double steps;
    Values values;
  };

  /// Σ weights[k] recent_[k], each with the solute's decay up to `steps`.
  Values combine(const std::vector<double>& weights, double steps) const;
  /// The largest fourth divided difference of any column, relative to its size.
  double measure_roughness() const;
  void plan_next();

  const AccuracyRequest* request_;
  double step_;
  double longest_stride_;       ///< in steps, as are the times below
  std::deque<Reading> recent_;  ///< the newest last
  double roughness_ = 0.0;
  double next_;
  bool interpolates_ = false;  ///< up to `next_`
};

}  // namespace vesmix
