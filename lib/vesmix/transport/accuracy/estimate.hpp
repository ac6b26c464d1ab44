#pragma once

#include <vector>

#include "vesmix/transport/accuracy.hpp"

namespace vesmix::transport {

/// Relative errors of a trial, at each check time. NaN where nothing is known.
struct Errors {
  std::vector<double> mix;
  std::vector<double> l2;
  std::vector<double> flux;  ///< the worse wall's, or that of the late `wall_conductance`
  std::vector<double> means =
      {};              ///< the worse of `mean` and `inside_mean`, over its largest value
  double order = 2.0;  ///< at which `mix` was seen to fall

  Errors& operator+=(const Errors& other);
};

/// The largest that is known, or 0.
double largest(const std::vector<double>& values);

/// Measures the trials of one request against each other.
class Estimator {
 public:
  /// `request` must outlive this object.
  explicit Estimator(const AccuracyRequest& request);

  /// `factor` times the distance. It is infinite where `other` has broken.
  Errors distance(const Trial& trial, const Trial& other, double factor = 1.0) const;
  /// Richardson's estimate from runs that are r = `ratio` and 2r times coarser: the distance to the
  /// first, over rᵖ − 1 with the observed order p, which is at most the scheme's 2.
  Errors extrapolate(const Trial& trial, const Trial& coarser, const Trial& coarsest,
                     double ratio = 2.0) const;

  /// At the release η is exactly 1, so there the error of a case is known, but for its reference's.
  /// That of a jump does not fall evenly as the grid is refined, and extrapolation can miss it.
  void include_start(const Trial& trial, Errors& errors) const;

  /// In η, with the reference's part if `with_reference`.
  std::vector<double> eta_errors(const Trial& trial, const Errors& errors,
                                 bool with_reference) const;
  /// The largest of the errors that the tolerance bounds: in η, in the mix norm relative to its
  /// largest value, and in the fluxes. With an open wall, η counts only in proportion to the norm.
  double promised_error(const Trial& trial, const Errors& errors, bool with_reference) const;
  /// The errors over what this field may spend of the tolerance: at most 1 if it is good enough.
  double excess(const Trial& trial, const Errors& errors) const;

  /// The first check time at which the norm is lost in rounding errors, if there is one.
  std::optional<double> faded_at(const Trial& trial) const;

 private:
  double floor(std::size_t check) const { return request_.rounding_at(times_[check]); }
  double weight(const Trial& trial, std::size_t check, double peak) const;
  void add_means(const Trial& trial, const Trial& other, double factor, Errors& errors) const;
  void add_conductance(const Trial& trial, const Trial& other, double factor, Errors& errors) const;

  const AccuracyRequest& request_;
  std::vector<double> times_;
};

}  // namespace vesmix::transport
