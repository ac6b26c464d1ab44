#pragma once

#include <list>
#include <optional>
#include <span>
#include <vector>

#include "vesmix/base/communicator.hpp"
#include "vesmix/store/files.hpp"
#include "vesmix/store/hdf5_reader.hpp"
#include "vesmix/store/provenance.hpp"

namespace vesmix {

/// Which frames a directory holds. Kept in a checkpoint, it is what a restart rolls back to.
struct FrameIndex {
  std::vector<double> times;
  std::vector<int> segment_starts;  ///< the first frame of each file
};

Path segment_path(const Path& directory, int first_frame);

/// Every frame has `rows` rows, of which a rank holds its Communicator::share.
struct FrameShape {
  int rows = 0;
  int row_size = 0;
};

/// Collects frames, and writes them in segments: files that are never changed. Collective.
class FrameWriter {
 public:
  static constexpr std::size_t default_segment_bytes = 32U << 20U;

  /// Goes on after the frames of `index`, and deletes any later ones.
  FrameWriter(Path directory, FrameShape shape, FrameIndex index, Provenance provenance,
              Communicator communicator, std::size_t segment_bytes = default_segment_bytes);

  void append(double time, std::span<const float> share);
  /// Writes what has been collected. All frames of the returned index are on disk.
  const FrameIndex& flush();

 private:
  Path directory_;
  FrameShape shape_;
  FrameIndex index_;
  Provenance provenance_;
  Communicator communicator_;
  std::size_t frames_per_segment_;
  std::vector<double> waiting_times_;
  std::vector<float> waiting_rows_;
};

/// Reads frames on any number of ranks, holding those that it has read last. Collective.
class FrameReader {
 public:
  FrameReader(Path directory, FrameShape shape, FrameIndex index, Communicator communicator);

  const std::vector<double>& times() const { return index_.times; }
  std::vector<float> read(int frame);

 private:
  void open_segment_of(int frame);

  Path directory_;
  FrameShape shape_;
  FrameIndex index_;
  Communicator communicator_;
  std::optional<Hdf5Reader> segment_;
  Block in_segment_;
  std::list<Hdf5Reader::Slice> held_;  ///< the last used first, by the numbers of their frames
};

}  // namespace vesmix
