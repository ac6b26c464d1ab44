#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "vesmix/geometry/velocity_field.hpp"
#include "vesmix/transport/field_state.hpp"
#include "vesmix/transport/norms.hpp"
#include "vesmix/transport/solute_solver.hpp"

namespace vesmix {

/// D = V̄ (r₂ − r₁)/Pe, which is 0 for Pe = ∞.
inline double diffusivity_for(double peclet, double mean_speed, const Apparatus& apparatus) {
  return mean_speed * apparatus.gap() / peclet;
}

/// The SoluteSolver of the spectral method. Its fields share their departure points, and it is
/// stable at any step. The grid needs at least 8 points each way.
class TransportBatch : public SoluteSolver {
 public:
  /// `flow` must outlive the batch. It is asked only for times from the release to `time()`.
  TransportBatch(const PolarGrid& grid, VelocityField& flow, const TransportParameters& parameters);
  ~TransportBatch() override;
  TransportBatch(const TransportBatch&) = delete;
  TransportBatch& operator=(const TransportBatch&) = delete;

  /// Adds a field between closed walls at time 0, and returns its index.
  int add(std::span<const double> initial, double diffusivity);
  /// The number of fields. Not collective.
  int size() const;
  /// Since the release. Not collective.
  double time() const;
  /// Of every field.
  std::vector<Norms> norms();

  int add_solute(std::span<const double> initial, const Solute& solute) override;
  int restore(const FieldState& state) override;
  void drop(int index) override;
  void advance_to(double time) override;
  Norms norms(int index) override;
  WallFluxes fluxes(int index) override;
  std::vector<double> field(int index) const override;
  std::vector<double> inside_means(int index) override;
  /// Not collective.
  FieldState state(int index) const override;
  const FieldRecord& record(int index) const override;

 protected:
  /// For a batch whose `grid` is whole on this rank, while other ranks share the tracing on the
  /// `traced` one. They must all advance together, also those without fields.
  TransportBatch(const PolarGrid& grid, const PolarGrid& traced, VelocityField& flow,
                 const TransportParameters& parameters);
  std::int64_t steps() const;
  void set_steps(std::int64_t steps);
  /// Up to the last that has bodies. It is collective over `traced`, and must come before
  /// `inside_means` at each time.
  int count_species();

 private:
  struct Implementation;
  std::unique_ptr<Implementation> self_;
};

}  // namespace vesmix
