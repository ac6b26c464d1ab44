#include "vesmix/transport/slab/halo.hpp"

#include <vector>

namespace vesmix::transport {
namespace {

/// Adjacent rays of one owner, and the columns that they have there and in the receiver's slab.
struct Piece {
  int owner;
  int receiver;
  int from;
  int to;
  int count;
};

/// The pieces that this rank sends or receives, in an order that all ranks agree on.
std::vector<Piece> halo_pieces(const PolarGrid& grid, Reach reach) {
  const int n = grid.azimuthal_points();
  const int block = grid.rays_of(0).size();
  const int width = SlabShape(grid).width;
  const int rank = grid.communicator().rank();
  std::vector<Piece> pieces;
  for (int receiver = 0; receiver < ceil_div(n, block); ++receiver) {
    const Block own = grid.rays_of(receiver);
    for (const Block columns : {Block{-reach.below, 0}, Block{own.size(), width + reach.above}}) {
      for (int column = columns.begin; column < columns.end;) {
        const int ray = ((own.begin + column) % n + n) % n;
        const int owner = ray / block;
        const int count = std::min(columns.end - column, grid.rays_of(owner).end - ray);
        if (owner == rank || receiver == rank) {
          pieces.push_back({owner, receiver, ray - owner * block, column, count});
        }
        column += count;
      }
    }
  }
  return pieces;
}

template <class T, class Visit>
void for_each_row(std::span<Slab<T>* const> slabs, Visit visit) {
  for (Slab<T>* slab : slabs) {
    for (int i = 0; i < slab->shape().rows; ++i) visit(slab->row(i));
  }
}

}  // namespace

template <class T>
void fill_halos(const PolarGrid& grid, std::span<Slab<T>* const> slabs, Reach reach) {
  int margin = std::max(reach.below, reach.above);
  for (const Slab<T>* slab : slabs) margin = std::max(margin, slab->margin());
  for (Slab<T>* slab : slabs) slab->reserve_margin(margin);

  const Communicator& group = grid.communicator();
  const std::vector<Piece> pieces = halo_pieces(grid, reach);
  std::vector<std::vector<T>> messages(pieces.size());
  std::vector<MPI_Request> requests(pieces.size(), MPI_REQUEST_NULL);

  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const Piece& piece = pieces[p];
    if (piece.owner == piece.receiver) {
      for_each_row(slabs,
                   [&](T* row) { std::copy_n(row + piece.from, piece.count, row + piece.to); });
      continue;
    }
    messages[p].resize(slabs.size() * grid.radial_points() * piece.count);
    T* next = messages[p].data();
    const int bytes = static_cast<int>(messages[p].size() * sizeof(T));
    if (piece.owner == group.rank()) {
      for_each_row(slabs, [&](T* row) { next = std::copy_n(row + piece.from, piece.count, next); });
      MPI_Isend(messages[p].data(), bytes, MPI_BYTE, piece.receiver, 0, group.handle(),
                &requests[p]);
    } else {
      MPI_Irecv(next, bytes, MPI_BYTE, piece.owner, 0, group.handle(), &requests[p]);
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);

  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const Piece& piece = pieces[p];
    if (piece.owner == group.rank()) continue;
    const T* next = messages[p].data();
    for_each_row(slabs, [&](T* row) {
      std::copy_n(next, piece.count, row + piece.to);
      next += piece.count;
    });
  }
}

template void fill_halos(const PolarGrid&, std::span<Slab<float>* const>, Reach);
template void fill_halos(const PolarGrid&, std::span<Slab<double>* const>, Reach);

void gather_slabs(const PolarGrid& grid, const Slab<float>& own, Slab<float>& whole) {
  const Communicator& group = grid.communicator();
  const std::size_t width = grid.rays_of(0).size();
  thread_local std::vector<float> all;
  all.resize(width * grid.radial_points() * group.size());
  const auto row = [&](int rank, int i) { return &all[width * (rank * grid.radial_points() + i)]; };
  for (int i = 0; i < grid.radial_points(); ++i)
    std::copy_n(own.row(i), grid.rays().size(), row(group.rank(), i));
  group.gather_shares(std::span(all), group.size());
  for (int rank = 0; rank < group.size(); ++rank) {
    const Block rays = grid.rays_of(rank);
    for (int i = 0; i < grid.radial_points(); ++i)
      std::copy_n(row(rank, i), rays.size(), whole.row(i) + rays.begin);
  }
}

}  // namespace vesmix::transport
