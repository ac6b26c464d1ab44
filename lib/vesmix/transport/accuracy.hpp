#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "vesmix/geometry/drive.hpp"
#include "vesmix/transport/method.hpp"
#include "vesmix/transport/solute.hpp"

namespace vesmix {

/// The grid and the steps of one run.
struct Resolution {
  int radial_points = 256;       ///< as in PolarGrid
  int azimuthal_points = 1024;   ///< as in PolarGrid
  double step = 0.04;            ///< as in TransportParameters
  double advection_step = 0.01;  ///< as in TransportParameters

  /// Of the grid.
  double points() const { return 1.0 * radial_points * azimuthal_points; }
  /// Points times steps for a unit of time.
  double work() const { return points() / step; }
  /// Member by member.
  bool operator==(const Resolution&) const = default;
};

/// What is compared between runs of one field, at one time.
struct Check {
  double mix_norm = 0.0;     ///< as in Norms
  double l2 = 0.0;           ///< as in Norms
  double inner_flux = 0.0;   ///< as in WallFluxes
  double outer_flux = 0.0;   ///< as in WallFluxes
  double mean = NAN;         ///< as in Norms
  double inside_mean = NAN;  ///< over all bodies
};

/// A run of one field over the whole duration.
struct Trial {
  Resolution resolution;      ///< at which it ran
  std::vector<Check> checks;  ///< at each of the `check_times` that it reached; NaN if unknown
  bool has_broken = false;    ///< as `failure_reason` tells
};

/// One field's physics, and the accuracy asked of it. Output settings have no part in it.
struct AccuracyRequest {
  const TransportMethod* method = &spectral_method();
  Apparatus apparatus;         ///< for its geometry
  Drive::Extent extent;        ///< of the drive over the duration
  double duration = 0.0;       ///< above 0
  double finest_length = 1.0;  ///< the lesser of the mix length and the bodies' radius
  bool is_couette = false;     ///< then the advection step does not matter
  bool covers_means = false;   ///< whether the tolerance also bounds `mean` and `inside_mean`
  Solute solute = {.diffusivity = 1.0};

  double tolerance = 0.005;              ///< infinity asks for no estimate
  int max_refinement = 3;                ///< doublings after the first trial that can be accepted
  std::optional<int> radial_points;      ///< none: chosen to meet the tolerance
  std::optional<int> azimuthal_points;   ///< likewise
  std::optional<double> step;            ///< likewise
  std::optional<double> advection_step;  ///< likewise

  double initial_l2 = 0.0;  ///< on a fine grid: a trial that misses much of it is not accepted
  double size = 1.0;        ///< the largest |φ| at the release or behind a wall
  double unit = 1.0;        ///< of φ in the solver, whose squares must not underflow
  double flux_size = 0.0;   ///< a flux far below this is of no account

  /// The empty cell's run, at the `check_times`. If there is none, this field is such a run, and
  /// keeps its relative error to a quarter of the tolerance.
  std::vector<double> reference_norm;
  std::vector<double> reference_error;  ///< relative; NaN if unknown, and then like this field's

  /// Whether the grid is chosen to meet the tolerance.
  bool has_automatic_grid() const {
    return std::isfinite(tolerance) && !radial_points && !azimuthal_points;
  }

  /// Whether rows between the steps may be interpolated. That spends a little of the tolerance.
  bool allows_interpolation() const { return std::isfinite(tolerance) && !step && !extent.varies; }

  /// The error of a smaller flux is taken relative to this.
  double least_flux() const { return 0.01 * flux_size; }

  /// A norm below this is lost in rounding errors, or has decayed beyond the range of numbers.
  double rounding_at(double time) const {
    const double fading = solute.has_open_wall() ? 1.0 : std::exp(-solute.decay * time);
    return std::fmax(1e-9 * size * fading, std::fmax(1e-140 * unit, 1e-300));
  }
};

/// The error of a smaller mean is taken relative to this share of the field's L2 norm.
inline double least_mean(double l2) { return 0.1 * l2; }

/// The times at which trials are compared: dense at the start, and on whole steps later.
std::vector<double> check_times(const AccuracyRequest& request);

/// The times at which a field is sampled for its measures. They are evenly spaced, `gauge_interval`
/// apart, and closer at the start where diffusion or decay is fast. A case and its reference share
/// all but perhaps the earliest.
std::vector<double> gauge_times(const AccuracyRequest& request);
double gauge_interval(const AccuracyRequest& request);

/// The first trial's step: 3.2 in the default apparatus, and shorter by halves to fit the duration.
double coarsest_step(const AccuracyRequest& request);

/// The resolution of the `level`th trial, with the given numbers in place.
Resolution resolution_at(const AccuracyRequest& request, int level);

/// What to do after some trials.
struct Verdict {
  /// The trial to run next. If there is none, the rest is final.
  std::optional<Resolution> next;
  /// Whether that one is likely to be accepted, and so worth its output.
  bool next_is_likely = false;

  int accepted = -1;                  ///< index of the trial that is the result; it may have broken
  std::vector<double> mix_error;      ///< relative, at the check times; empty without an estimate
  double eta_error = 0.0;             ///< the largest; NaN without an estimate
  double l2_error = 0.0;              ///< the largest, relative
  double flux_error = 0.0;            ///< the largest, relative
  double mean_error = NAN;            ///< the largest, relative, if the request `covers_means`
  std::vector<std::string> warnings;  ///< each names its cure

  bool next_may_be_accepted = false;  ///< even if that is not likely
};

/// Doubles the free parts of the resolution until the distance between the last trials, scaled by
/// their observed order, meets the tolerance. The error of given numbers comes from companion runs,
/// and if it is too large, further runs find which number is to blame. It is a pure function, so a
/// restart replays it from the stored trials.
Verdict judge(const AccuracyRequest& request, std::span<const Trial> trials);

/// Whether the `open` trial that follows them would be rejected even if the rest of its checks
/// agreed exactly with those of the last one.
bool is_bound_to_miss(const AccuracyRequest& request, std::vector<Trial> trials, Trial open);

}  // namespace vesmix
