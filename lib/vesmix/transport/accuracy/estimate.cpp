#include "vesmix/transport/accuracy/estimate.hpp"
#include "vesmix/transport/exchange.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace vesmix::transport {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::array measures{&Errors::mix, &Errors::l2, &Errors::flux, &Errors::means};
/// A flux through a wall that the initial field does not suit starts at infinity, like 1/√t. So
/// does that through a membrane.
constexpr std::size_t first_flux_check = 2;

double mean_size(const Trial& trial, double Check::*flux, const std::vector<double>& times) {
  double integral = 0.0;
  for (std::size_t k = first_flux_check; k < trial.checks.size(); ++k) {
    const double value = std::abs(trial.checks[k].*flux);
    if (!std::isnan(value)) integral += value * (times[k] - times[k - 1]);
  }
  return integral / times.back();
}

double peak_norm(const Trial& trial) {
  double peak = 0.0;
  for (const Check& check : trial.checks) peak = std::fmax(peak, check.mix_norm);
  return peak;
}

double relative(double difference, double size) {
  return difference == 0.0 ? 0.0 : std::abs(difference) / size;
}

/// Of three trials, each finer than the last by 2 and then by `ratio`: the distance between the
/// first two over that between the last two, if the error is of that order.
double fall_at(double order, double ratio) {
  return (std::exp2(order) - 1.0) / (1.0 - std::pow(ratio, -order));
}

/// By bisection, from log₂ 1.5 to the scheme's 2.
double observed_order(double fall, double ratio) {
  double low = std::log2(1.5);
  double high = 2.0;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2.0;
    (fall_at(middle, ratio) > fall ? high : low) = middle;
  }
  return high;
}

}  // namespace

Errors& Errors::operator+=(const Errors& other) {
  for (const auto measure : measures) {
    std::vector<double>& own = this->*measure;
    own.resize((other.*measure).size());
    for (std::size_t k = 0; k < own.size(); ++k) own[k] += (other.*measure)[k];
  }
  order = std::min(order, other.order);
  return *this;
}

double largest(const std::vector<double>& values) {
  double most = 0.0;
  for (const double value : values) most = std::fmax(most, value);
  return most;
}

Estimator::Estimator(const AccuracyRequest& request)
    : request_(request), times_(check_times(request)) {}

/// The Sherwood number takes it from the last third of the time for which it is above rounding.
void Estimator::add_conductance(const Trial& trial, const Trial& other, double factor,
                                Errors& errors) const {
  const auto conductance = [&](const Check& check) {
    return wall_conductance(request_.solute, check.mean, {check.inner_flux, check.outer_flux},
                            request_.size);
  };
  double end = 0.0;
  for (std::size_t k = std::min(trial.checks.size(), other.checks.size());
       k-- > first_flux_check;) {
    const double own = conductance(trial.checks[k]);
    const double difference = own - conductance(other.checks[k]);
    if (std::isnan(difference)) continue;
    end = std::max(end, times_[k]);
    if (times_[k] < 2.0 / 3.0 * end) return;
    const double size = std::max(std::abs(own), 0.1 / request_.apparatus.gap());
    errors.flux[k] = std::max(errors.flux[k], factor * relative(difference, size));
  }
}

/// A mean that stays near zero is held to the size of the field instead.
void Estimator::add_means(const Trial& trial, const Trial& other, double factor,
                          Errors& errors) const {
  if (!request_.covers_means) return;
  const std::size_t shared = std::min(trial.checks.size(), other.checks.size());
  errors.means.assign(shared, 0.0);
  errors.means.resize(times_.size(), infinity);
  for (const auto mean : {&Check::mean, &Check::inside_mean}) {
    double size = 0.0;
    for (const Check& check : trial.checks)
      size = std::fmax(size, std::fmax(std::abs(check.*mean), least_mean(check.l2)));
    for (std::size_t k = first_flux_check; k < shared; ++k) {
      const double difference = trial.checks[k].*mean - other.checks[k].*mean;
      errors.means[k] = std::fmax(errors.means[k], factor * relative(difference, size));
    }
  }
}

void Estimator::include_start(const Trial& trial, Errors& errors) const {
  if (request_.reference_norm.empty() || trial.checks.empty() || errors.mix.empty()) return;
  const double norm = trial.checks.front().mix_norm;
  if (norm < floor(0)) return;
  const double seen = std::abs(1.0 - norm / request_.reference_norm.front());
  errors.mix.front() = std::fmax(errors.mix.front(), seen - request_.reference_error.front());
}

Errors Estimator::distance(const Trial& trial, const Trial& other, double factor) const {
  const std::vector<double> unknown(times_.size(), infinity);
  Errors errors{unknown, unknown, unknown};
  const double least_flux = request_.least_flux();
  const double inner = std::max(mean_size(trial, &Check::inner_flux, times_), least_flux);
  const double outer = std::max(mean_size(trial, &Check::outer_flux, times_), least_flux);
  for (std::size_t k = 0; k < std::min(trial.checks.size(), other.checks.size()); ++k) {
    const Check& a = trial.checks[k];
    const Check& b = other.checks[k];
    const bool has_faded = std::max(a.mix_norm, b.mix_norm) < floor(k);
    const double scale = has_faded ? 0.0 : factor;
    errors.mix[k] = scale * relative(a.mix_norm - b.mix_norm, std::max(a.mix_norm, floor(k)));
    errors.l2[k] = scale * relative(a.l2 - b.l2, std::max(a.l2, floor(k)));
    errors.flux[k] = k < first_flux_check
                         ? 0.0
                         : factor * std::max(relative(a.inner_flux - b.inner_flux,
                                                      std::max(std::abs(a.inner_flux), inner)),
                                             relative(a.outer_flux - b.outer_flux,
                                                      std::max(std::abs(a.outer_flux), outer)));
  }
  add_conductance(trial, other, factor, errors);
  add_means(trial, other, factor, errors);
  return errors;
}

Errors Estimator::extrapolate(const Trial& trial, const Trial& coarser, const Trial& coarsest,
                              double ratio) const {
  Errors errors = distance(trial, coarser);
  const Errors before = distance(coarser, coarsest);
  for (const auto measure : measures) {
    std::vector<double>& late = errors.*measure;
    const std::vector<double>& early = before.*measure;
    double late_size = 0.0;
    double early_size = 0.0;
    for (std::size_t k = 0; k < late.size(); ++k) {
      if (!std::isfinite(early[k] + late[k])) continue;
      late_size = std::max(late_size, late[k]);
      early_size = std::max(early_size, early[k]);
    }
    const double order = late_size > 0.0 ? observed_order(early_size / late_size, ratio) : 2.0;
    if (measure == &Errors::mix) errors.order = order;
    for (std::size_t k = 0; k < late.size(); ++k) {
      // Two runs can agree by chance, so a fall faster than at fifth order is not believed.
      if (std::isfinite(early[k])) late[k] = std::max(late[k], early[k] / fall_at(5.0, ratio));
      late[k] /= std::pow(ratio, order) - 1.0;
    }
  }
  return errors;
}

std::vector<double> Estimator::eta_errors(const Trial& trial, const Errors& errors,
                                          bool with_reference) const {
  if (request_.reference_norm.empty()) return {};
  std::vector<double> all(errors.mix.size(), infinity);
  for (std::size_t k = 0; k < trial.checks.size(); ++k) {
    const double norm = trial.checks[k].mix_norm;
    const double known = request_.reference_error[k];
    const double inherited = !with_reference ? 0.0 : std::isnan(known) ? errors.mix[k] : known;
    all[k] =
        norm < floor(k) ? 0.0 : request_.reference_norm[k] / norm * (errors.mix[k] + inherited);
  }
  return all;
}

/// Between open walls η does not measure mixing, so a cell that is nearly empty is not refined for
/// it.
double Estimator::weight(const Trial& trial, std::size_t check, double peak) const {
  return request_.solute.has_open_wall() && peak > 0.0 ? trial.checks[check].mix_norm / peak : 1.0;
}

double Estimator::promised_error(const Trial& trial, const Errors& errors,
                                 bool with_reference) const {
  if (trial.has_broken) return infinity;
  const double peak = peak_norm(trial);
  double worst = 0.0;
  for (std::size_t k = 0; k < trial.checks.size(); ++k) {
    worst = std::fmax(worst, errors.mix[k] * trial.checks[k].mix_norm);
  }
  std::vector<double> eta = eta_errors(trial, errors, with_reference);
  for (std::size_t k = 0; k < std::min(eta.size(), trial.checks.size()); ++k)
    eta[k] *= weight(trial, k, peak);
  const double missed = std::abs(trial.checks.front().l2 - request_.initial_l2);
  return std::max(
      {relative(worst, peak), largest(errors.flux), largest(errors.means), largest(eta),
       missed > 0.3 * request_.initial_l2 ? std::min(missed / request_.initial_l2, 1.0) : 0.0});
}

double Estimator::excess(const Trial& trial, const Errors& errors) const {
  constexpr double reference_share = 0.25;
  const double own = promised_error(trial, errors, false);
  if (request_.reference_norm.empty()) {
    const double peak = peak_norm(trial);
    double worst = 0.0;
    for (std::size_t k = 0; k < trial.checks.size(); ++k)
      worst = std::fmax(worst, errors.mix[k] * weight(trial, k, peak));
    return std::max(own, worst / reference_share) / request_.tolerance;
  }
  // Refining this field cannot make up for a reference that takes all of the tolerance.
  return std::min(promised_error(trial, errors, true), own / reference_share) / request_.tolerance;
}

std::optional<double> Estimator::faded_at(const Trial& trial) const {
  for (std::size_t k = 0; k < trial.checks.size(); ++k) {
    if (trial.checks[k].mix_norm < floor(k) && trial.checks[0].mix_norm > floor(0))
      return times_[k];
  }
  return std::nullopt;
}

}  // namespace vesmix::transport
