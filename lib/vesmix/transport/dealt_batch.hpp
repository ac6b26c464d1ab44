#pragma once

#include <optional>

#include "vesmix/transport/batch.hpp"
#include "vesmix/transport/spectral/gauge.hpp"

namespace vesmix::transport {

/// The spectral method on a few ranks. They share the velocities and the tracing by rays, as in a
/// TransportBatch, but each field is dealt whole to one of them, so that a step needs no
/// transposes.
class DealtBatch final : public SoluteSolver {
 public:
  /// It does not depend on the number of fields, so that no field's bits depend on its company.
  static bool suits(const PolarGrid& grid);

  /// `flow` must outlive the batch.
  DealtBatch(PolarGrid grid, VelocityField& flow, const TransportParameters& parameters);

  int add_solute(std::span<const double> initial, const Solute& solute) override;
  int restore(const FieldState& state) override;
  void drop(int index) override;
  void advance_to(double time) override;
  void expect_readings(std::span<const int> indices) override {
    expected_.assign(indices.begin(), indices.end());
  }
  Norms norms(int index) override { return reading(index).norms; }
  WallFluxes fluxes(int index) override { return reading(index).fluxes; }
  std::vector<double> field(int index) const override;
  std::vector<double> inside_means(int index) override;
  FieldState state(int index) const override;
  const FieldRecord& record(int index) const override { return records_.at(index); }

 private:
  /// This rank's fields.
  struct Hand : TransportBatch {
    Hand(const PolarGrid& grid, VelocityField& flow, const TransportParameters& parameters);
    using TransportBatch::count_species;
    using TransportBatch::set_steps;
    using TransportBatch::steps;
  };

  int size() const { return static_cast<int>(records_.size()); }
  int owner(int index) const { return index % grid_.communicator().size(); }
  bool owns(int index) const { return owner(index) == grid_.communicator().rank(); }
  int in_hand(int index) const { return index / grid_.communicator().size(); }

  /// A field, from the ranks' slabs to its owner, and back.
  std::vector<double> collect(std::span<const double> slab, int index) const;
  std::vector<double> hand_out(const std::vector<double>& whole, int index) const;
  /// `rows` has as many values for each field, of which each rank has filled those of its own.
  template <class T>
  void share(std::vector<T>& rows) const;

  int append();
  void share_records();
  const Reading& reading(int index);
  /// That field and those that are expected, at once, so that no rank waits.
  void read(int index);

  PolarGrid grid_;
  Hand hand_;
  std::vector<FieldRecord> records_;
  std::vector<int> expected_;  ///< all fields, unless the caller has told which
  // At the present time, for each field.
  std::vector<bool> is_read_;
  std::vector<Reading> readings_;
  std::vector<double> inside_means_;
  bool wants_inside_means_ = false;
};

}  // namespace vesmix::transport
