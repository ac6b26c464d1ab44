#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "vesmix/transport/advection/trajectories.hpp"
#include "vesmix/transport/batch.hpp"
#include "vesmix/transport/spectral/diffusion.hpp"

namespace vesmix::transport {

/// A field at the interval of diffusion that straddles a time level. φ is half-way through it.
struct StagedField {
  explicit StagedField(const SlabShape& shape) : arrived(shape), departing(shape, row_alignment) {}

  bool is_live() const { return !is_dropped && !record.failed(); }

  FieldRecord record;
  Slab<double> arrived;    ///< after advection
  Slab<double> departing;  ///< after diffusion; it gets a halo
  bool has_departing = false;
  bool is_dropped = false;
  std::optional<Reading> reading;  ///< of φ
};

/// Strang splitting, with advection A between two half steps of diffusion:
///
///     φⁿ⁺¹ = exp(½hL) A exp(½hL) φⁿ,    L = DΔ − λ.
///
/// The halves of adjoining steps merge, so a step costs one interpolation and one diffusion.
/// All methods are collective, and take the number of whole steps that the fields have behind them.
class Splitting {
 public:
  /// The points are `traced` on the same grid, but that may be shared where `grid` is whole.
  Splitting(const PolarGrid& grid, const PolarGrid& traced, VelocityField& flow,
            const TransportParameters& parameters);

  /// One whole step of the fields that have not failed.
  void advance(std::span<StagedField> fields, std::int64_t steps);
  /// Sets the field's reading, and returns φ, which lasts until the next call.
  const Slab<double>& read(StagedField& field, std::int64_t steps);
  /// Finds the departure points for `read_later`, which then cannot throw.
  const Displacement& trace_later(std::int64_t steps, double remainder);
  /// `read` a `remainder` later, by a shorter step that leaves the field alone.
  const Slab<double>& read_later(const StagedField& field, std::int64_t steps, double remainder,
                                 std::optional<Reading>& reading);
  Tails tails(const Slab<double>& field) { return diffusion_.tails(field); }

 private:
  DiffusionStep interval(const FieldRecord& record, std::int64_t steps, double length) const;
  double flow_time(std::int64_t steps) const;
  const Displacement& on_own_grid(const Displacement& traced);
  void advect(std::span<StagedField* const> fields, const Displacement& points, double end);
  void restore_mass(StagedField& field, double mass) const;
  void keep_in_bounds(StagedField& field, double mean, double variance, double end) const;

  const PolarGrid& grid_;
  const PolarGrid& traced_;
  TransportParameters parameters_;
  Trajectories trajectories_;
  Diffusion diffusion_;
  Slab<double> observed_;
  std::optional<StagedField> copy_;
  std::optional<Displacement> gathered_;        ///< if the tracing is shared and the grid is not
  const Displacement* later_points_ = nullptr;  ///< for `later_time_`
  double later_time_ = 0.0;
};

}  // namespace vesmix::transport
