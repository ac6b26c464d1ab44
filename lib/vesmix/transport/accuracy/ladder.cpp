#include <algorithm>
#include <cmath>

#include "vesmix/transport/accuracy.hpp"

namespace vesmix {

std::optional<Resolution> TransportMethod::half_level(const AccuracyRequest& /*request*/,
                                                      int /*level*/) const {
  return std::nullopt;
}

double coarsest_step(const AccuracyRequest& request) {
  const double rate = std::max(request.extent.shear_rate, 4.0 * request.extent.change_rate);
  if (rate * request.duration < 1e-6) return request.duration / 2.0;
  double step = 3.2 * request.extent.stirring_strain / rate;
  while (step > 0.51 * request.duration) step /= 2.0;
  return step;
}

Resolution resolution_at(const AccuracyRequest& request, int level) {
  const Resolution chosen =
      std::isfinite(request.tolerance) ? request.method->resolution(request, level) : Resolution{};
  return {request.radial_points.value_or(chosen.radial_points),
          request.azimuthal_points.value_or(chosen.azimuthal_points),
          request.step.value_or(chosen.step),
          request.advection_step.value_or(chosen.advection_step)};
}

/// It is a whole number of the steps of any trial that can be accepted, unless those are too few.
double gauge_interval(const AccuracyRequest& request) {
  constexpr double fewest = 48.0;
  constexpr double most = 20000.0;
  AccuracyRequest of_reference = request;
  of_reference.method = &spectral_method();
  const double step = resolution_at(of_reference, 2).step;
  const double wanted =
      std::clamp(coarsest_step(request) / 4.0, request.duration / most, request.duration / fewest);
  double interval = step * std::max(1.0, std::floor(wanted / step + 1e-6));
  while (interval * fewest > request.duration * (1.0 + 1e-6)) interval /= 2.0;
  return interval;
}

std::vector<double> gauge_times(const AccuracyRequest& request) {
  const double interval = gauge_interval(request);
  const double rate = std::max(1e3 * request.solute.diffusivity / square(request.apparatus.gap()),
                               20.0 * request.solute.decay);
  const auto halvings = static_cast<int>(std::clamp(std::log2(interval * rate) + 1.0, 1.0, 40.0));
  std::vector<double> times{0.0};
  for (int k = -halvings; k <= 0; ++k) {
    times.push_back(std::ldexp(interval, k));
    times.push_back(std::ldexp(1.5 * interval, k));
  }
  for (double k = 2.0; k * interval < request.duration * (1.0 - 1e-9); ++k)
    times.push_back(k * interval);
  times.push_back(request.duration);
  return times;
}

std::vector<double> check_times(const AccuracyRequest& request) {
  if (!std::isfinite(request.tolerance)) return {};
  constexpr double most_checks = 150.0;
  const double duration = request.duration;
  const double unit =
      request.step ? std::min(4.0 * *request.step, duration) : coarsest_step(request);
  const double widest = unit * std::ceil(duration / unit / most_checks);
  std::vector<double> times{0.0};
  for (const double share : {1.0 / 64, 1.0 / 16, 0.125, 0.25, 0.5, 0.75})
    times.push_back(share * unit);
  for (double units = 1.0; units * unit < duration * (1.0 - 1e-9);) {
    times.push_back(units * unit);
    if (units == 1.0 && 1.5 * unit < duration * (1.0 - 1e-9)) times.push_back(1.5 * unit);
    units += std::min(std::ceil(units / 4.0), std::round(widest / unit));
  }
  times.push_back(duration);
  return times;
}

}  // namespace vesmix
