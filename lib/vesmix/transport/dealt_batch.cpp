#include "vesmix/transport/dealt_batch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "vesmix/transport/records.hpp"

namespace vesmix::transport {
namespace {

/// The lengths of the ranks' slabs in a whole field, and where they begin.
struct Slabs {
  explicit Slabs(const PolarGrid& grid) {
    for (int rank = 0; rank < grid.communicator().size(); ++rank) {
      sizes.push_back(grid.rays_of(rank).size() * grid.radial_points());
      starts.push_back(grid.rays_of(rank).begin * grid.radial_points());
    }
  }

  std::vector<int> sizes;
  std::vector<int> starts;
};

}  // namespace

/// With more ranks or points, one field alone would take too long or too much memory.
bool DealtBatch::suits(const PolarGrid& grid) {
  const int ranks = grid.communicator().size();
  return ranks > 1 && ranks <= 4 && 1.0 * grid.radial_points() * grid.azimuthal_points() <= 0x1p19;
}

DealtBatch::Hand::Hand(const PolarGrid& grid, VelocityField& flow,
                       const TransportParameters& parameters)
    : TransportBatch(
          {grid.apparatus(), grid.radial_points(), grid.azimuthal_points(), Communicator::self()},
          grid, flow, parameters) {}

DealtBatch::DealtBatch(PolarGrid grid, VelocityField& flow, const TransportParameters& parameters)
    : grid_(std::move(grid)), hand_(grid_, flow, parameters) {}

std::vector<double> DealtBatch::collect(std::span<const double> slab, int index) const {
  require(slab.size() == grid_.slab_size(), "a value for each point of the slab");
  const Slabs slabs(grid_);
  std::vector<double> whole(owns(index) ? grid_.radii().size() * grid_.azimuthal_points() : 0);
  MPI_Gatherv(slab.data(), static_cast<int>(slab.size()), MPI_DOUBLE, whole.data(),
              slabs.sizes.data(), slabs.starts.data(), MPI_DOUBLE, owner(index),
              grid_.communicator().handle());
  return whole;
}

std::vector<double> DealtBatch::hand_out(const std::vector<double>& whole, int index) const {
  const Slabs slabs(grid_);
  std::vector<double> slab(grid_.slab_size());
  MPI_Scatterv(whole.data(), slabs.sizes.data(), slabs.starts.data(), MPI_DOUBLE, slab.data(),
               static_cast<int>(slab.size()), MPI_DOUBLE, owner(index),
               grid_.communicator().handle());
  return slab;
}

template <class T>
void DealtBatch::share(std::vector<T>& rows) const {
  if (rows.empty()) return;
  const int ranks = grid_.communicator().size();
  const std::size_t width = rows.size() / size();
  const int most_in_hand = ceil_div(size(), ranks);
  std::vector<T> by_rank(width * most_in_hand * ranks);
  const auto place = [&](int index) {
    return &by_rank[width * (owner(index) * most_in_hand + in_hand(index))];
  };
  for (int index = 0; index < size(); ++index)
    std::copy_n(&rows[width * index], width, place(index));
  grid_.communicator().gather_shares(std::span(by_rank), ranks);
  for (int index = 0; index < size(); ++index)
    std::copy_n(place(index), width, &rows[width * index]);
}

int DealtBatch::add_solute(std::span<const double> initial, const Solute& solute) {
  const std::vector<double> whole = collect(initial, size());
  if (owns(size())) hand_.add_solute(whole, solute);
  return append();
}

int DealtBatch::restore(const FieldState& state) {
  require(size() == 0 || state.steps == hand_.steps(), "all fields of a batch at the same step");
  hand_.set_steps(state.steps);
  std::vector<double> whole = collect(state.values, size());
  if (owns(size())) hand_.restore({state.steps, state.record, std::move(whole)});
  return append();
}

int DealtBatch::append() {
  records_.emplace_back();
  share_records();
  return size() - 1;
}

void DealtBatch::share_records() {
  for (int index = 0; index < size(); ++index) {
    if (owns(index)) records_[index] = hand_.record(in_hand(index));
  }
  share(records_);
  expected_.resize(size());
  std::iota(expected_.begin(), expected_.end(), 0);
  is_read_.assign(size(), false);
}

void DealtBatch::drop(int index) {
  if (owns(index)) hand_.drop(in_hand(index));
  is_read_.at(index) = false;
}

void DealtBatch::advance_to(double time) {
  try {
    hand_.advance_to(time);
  } catch (...) {  // on all ranks, and perhaps after some steps
    share_records();
    throw;
  }
  share_records();
}

const Reading& DealtBatch::reading(int index) {
  if (!is_read_.at(index)) read(index);
  return readings_[index];
}

std::vector<double> DealtBatch::inside_means(int index) {
  if (!std::exchange(wants_inside_means_, true)) is_read_.assign(size(), false);
  if (!is_read_.at(index)) read(index);
  const auto width = std::ssize(inside_means_) / size();
  return {inside_means_.begin() + index * width, inside_means_.begin() + (index + 1) * width};
}

void DealtBatch::read(int index) {
  const std::size_t width = wants_inside_means_ ? 1 + hand_.count_species() : 0;
  readings_.resize(size());
  inside_means_.resize(width * size());
  expected_.push_back(index);
  for (const int field : expected_) {
    if (is_read_.at(field)) continue;
    is_read_[field] = true;
    if (!owns(field)) continue;
    readings_[field] = {hand_.norms(in_hand(field)), hand_.fluxes(in_hand(field))};
    const auto means = std::span(inside_means_).subspan(width * field, width);
    std::ranges::fill(means, NAN);
    if (wants_inside_means_ && !std::isnan(readings_[field].norms.mean))
      std::ranges::copy(hand_.inside_means(in_hand(field)), means.begin());
  }
  share(readings_);
  share(inside_means_);
}

std::vector<double> DealtBatch::field(int index) const {
  return hand_out(owns(index) ? hand_.field(in_hand(index)) : std::vector<double>(), index);
}

FieldState DealtBatch::state(int index) const {
  const FieldState whole = owns(index) ? hand_.state(in_hand(index)) : FieldState{};
  return {hand_.steps(), record(index), hand_out(whole.values, index)};
}

}  // namespace vesmix::transport
