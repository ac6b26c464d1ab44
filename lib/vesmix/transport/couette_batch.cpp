#include "vesmix/transport/couette_batch.hpp"

#include <algorithm>
#include <cmath>

#include "vesmix/geometry/timeline.hpp"
#include "vesmix/transport/records.hpp"

namespace vesmix::transport {
namespace {

using Along = FourierTransform::Along;

/// Marks a state whose slab holds modes.
constexpr const char* holds_modes = "holds_modes";

/// Of the longest waves. It is below the rounding of a snapshot, and enters the norms squared.
constexpr double dead_share = 1e-7;
constexpr int steps_between_prunings = 4;

/// Gives `to` the blocks that `from` has, with any values.
template <class Spectrum>
void match_blocks(const Spectrum& from, Spectrum& to) {
  std::erase_if(to, [&](const auto& block) { return !from.contains(block.first); });
  for (const auto& [mode, values] : from) to[mode].resize(values.size());
}

/// The largest modulus in a block, without mode 0.
double largest_wave(int first_mode, const AlignedVector<double>& values) {
  double most = 0.0;
  for (std::size_t k = 0; k < values.size(); k += 2) {
    if (first_mode > 0 || k % block_width > 0)
      most = std::max(most, square(values[k]) + square(values[k + 1]));
  }
  return std::sqrt(most);
}

}  // namespace

CouetteBatch::CouetteBatch(PolarGrid grid, VelocityField& flow,
                           const TransportParameters& parameters)
    : grid_(std::move(grid)),
      timeline_(flow.drive_timeline()),
      parameters_(parameters),
      fourier_(checked(grid_, parameters)),
      diffusion_(grid_, parameters),
      slab_(SlabShape(grid_)) {}

int CouetteBatch::add_solute(std::span<const double> initial, const Solute& solute) {
  require(steps_ == 0 && remainder_ == 0.0, "a batch at time 0 to add an initial field to");
  require(initial.size() == grid_.slab_size(), "a value for each point of the slab");
  slab_.import_rays(initial.data());
  return append(first_record(slab_, solute, grid_), Along::values);
}

int CouetteBatch::restore(const FieldState& state) {
  require(fields_.empty() || state.steps == steps_, "all fields of a batch at the same step");
  require(state.values.size() == grid_.slab_size(), "a value for each point of the slab");
  steps_ = state.steps;
  slab_.import_rays(state.values.data());
  return append(state.record, state.lists.contains(holds_modes) ? Along::modes : Along::values);
}

/// From `slab_`.
int CouetteBatch::append(const FieldRecord& record, Along along) {
  Field& field = fields_.emplace_back(Field{record});
  fourier_.forward(slab_, along);
  for (int mode = fourier_.modes().begin; mode < fourier_.modes().end; mode += block_modes) {
    if (fourier_.clear_if_negligible(mode, along == Along::modes ? 0.0 : record.size())) continue;
    AlignedVector<double>& values = field.arrived[mode];
    for (int i = 0; i < grid_.radial_points(); ++i) {
      const double* row = fourier_.block(mode).row(i);
      values.insert(values.end(), row, row + block_width);
    }
  }
  return static_cast<int>(fields_.size()) - 1;
}

FieldState CouetteBatch::state(int index) const {
  FieldState state{
      steps_, record(index), std::vector<double>(grid_.slab_size()), {{holds_modes, {1.0}}}};
  to_slab(fields_[index].arrived, 1.0, Along::modes).export_rays(state.values.data());
  return state;
}

void CouetteBatch::advance_to(double time) {
  const SteppedTime wanted(time, parameters_.step);
  require(wanted.steps >= steps_, "times that do not go back a step");
  while (steps_ < wanted.steps) take_whole_step();
  remainder_ = wanted.remainder;
  for (Field& field : fields_) field.reading.reset();
}

void CouetteBatch::take_whole_step() {
  const double step = parameters_.step;
  const bool is_checked = is_check_due(steps_ + 1, step, grid_.apparatus());
  for (Field& field : fields_) {
    if (!field.is_live()) continue;
    if (!std::exchange(field.has_departing, false)) {
      diffuse(interval(field, steps_ == 0 ? step / 2.0 : step), field.arrived, &field.departing,
              nullptr);
    }
    advect(step, field.departing, field.arrived);
    if (steps_ % steps_between_prunings == 0) forget_dead_modes(field);
    if (is_checked) check_resolution(field);
  }
  ++steps_;
}

/// Shorter waves die sooner than longer ones, so one that is negligible now stays so.
void CouetteBatch::forget_dead_modes(Field& field) const {
  const auto first = field.arrived.find(0);
  const double longest =
      grid_.communicator().max(first == field.arrived.end() ? 0.0 : largest_wave(0, first->second));
  const double rounding = 1e-15 * interval(field, 0.0).size * grid_.azimuthal_points();
  std::erase_if(field.arrived, [&](const auto& block) {
    return block.first > 0 &&
           largest_wave(block.first, block.second) <= std::max(dead_share * longest, rounding);
  });
}

void CouetteBatch::check_resolution(Field& field) {
  const auto tails = [&] {
    for (auto& [mode, values] : field.arrived) diffusion_.gauge().add_tails(mode, {values.data()});
    return diffusion_.gauge().finish_tails();
  };
  record_resolution(to_slab(field.arrived, 1.0 / grid_.azimuthal_points(), Along::values), tails,
                    grid_, field.record);
}

Reading CouetteBatch::reading(int index) {
  Field& field = fields_.at(index);
  if (!field.is_live()) return Reading::unknown();
  if (!field.reading) field.reading = observe(field);
  return *field.reading;
}

std::vector<double> CouetteBatch::field(int index) const {
  observe(fields_.at(index));
  std::vector<double> values(grid_.slab_size());
  to_slab(observed_, 1.0, Along::values).export_rays(values.data());
  return values;
}

Reading CouetteBatch::observe(Field& field) const {
  const double behind = steps_ == 0 ? 0.0 : parameters_.step;
  if (remainder_ == 0.0) {
    diffuse(interval(field, behind), field.arrived, &field.departing, &observed_);
    field.has_departing = steps_ > 0;
  } else {
    diffuse(interval(field, (behind + remainder_) / 2.0), field.arrived, &observed_, nullptr);
    advect(remainder_, observed_, observed_);
    diffuse(interval(field, remainder_), observed_, nullptr, &observed_);
  }
  return diffusion_.gauge().finish(local_moments(observed_));
}

DiffusionStep CouetteBatch::interval(const Field& field, double length) const {
  return DiffusionStep::after(steps_, parameters_.step, field.record, grid_, length);
}

void CouetteBatch::diffuse(const DiffusionStep& step, Spectrum& in, Spectrum* out,
                           Spectrum* middle) const {
  for (Spectrum* result : {out, middle}) {
    if (result != nullptr) match_blocks(in, *result);
  }
  const auto block = [](Spectrum* of, int mode) {
    return ModeBlock{of != nullptr ? of->at(mode).data() : nullptr};
  };
  diffusion_.begin(step);
  for (auto& [mode, values] : in)
    diffusion_.advance(mode, {values.data()}, block(out, mode), block(middle, mode));
}

/// From the last whole step on. Mode k turns by −k times the angle that its radius has gone, and
/// gets the scale of FourierTransform::forward.
void CouetteBatch::advect(double length, Spectrum& in, Spectrum& out) const {
  const double start = parameters_.release_time + static_cast<double>(steps_) * parameters_.step;
  const Apparatus mean = timeline_.mean(grid_.apparatus(), {start, start + length});
  const int rays = grid_.azimuthal_points();
  const std::size_t rows = grid_.radii().size();
  std::vector<Complex> within(rows * block_modes);  // the turns of the modes 0 to 7
  std::vector<Complex> between(rows);               // that of mode 8
  for (std::size_t i = 0; i < rows; ++i) {
    const Complex turn = std::polar(1.0, -length * mean.couette_angular_speed(grid_.radii()[i]));
    between[i] = 1.0;
    for (int k = 0; k < block_modes; ++k, between[i] *= turn)
      within[i * block_modes + k] = between[i];
  }

  match_blocks(in, out);
  std::vector<Complex> first(rows, rays);  // the factor of mode `reached`
  int reached = 0;
  for (auto& [mode, values] : in) {
    for (; reached < mode; reached += block_modes) {
      for (std::size_t i = 0; i < rows; ++i) first[i] *= between[i];
    }
    const ModeBlock to{out[mode].data()};
    for (std::size_t k = 0; k < within.size(); ++k) {
      const Complex value =
          Complex(values[2 * k], values[2 * k + 1]) * (first[k / block_modes] * within[k]);
      to.data[2 * k] = value.real();
      to.data[2 * k + 1] = value.imag();
    }
    if (rays % 2 != 0 || rays / 2 >= mode + block_modes) continue;
    // The sine of the highest mode vanishes on every ray.
    for (int i = 0; i < grid_.radial_points(); ++i) to.row(i)[rays - 2 * mode + 1] = 0.0;
  }
}

/// Where the waves are too small to change the sign of a circle's mean, ⟨|φ|⟩ needs no values.
Moments CouetteBatch::local_moments(const Spectrum& spectrum) const {
  const std::size_t rows = grid_.radii().size();
  const int rays = grid_.azimuthal_points();
  std::vector<double> excess(rows + 1);  // of the waves over the mean, and then ⟨|φ|⟩
  Moments sums;
  for (const auto& [mode, values] : spectrum) {
    for (std::size_t i = 0; i < rows; ++i) {
      const double* row = &values[i * block_width];
      const double weight = rays * grid_.weights()[i];
      double sizes = 0.0;
      double squares = 0.0;
      for (int c = mode == 0 ? 2 : 0; c < block_width; c += 2) {
        const double norm = square(row[c]) + square(row[c + 1]);
        sizes += std::abs(row[c]) + std::abs(row[c + 1]);
        squares += 2 * mode + c == rays ? norm : 2.0 * norm;  // modes ±k
      }
      const double mean = mode == 0 ? row[0] : 0.0;
      excess[i] += 2.0 * sizes - std::abs(mean);
      sums.mean += weight * mean;
      sums.absolute += weight * std::abs(mean);
      sums.square += weight * (squares + square(mean));
    }
  }
  excess.back() = sums.absolute;
  grid_.communicator().sum_in_place(excess);
  if (*std::max_element(excess.begin(), excess.end() - 1) <= 1e-12 * excess.back()) return sums;
  return moments(to_slab(spectrum, 1.0, Along::values), grid_.weights());
}

const Slab<double>& CouetteBatch::to_slab(const Spectrum& spectrum, double scale,
                                          Along along) const {
  fourier_.clear();
  for (const auto& [mode, values] : spectrum) {
    const ModeBlock block = fourier_.block(mode);
    for (std::size_t i = 0; i < grid_.radii().size(); ++i) {
      std::transform(&values[i * block_width], &values[i * block_width] + block_width,
                     block.row(static_cast<int>(i)), [=](double value) { return scale * value; });
    }
  }
  fourier_.backward(slab_, along);
  return slab_;
}

}  // namespace vesmix::transport
