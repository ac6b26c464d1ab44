#include "vesmix/suspension/speed_gauge.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace vesmix {
namespace {

PolarGrid gauge_grid(const Roster& roster) {
  const FlowParameters& parameters = roster.parameters();
  const Apparatus& apparatus = parameters.apparatus;
  double radius = parameters.kinds().front().radius();
  if (!parameters.species_of.empty()) {  // weighted by area, as the perturbation is
    double area = 0.0;
    double moment = 0.0;
    for (int body = 0; body < roster.count(); ++body) {
      area += parameters.kind_of(body).area;
      moment += parameters.kind_of(body).area * parameters.kind_of(body).radius();
    }
    radius = moment / area;
  }
  const auto points_along = [&](double length, int multiple) {
    return round_up(2 * multiple + static_cast<int>(3.5 * length / radius), multiple);
  };
  const AnyGeometry cell = apparatus.geometry();
  return {apparatus, points_along(apparatus.gap(), 4),
          points_along(2.0 * pi * cell->metric(cell->middle()), 32), roster.communicator()};
}

/// A ratio to a quantity that nearly cancels in the empty cell would say nothing of the bodies.
double ratio(double value, double of_empty_cell, double scale) {
  return std::abs(of_empty_cell) > least_share_for_ratio * scale ? value / of_empty_cell : NAN;
}

}  // namespace

SpeedGauge::SpeedGauge(const Roster& roster)
    : drive_(roster.parameters().drive),
      grid_(gauge_grid(roster)),
      field_(roster, summation_tolerance(roster.parameters())),
      radial_(grid_.slab_size()),
      azimuthal_(grid_.slab_size()) {}

void SpeedGauge::measure(const History& history, FlowSample& sample) {
  StokesField& field = field_.at(history, sample.time);
  field.on_grid(grid_, radial_, azimuthal_);

  // |v|² = |v₀|² + 2 v₀·v′ + |v′|², and the first term has a closed form.
  const Apparatus apparatus = drive_.at(grid_.apparatus(), sample.time);
  std::array<double, 2> means{};  // of v₀·v′ and |v′|²
  const std::size_t radii = grid_.radii().size();
  std::vector<double> along(radii);  // sums and maxima over the rays
  std::vector<double> norms(radii);
  std::vector<double> peaks(radii);
  for (std::size_t first = 0; first < radial_.size(); first += radii) {
    for (std::size_t i = 0; i < radii; ++i) {
      const double norm =
          square<double>(radial_[first + i]) + square<double>(azimuthal_[first + i]);
      along[i] += azimuthal_[first + i];
      norms[i] += norm;
      peaks[i] = std::max(peaks[i], norm);
    }
  }
  for (std::size_t i = 0; i < radii; ++i) {
    means[0] += grid_.weights()[i] * apparatus.couette_speed(grid_.radii()[i]) * along[i];
    means[1] += grid_.weights()[i] * norms[i];
  }
  grid_.communicator().sum_in_place(means);
  sample.rms_speed = std::sqrt(square(apparatus.couette_rms_speed()) + 2.0 * means[0] + means[1]);
  sample.perturbation_rms = std::sqrt(means[1]);
  sample.perturbation_max = std::sqrt(grid_.communicator().max(std::ranges::max(peaks)));
  sample.torque = field.torque();
  sample.flow_rate = apparatus.couette_flow_rate() + field_.added_flow_rate();
  sample.relative_viscosity =
      ratio(sample.torque, apparatus.couette_torque(), apparatus.torque_scale());
  sample.relative_flow_rate =
      ratio(sample.flow_rate, apparatus.couette_flow_rate(), apparatus.flow_rate_scale());
}

}  // namespace vesmix
