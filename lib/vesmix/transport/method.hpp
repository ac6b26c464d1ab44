#pragma once

#include <memory>
#include <optional>

#include "vesmix/geometry/velocity_field.hpp"
#include "vesmix/transport/solute_solver.hpp"

namespace vesmix {

struct AccuracyRequest;
struct Resolution;

inline constexpr double half_level_ratio = 1.5;

/// A way to carry solutes. Trials, error estimates, checkpoints and plans know no more of it.
class TransportMethod {
 public:
  virtual ~TransportMethod() = default;

  /// `flow` must outlive the solver.
  virtual std::unique_ptr<SoluteSolver> make_solver(
      const PolarGrid& grid, VelocityField& flow, const TransportParameters& parameters) const = 0;

  /// Its ladder: the grid and the steps of each level, which is twice as fine as the one before.
  virtual Resolution resolution(const AccuracyRequest& request, int level) const = 0;

  /// What is `half_level_ratio` times as fine as that, if it is worth a trial of its own.
  virtual std::optional<Resolution> half_level(const AccuracyRequest& request, int level) const;

  /// Whether the cost of a resolution is within the bound that the request sets.
  virtual bool can_afford(const AccuracyRequest& request, const Resolution& resolution) const = 0;
  /// The level at which a field will probably end, whatever its bound. It may be a half level.
  virtual double expected_level(const AccuracyRequest& request, bool starts_in_bodies) const = 0;

  /// Where a solver on its `own` grid gives a picture that is `wanted` on another. The caller takes
  /// it from there as a smooth field.
  virtual const PolarGrid& picture_grid(const PolarGrid& own, const PolarGrid& wanted) const = 0;

  /// For each point of the grid.
  struct Cost {
    double step_seconds;    ///< of one field and step in a suspension, without its velocities
    double field_doubles;   ///< that each field holds
    double shared_doubles;  ///< that a solver holds beside them
  };
  virtual Cost cost() const = 0;
};

/// Semi-Lagrangian advection and Fourier–Chebyshev diffusion, for a solute that passes membranes
/// freely. Its solver is TransportBatch.
const TransportMethod& spectral_method();

}  // namespace vesmix
