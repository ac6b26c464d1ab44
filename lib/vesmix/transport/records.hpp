#pragma once

#include <cstdint>
#include <functional>

#include "vesmix/transport/solute_solver.hpp"
#include "vesmix/transport/spectral/gauge.hpp"

namespace vesmix::transport {

// What the solvers of the spectral method check and record alike. Functions of a slab are
// collective.

/// Throws std::invalid_argument, saying that transport needs `what`.
void require(bool condition, const char* what);
/// Returns the grid, if it and the parameters are usable.
const PolarGrid& checked(const PolarGrid& grid, const TransportParameters& parameters);

/// A time, as whole steps and what is left of it.
struct SteppedTime {
  SteppedTime(double time, double step);

  std::int64_t steps;
  double remainder;  ///< 0 within rounding of a whole step
};

/// Of a field at time 0.
FieldRecord first_record(const Slab<double>& field, const Solute& solute, const PolarGrid& grid);

/// Overshoot and tails are taken on a schedule of their own, whatever the caller looks at. It is
/// once in a time unit of the default apparatus: by then diffusion has smoothed a jump on any grid
/// that is fine enough.
bool is_check_due(std::int64_t steps, double step, const Apparatus& apparatus);
void record_resolution(const Slab<double>& field, const std::function<Tails()>& tails,
                       const PolarGrid& grid, FieldRecord& record);

}  // namespace vesmix::transport
