#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "vesmix/transport/accuracy.hpp"
#include "vesmix/transport/accuracy/estimate.hpp"

namespace vesmix {
namespace {

using transport::Errors;
using transport::largest;

constexpr int first_acceptable_level = 2;
/// In tolerances: what half a level makes up for at the fourth order of the interpolation.
constexpr double near_miss = 5.0;

enum Part { radial, azimuthal, step, advection };
constexpr std::array part_names{"radial_points", "azimuthal_points", "step", "advection_step"};

/// With one part `factor` times as fine. A step is never longer than the duration, nor the
/// advection step than half of it.
Resolution refined(Resolution r, Part part, double factor, double duration) {
  const auto scaled = [&](int count) { return static_cast<int>(std::lround(count * factor)); };
  r.step = std::min(r.step, duration);
  r.advection_step = std::min(r.advection_step, r.step / 2.0);
  if (part == radial) r.radial_points = scaled(r.radial_points - 1) + 1;
  if (part == azimuthal) r.azimuthal_points = scaled(r.azimuthal_points);
  if (part == step) r.step /= factor;
  if (part == advection) r.advection_step /= factor;
  return r;
}

/// A round number that is at least `factor` times as fine as the part is now.
std::string suggestion(const Resolution& now, Part part, double factor, double duration) {
  const Resolution wanted = refined(now, part, std::min(factor, 1e3), duration);
  if (part == radial) return std::to_string(std::min(round_up(wanted.radial_points, 16), 8192));
  if (part == azimuthal)
    return std::to_string(std::min(round_up(wanted.azimuthal_points, 64), 65536));
  const double time = part == step ? wanted.step : wanted.advection_step;
  const double decade = std::pow(10.0, std::floor(std::log10(time)));
  return fmt::format("{:g}", decade * (time >= 5.0 * decade   ? 5.0
                                       : time >= 2.0 * decade ? 2.0
                                                              : 1.0));
}

/// Goes through the procedure from its start, and stops at the first trial that is missing.
class Judge {
 public:
  Judge(const AccuracyRequest& request, std::span<const Trial> trials)
      : request_(request), trials_(trials), estimator_(request) {
    if (request.radial_points) given_.push_back(radial);
    if (request.azimuthal_points) given_.push_back(azimuthal);
    if (request.step) given_.push_back(step);
    if (request.advection_step) given_.push_back(advection);
  }

  Verdict verdict() {
    const bool estimates = std::isfinite(request_.tolerance);
    const bool is_fixed = !estimates || given_.size() == part_names.size();
    result_ = is_fixed ? find(resolution_at(request_, 0), true) : climb();
    if (result_ == nullptr) return verdict_;
    verdict_.accepted = static_cast<int>(result_ - trials_.data());
    verdict_.eta_error = verdict_.l2_error = verdict_.flux_error = NAN;
    if (!estimates || result_->has_broken) return verdict_;

    Errors errors = free_errors_;
    if (!given_.empty()) {
      if (!compare_with_companions()) return verdict_;
      errors += given_errors_;
    }
    estimator_.include_start(*result_, errors);
    verdict_.mix_error = errors.mix;
    verdict_.eta_error = largest(estimator_.eta_errors(*result_, errors, true));
    verdict_.l2_error = largest(errors.l2);
    verdict_.flux_error = largest(errors.flux);
    if (request_.covers_means) verdict_.mean_error = largest(errors.means);
    const double error = estimator_.promised_error(*result_, errors, true);
    if (error > request_.tolerance) warn_of(error);
    if (const auto time = estimator_.faded_at(*result_)) warn_of_fading(*time);
    return verdict_;
  }

 private:
  /// Null if it has not been run, and then it is the next.
  const Trial* find(const Resolution& resolution, bool is_likely = false) {
    for (const Trial& trial : trials_) {
      if (trial.resolution == resolution) return &trial;
    }
    if (!verdict_.next) {
      verdict_.next = resolution;
      verdict_.next_is_likely = is_likely;
    }
    return nullptr;
  }

  bool is_last(int level) const {
    return level >= first_acceptable_level + request_.max_refinement ||
           !request_.method->can_afford(request_, resolution_at(request_, level + 1));
  }

  const Trial* climb() {
    const double allowed = given_.empty() ? 1.0 : 0.5;
    std::vector<const Trial*> rungs;
    double excess = std::numeric_limits<double>::infinity();
    for (int level = 0;; ++level) {
      const bool is_acceptable = level >= first_acceptable_level;
      // Coarse trials overstate the next one's error far more than second order says.
      const bool is_likely = is_acceptable && (is_last(level) || excess < 12.0 * allowed);
      rungs.push_back(find(resolution_at(request_, level), is_likely));
      const Trial* trial = rungs.back();
      verdict_.next_may_be_accepted = trial == nullptr && is_acceptable;
      if (trial == nullptr) return nullptr;
      if (level == 0) continue;
      free_errors_ = is_acceptable
                         ? estimator_.extrapolate(*trial, *rungs[level - 1], *rungs[level - 2])
                         : estimator_.distance(*trial, *rungs[0], 1.0 / 3.0);
      if (given_.empty()) estimator_.include_start(*trial, free_errors_);
      excess = estimator_.excess(*trial, free_errors_);
      if (!is_acceptable) continue;
      if (excess <= allowed || is_last(level)) return trial;
      const std::optional<Resolution> half = half_level_after(level, excess);
      if (!half) continue;
      const Trial* between = find(*half, true);
      if (between == nullptr) return nullptr;
      free_errors_ = estimator_.extrapolate(*between, *trial, *rungs[level - 1], half_level_ratio);
      estimator_.include_start(*between, free_errors_);
      if (estimator_.excess(*between, free_errors_) <= allowed) return between;
    }
  }

  /// After a near miss, half a level costs 0.42 of the next whole one and is usually enough.
  std::optional<Resolution> half_level_after(int level, double excess) const {
    const bool has_next =
        std::ranges::count(trials_, resolution_at(request_, level + 1), &Trial::resolution) > 0;
    if (!given_.empty() || has_next || excess > near_miss) return std::nullopt;
    return request_.method->half_level(request_, level);
  }

  Resolution companion(const std::vector<Part>& parts, double factor) const {
    Resolution resolution = result_->resolution;
    for (const Part part : parts) resolution = refined(resolution, part, factor, request_.duration);
    if (request_.step && !request_.advection_step && parts.size() == given_.size()) {
      resolution.advection_step = result_->resolution.advection_step / factor;
    }
    return resolution;
  }

  /// Runs that are two and four times coarser in the given numbers. A run too small to have those
  /// is cheap, and is held against one twice as fine, with no more than first order assumed.
  bool compare_with_companions() {
    const Resolution coarsest = companion(given_, 0.25);
    probe_factor_ = 0.5;
    if (coarsest.radial_points >= 8 && coarsest.azimuthal_points >= 8 &&
        (!request_.step || 8.0 * *request_.step <= request_.duration)) {
      const Trial* coarser = find(companion(given_, 0.5));
      const Trial* last = find(coarsest);
      if (coarser == nullptr || last == nullptr) return false;
      given_errors_ = estimator_.extrapolate(*result_, *coarser, *last);
      if (!coarser->has_broken) return true;
    }
    probe_factor_ = 2.0;
    const Trial* finer = find(companion(given_, 2.0));
    if (finer != nullptr) given_errors_ = estimator_.distance(*result_, *finer, 2.0);
    return finer != nullptr;
  }

  double promised(const Errors& errors) const {
    return errors.mix.empty() ? 0.0 : estimator_.promised_error(*result_, errors, false);
  }

  /// Changes one given number at a time, and shares `error` out by how far each moves the result.
  std::string cure_of_given(double error) {
    std::vector<double> effects;
    double sum = 0.0;
    for (const Part part : given_) {
      const Trial* probe = result_;
      if (part != advection || !request_.is_couette) probe = find(companion({part}, probe_factor_));
      if (probe == nullptr) return "";
      sum += effects.emplace_back(std::min(promised(estimator_.distance(*result_, *probe)), 1.0));
    }
    const double allowed = request_.tolerance / 8.0;
    std::vector<std::string> settings;
    for (std::size_t k = 0; k < given_.size(); ++k) {
      const double share = std::min(error, 1.0) * effects[k] / std::max(sum, 1e-300);
      if (share <= allowed && effects[k] < largest(effects)) continue;
      const double factor = std::pow(share / allowed, 1.0 / std::max(given_errors_.order, 1.5));
      settings.push_back(fmt::format(
          "transport.{} = {}", part_names.at(given_[k]),
          suggestion(result_->resolution, given_[k], std::max(factor, 1.5), request_.duration)));
    }
    return fmt::format("set {} (or auto)", fmt::join(settings, " and "));
  }

  std::string cure_of_free(double error) const {
    const double doublings =
        std::log2(std::min(error, 1.0) / request_.tolerance) / free_errors_.order;
    const int needed =
        request_.max_refinement + std::max(1, static_cast<int>(std::ceil(doublings)));
    if (needed <= 6) return fmt::format("set transport.max_refinement = {}", needed);
    return fmt::format("no affordable grid will do so set transport.tolerance = {:.1g}",
                       2.0 * error);
  }

  void warn_of_fading(double time) {
    const Solute& solute = request_.solute;
    const bool has_decayed = solute.decay * time > (solute.has_open_wall() ? 10.0 : 250.0);
    const auto [cause, cure] =
        has_decayed ? std::pair("solute.decay has consumed the solute", " or solute.decay")
        : solute.has_open_wall() ? std::pair("the cell has drained", "")
                                 : std::pair("the mix norm is lost in rounding errors",
                                             " or give the initial condition a mean");
    verdict_.warnings.push_back(fmt::format(
        "{} by t = {:g} and eta means nothing from there on; lower transport.duration{}", cause,
        time, cure));
  }

  void warn_of(double error) {
    const double free = promised(free_errors_);
    const double given = promised(given_errors_);
    std::vector<std::string> cures;
    if (!given_.empty() && (given >= free || given > request_.tolerance / 2.0)) {
      cures.push_back(cure_of_given(std::max(error - free, given)));
    }
    if (free > request_.tolerance / 2.0) cures.push_back(cure_of_free(error));
    if (cures.empty()) {
      cures.push_back(
          fmt::format("most of it is the reference's: set transport.tolerance = {:.1g} or raise "
                      "transport.max_refinement to make that finer",
                      request_.tolerance * request_.tolerance / std::min(error, 1.0) / 2.0));
    }
    verdict_.warnings.push_back(fmt::format(
        "the estimated error {:.2g} exceeds the tolerance {:g}{}; {}{}", error, request_.tolerance,
        request_.solute.membranes.empty()
            ? ""
            : " since films or layers at the membranes are thinner than the grid",
        fmt::join(cures, "; "),
        request_.solute.diffusivity > 0.0 ? ""
                                          : "; with no diffusion a longer run needs more again"));
  }

  const AccuracyRequest& request_;
  std::span<const Trial> trials_;
  transport::Estimator estimator_;
  std::vector<Part> given_;
  const Trial* result_ = nullptr;
  Errors free_errors_;
  Errors given_errors_;
  double probe_factor_ = 0.5;
  Verdict verdict_;
};

}  // namespace

Verdict judge(const AccuracyRequest& request, std::span<const Trial> trials) {
  return Judge(request, trials).verdict();
}

bool is_bound_to_miss(const AccuracyRequest& request, std::vector<Trial> trials, Trial open) {
  if (trials.empty() || trials.back().has_broken) return false;
  const std::vector<Check>& last = trials.back().checks;
  while (open.checks.size() < last.size()) open.checks.push_back(last[open.checks.size()]);
  trials.push_back(std::move(open));
  return judge(request, trials).accepted < 0;
}

}  // namespace vesmix
