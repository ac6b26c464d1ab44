#include "vesmix/tasks/solute/row_interpolator.hpp"

#include <algorithm>
#include <cmath>

#include "vesmix/base/lagrange.hpp"
#include "vesmix/store/hdf5_reader.hpp"
#include "vesmix/store/hdf5_writer.hpp"

namespace vesmix {
namespace {

constexpr std::size_t depth = 5;
/// Of the tolerance: what even a cubic must keep to.
constexpr double error_share = 0.01;
/// Of a step.
constexpr double rounding = 1e-7;

/// In the values of a reading.
enum Column : std::size_t { l2 = 2, inner_flux = 5, outer_flux, first_inside };

}  // namespace

RowInterpolator::RowInterpolator(const AccuracyRequest& request, double step)
    : request_(&request),
      step_(step),
      // The gauge reads the field so often anyway.
      longest_stride_(std::max(std::floor(gauge_interval(request) / step + rounding), 1.0)),
      next_(request.allows_interpolation() ? 0.0 : HUGE_VAL) {}

double RowInterpolator::next_time() const {
  return next_ <= request_->duration / step_ + rounding ? next_ * step_ : HUGE_VAL;
}

void RowInterpolator::add(Values values) {
  recent_.push_back({next_, std::move(values)});
  if (recent_.size() > depth) recent_.pop_front();
  plan_next();
}

/// A fourth difference can pass through zero by chance. So the roughness is believed to fall by at
/// most half from one reading to the next, and the stride at most doubles.
void RowInterpolator::plan_next() {
  const double now = recent_.back().steps;
  interpolates_ = false;
  next_ = now + 1.0;
  if (recent_.size() < depth) return;
  roughness_ = std::max(measure_roughness(), std::isfinite(roughness_) ? roughness_ / 2.0 : 0.0);
  const double last_stride = now - recent_[depth - 2].steps;
  for (double stride = longest_stride_;;
       stride = std::fmod(stride, 2.0) == 0.0 ? stride / 2.0 : 1.0) {
    next_ = stride * (std::floor(now / stride) + 1.0);
    // The error of the cubic through the last three readings and the next.
    const double middle = (now + next_) / 2.0;
    double error = roughness_ * (next_ - middle);
    for (std::size_t k = depth - 3; k < depth; ++k) error *= middle - recent_[k].steps;
    interpolates_ = error < error_share * request_->tolerance && next_ - now <= 2.0 * last_stride &&
                    std::isfinite(next_time());
    if (interpolates_ || stride == 1.0) return;
  }
}

bool RowInterpolator::waits_for(double time) const {
  return interpolates_ && time / step_ > recent_.back().steps + rounding &&
         time / step_ < next_ - rounding;
}

RowInterpolator::Values RowInterpolator::combine(const std::vector<double>& weights,
                                                 double steps) const {
  // Between closed walls the decay is an exact factor, and it stays one.
  const Solute& solute = request_->solute;
  const double rate = solute.has_open_wall() ? 0.0 : solute.decay * step_;
  Values sum(recent_.back().values.size());
  for (std::size_t k = 0; k < depth; ++k) {
    const double weight = weights[k] * std::exp(-rate * (steps - recent_[k].steps));
    for (std::size_t c = 0; c < sum.size(); ++c) sum[c] += weight * recent_[k].values[c];
  }
  return sum;
}

double RowInterpolator::measure_roughness() const {
  const auto& [steps, now] = recent_.back();
  std::vector<double> weights(depth, 1.0);
  for (std::size_t k = 0; k < depth; ++k) {
    for (std::size_t j = 0; j < depth; ++j)
      weights[k] /= j == k ? 1.0 : recent_[k].steps - recent_[j].steps;
  }
  const Values differences = combine(weights, steps);
  double worst = 0.0;
  for (std::size_t c = 0; c < now.size(); ++c) {
    if (std::isnan(now[c]) || differences[c] == 0.0) continue;
    if (!std::isfinite(differences[c])) return HUGE_VAL;
    double least = request_->rounding_at(steps * step_);
    if (c >= inner_flux) least = c >= first_inside ? least_mean(now[l2]) : request_->least_flux();
    worst = std::max(worst, std::abs(differences[c]) / std::max(std::abs(now[c]), least));
  }
  return worst;
}

RowInterpolator::Values RowInterpolator::at(double time) const {
  const auto steps_of = [&](int k) { return recent_[k].steps; };
  std::vector<double> weights(depth);
  for (int k = 0; k < std::ssize(weights); ++k)
    weights[k] = lagrange_weight(steps_of, depth, k, time / step_);
  return combine(weights, time / step_);
}

void RowInterpolator::write(Hdf5Writer& file) const {
  file.set_number("next_reading", next_);
  file.set_number("roughness", roughness_);
  file.set_integer("interpolates", interpolates_ ? 1 : 0);
  file.set_integer("readings", static_cast<int>(recent_.size()));
  std::vector<double> all;
  for (const auto& [steps, values] : recent_) {
    all.push_back(steps);
    all.insert(all.end(), values.begin(), values.end());
  }
  file.write_list("recent_readings", "the steps and the values of each in turn", all);
}

void RowInterpolator::read(const Hdf5Reader& file, std::int64_t steps) {
  next_ = file.number_or("next_reading", std::max(next_, static_cast<double>(steps + 1)));
  if (!file.has_dataset("recent_readings")) return;
  roughness_ = file.number("roughness");
  interpolates_ = file.integer("interpolates") != 0;
  const std::vector<double> all = file.read_list("recent_readings");
  const auto width = std::ssize(all) / std::max(file.integer("readings"), 1);
  for (auto first = all.begin(); first != all.end(); first += width)
    recent_.push_back({*first, {first + 1, first + width}});
}

}  // namespace vesmix
