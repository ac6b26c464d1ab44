#pragma once

#include <optional>
#include <span>
#include <vector>

#include "vesmix/geometry/polar_grid.hpp"
#include "vesmix/transport/field_state.hpp"
#include "vesmix/transport/norms.hpp"
#include "vesmix/transport/solute.hpp"

namespace vesmix {

struct TransportParameters {
  double step = 0.04;            ///< of diffusion, and between interpolations of the fields
  double advection_step = 0.01;  ///< the longest time between two velocities along a trajectory
  double release_time = 0.0;     ///< the flow's time at the batch's time 0
  bool conserve_mass = true;     ///< whether to put back the mass that interpolation loses
  std::optional<double> mix_length = std::nullopt;  ///< ℓ of the norms; none: a tenth of the gap
  /// Whether to damp the finest radial structure ahead of diffusion. Without that, a jump puts a
  /// little solute on the walls.
  bool filters_jumps = true;
  /// Whether a TransportMethod may treat the empty cell more exactly than a suspension. If it does
  /// not, a case and its reference on one grid err alike, and that largely cancels in η.
  bool may_shear_exactly = false;
};

/// Solves ∂φ/∂t + v·∇φ = DΔφ − λφ on one grid, for any number of fields that share one flow.
/// A field's values depend neither on the other fields, nor on the times at which the solver was
/// stopped and looked at.
///
/// All methods but `record` are collective. Slabs are laid out as in PolarGrid.
class SoluteSolver {
 public:
  virtual ~SoluteSolver() = default;

  /// Adds a field at time 0, and returns its index. With membranes, `initial` may hold a slab for
  /// the outside and then one for the inside of each species.
  virtual int add_solute(std::span<const double> initial, const Solute& solute) = 0;

  /// Adds a saved field, and sets the time to its last whole step. All fields must have taken the
  /// same number of steps.
  virtual int restore(const FieldState& state) = 0;

  /// Leaves a field behind: it costs no more time, and its norms are NaN from now on.
  virtual void drop(int index) = 0;

  /// Goes on to `time` since the release, which need not be a multiple of the step: the remainder
  /// is then a shorter step taken on copies, which the next call discards.
  ///
  /// A field that breaks (see `failure_reason`) is marked in its record, and the others go on. If
  /// the flow is not finite this throws NumericalError, and all stay at their last whole step.
  virtual void advance_to(double time) = 0;

  /// Tells which fields are about to be read, so that ranks can work on them side by side. It
  /// changes no result.
  virtual void expect_readings(std::span<const int> /*indices*/) {}

  /// At that time, the same on all ranks. Those of a failed field are NaN.
  virtual Norms norms(int index) = 0;
  /// Into the fluid, at that time.
  virtual WallFluxes fluxes(int index) = 0;
  /// φ at that time, on this rank's slab.
  virtual std::vector<double> field(int index) const = 0;

  /// The same on the grid that TransportMethod::picture_grid has chosen.
  virtual std::vector<double> picture(int index, const PolarGrid& /*grid*/) { return field(index); }
  /// The means of φ over all the flow's bodies, and then over those of each species up to the last
  /// that has any. NaN where there are none.
  virtual std::vector<double> inside_means(int index) = 0;

  /// At the last whole step. Restoring it and advancing to the same time gives the same bits again.
  virtual FieldState state(int index) const = 0;
  virtual const FieldRecord& record(int index) const = 0;
};

}  // namespace vesmix
