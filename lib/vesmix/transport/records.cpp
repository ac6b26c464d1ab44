#include "vesmix/transport/records.hpp"

#include <limits>
#include <stdexcept>

#include "vesmix/geometry/drive.hpp"
#include "vesmix/transport/bounds.hpp"
#include "vesmix/transport/slab/arithmetic.hpp"

namespace vesmix::transport {
namespace {

/// A time this close to a whole step, in steps, is that step.
constexpr double step_rounding = 1e-6;

/// The least and the greatest value on all ranks.
std::pair<double, double> range_of(const Slab<double>& field, const Communicator& group) {
  double low = std::numeric_limits<double>::max();
  double high = -low;
  for (int i = 0; i < field.shape().rows; ++i) {
    for (const double value : std::span(field.row(i), field.shape().rays)) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  return {group.min(low), group.max(high)};
}

}  // namespace

void require(bool condition, const char* what) {
  if (!condition) throw std::invalid_argument(std::string("transport needs ") + what);
}

const PolarGrid& checked(const PolarGrid& grid, const TransportParameters& parameters) {
  require(grid.radial_points() >= 8 && grid.azimuthal_points() >= 8, "8 grid points each way");
  require(parameters.step > 0.0 && parameters.advection_step > 0.0, "positive steps");
  require(parameters.mix_length.value_or(1.0) > 0.0, "a positive mix length");
  return grid;
}

SteppedTime::SteppedTime(double time, double step)
    : steps(static_cast<std::int64_t>(std::floor(time / step + step_rounding))),
      remainder(time - static_cast<double>(steps) * step) {
  if (remainder <= step_rounding * step) remainder = 0.0;
}

FieldRecord first_record(const Slab<double>& field, const Solute& solute, const PolarGrid& grid) {
  const Communicator& group = grid.communicator();
  FieldRecord record = record_of(solute);
  record.initial_mean = group.sum(moments(field, grid.weights()).mean);
  std::tie(record.initial_min, record.initial_max) = range_of(field, group);
  record.initial_variance = group.sum(moments(field, grid.weights(), record.initial_mean).square);
  if (!std::isfinite(record.initial_variance)) record.failed_at = 0.0;
  return record;
}

bool is_check_due(std::int64_t steps, double step, const Apparatus& apparatus) {
  const double interval = Drive{}.extent(apparatus, 0.0, 1.0).stirring_time();
  return steps % static_cast<int>(std::clamp(std::round(interval / step), 10.0, 500.0)) == 0;
}

void record_resolution(const Slab<double>& field, const std::function<Tails()>& tails,
                       const PolarGrid& grid, FieldRecord& record) {
  const Bounds bounds(record);
  if (bounds.high - bounds.low <= 1e-9 * bounds.size()) return;
  const auto raise = [](double& worst, double value) { worst = std::max(worst, value); };
  const Moments local = moments(field, grid.weights(), bounds.low);
  raise(record.overshoot,
        grid.communicator().max(bounds.overshoot(bounds.low + local.low, bounds.low + local.high)));
  if (record.initial_max - record.initial_min <= 1e-9 * record.size()) return;
  const auto [radial, azimuthal] = tails();
  raise(record.radial_tail, radial / record.initial_variance);
  raise(record.azimuthal_tail, azimuthal / record.initial_variance);
}

}  // namespace vesmix::transport
