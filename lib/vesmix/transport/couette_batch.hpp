#pragma once

#include <optional>

#include "vesmix/geometry/velocity_field.hpp"
#include "vesmix/transport/spectral/fourier_transform.hpp"
#include "vesmix/transport/spectral/mode_diffusion.hpp"

namespace vesmix::transport {

/// The spectral method in the empty cell. There the flow only turns the phase of each Fourier mode
/// on each radius, so the fields stay in modes, advection is exact, and modes that have died away
/// cost nothing more. The steps are those of Splitting.
///
/// A state's slab holds the modes (see FourierTransform::Along). Those of a TransportBatch can be
/// restored too.
class CouetteBatch final : public SoluteSolver {
 public:
  /// Of `flow`, which must outlive the batch, only the drive counts.
  CouetteBatch(PolarGrid grid, VelocityField& flow, const TransportParameters& parameters);

  int add_solute(std::span<const double> initial, const Solute& solute) override;
  int restore(const FieldState& state) override;
  void drop(int index) override { fields_.at(index).is_dropped = true; }
  void advance_to(double time) override;
  Norms norms(int index) override { return reading(index).norms; }
  WallFluxes fluxes(int index) override { return reading(index).fluxes; }
  std::vector<double> field(int index) const override;
  std::vector<double> inside_means(int /*index*/) override { return {NAN}; }
  FieldState state(int index) const override;
  const FieldRecord& record(int index) const override { return fields_.at(index).record; }

 private:
  /// This rank's blocks that are not 0, by their first mode.
  using Spectrum = std::map<int, AlignedVector<double>>;

  /// As a StagedField.
  struct Field {
    bool is_live() const { return !is_dropped && !record.failed(); }

    FieldRecord record;
    Spectrum arrived = {};
    Spectrum departing = {};
    bool has_departing = false;
    bool is_dropped = false;
    std::optional<Reading> reading = {};  ///< at the present time
  };

  int append(const FieldRecord& record, FourierTransform::Along along);
  void take_whole_step();
  void forget_dead_modes(Field& field) const;
  void check_resolution(Field& field);
  Reading reading(int index);

  DiffusionStep interval(const Field& field, double length) const;
  void diffuse(const DiffusionStep& step, Spectrum& in, Spectrum* out, Spectrum* middle) const;
  void advect(double length, Spectrum& in, Spectrum& out) const;
  /// Leaves φ at the present time in `observed_`.
  Reading observe(Field& field) const;
  Moments local_moments(const Spectrum& spectrum) const;
  const Slab<double>& to_slab(const Spectrum& spectrum, double scale,
                              FourierTransform::Along along) const;

  PolarGrid grid_;
  Timeline& timeline_;
  TransportParameters parameters_;
  std::int64_t steps_ = 0;
  double remainder_ = 0.0;  ///< of the time, after the whole steps
  // Looking at a field does a part of its next step, and uses the work space.
  mutable std::vector<Field> fields_;
  mutable FourierTransform fourier_;
  mutable ModeDiffusion diffusion_;
  mutable Slab<double> slab_;
  mutable Spectrum observed_;
};

}  // namespace vesmix::transport
