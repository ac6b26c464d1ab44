#include "vesmix/store/frame_store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <set>

#include "vesmix/store/hdf5_writer.hpp"
#include "vesmix/store/held_directory.hpp"
#include "vesmix/store/together.hpp"

namespace vesmix {
namespace {

constexpr std::size_t most_held_bytes = FrameWriter::default_segment_bytes / 2;

Layout segment_layout(int frames, FrameShape shape, const Communicator& communicator) {
  return {{frames, shape.rows, shape.row_size}, communicator.share(shape.rows), 1};
}

void remove_segments_beyond(const Path& directory, const FrameIndex& index) {
  std::set<Path> kept;
  for (const int start : index.segment_starts) kept.insert(segment_path(directory, start));
  for (const std::string& name : list_folder(directory)) {
    if (name.starts_with("frames-") && !kept.contains(directory / name))
      remove_path(directory / name);
  }
}

}  // namespace

Path segment_path(const Path& directory, int first_frame) {
  return directory / fmt::format("frames-{:08}.h5", first_frame);
}

FrameWriter::FrameWriter(Path directory, FrameShape shape, FrameIndex index, Provenance provenance,
                         Communicator communicator, std::size_t segment_bytes)
    : directory_(std::move(directory)),
      shape_(shape),
      index_(std::move(index)),
      provenance_(std::move(provenance)),
      communicator_(std::move(communicator)) {
  const std::size_t frame_bytes = sizeof(double) + sizeof(float) * shape.rows * shape.row_size;
  frames_per_segment_ = std::max<std::size_t>(1, segment_bytes / frame_bytes);
  on_first_rank(communicator_, [&] { remove_segments_beyond(directory_, index_); });
}

void FrameWriter::append(double time, std::span<const float> share) {
  waiting_rows_.reserve(frames_per_segment_ * share.size());
  waiting_times_.push_back(time);
  waiting_rows_.insert(waiting_rows_.end(), share.begin(), share.end());
  if (waiting_times_.size() == frames_per_segment_) flush();
}

const FrameIndex& FrameWriter::flush() {
  if (waiting_times_.empty()) return index_;
  const int first_frame = static_cast<int>(index_.times.size());
  Hdf5Writer file(segment_path(directory_, first_frame), "frames", provenance_, communicator_);
  file.write_list("t", "flow time of each frame", waiting_times_);
  file.write_packed("rows", "[frame, vesicle, number]: membrane, velocity and force of a step",
                    segment_layout(static_cast<int>(waiting_times_.size()), shape_, communicator_),
                    waiting_rows_);
  file.commit();
  index_.segment_starts.push_back(first_frame);
  index_.times.insert(index_.times.end(), waiting_times_.begin(), waiting_times_.end());
  waiting_times_.clear();
  waiting_rows_.clear();
  return index_;
}

FrameReader::FrameReader(Path directory, FrameShape shape, FrameIndex index,
                         Communicator communicator)
    : directory_(std::move(directory)),
      shape_(shape),
      index_(std::move(index)),
      communicator_(std::move(communicator)) {}

void FrameReader::open_segment_of(int frame) {
  if (segment_ && in_segment_.contains(frame)) return;
  segment_.reset();
  const std::vector<int>& starts = index_.segment_starts;
  const auto next = std::upper_bound(starts.begin(), starts.end(), frame);
  in_segment_ = {*(next - 1), next == starts.end() ? static_cast<int>(index_.times.size()) : *next};
  const Path path = segment_path(directory_, in_segment_.begin);
  on_first_rank(communicator_, [&] {
    if (is_present(path)) return;
    check_hold(path);
    throw IoError(fmt::format(
        "{} is missing, so the flow's frames have been deleted; to compute them again, delete "
        "{}.h5 too and run the sweep again",
        path.string(), directory_.string()));
  });
  segment_.emplace(path, communicator_);
}

std::vector<float> FrameReader::read(int frame) {
  assert(0 <= frame && frame < std::ssize(index_.times));
  const auto found =
      std::ranges::find_if(held_, [&](const auto& slice) { return slice.indices.contains(frame); });
  if (found != held_.end()) {
    held_.splice(held_.begin(), held_, found);
  } else {
    // All ranks must forget alike, so this counts whole frames.
    const auto bytes = [&] {
      std::size_t frames = 0;
      for (const Hdf5Reader::Slice& slice : held_) frames += slice.indices.size();
      return frames * shape_.rows * shape_.row_size * sizeof(float);
    };
    while (held_.size() > 1 && bytes() > most_held_bytes) held_.pop_back();
    open_segment_of(frame);
    const int first = in_segment_.begin;
    Hdf5Reader::Slice& slice = held_.emplace_front(segment_.value().read_around(
        "rows", segment_layout(in_segment_.size(), shape_, communicator_), frame - first));
    slice.indices = {first + slice.indices.begin, first + slice.indices.end};
  }
  const auto& [frames, rows] = held_.front();
  const auto size = std::ssize(rows) / frames.size();
  const auto start = rows.begin() + (frame - frames.begin) * size;
  return {start, start + size};
}

}  // namespace vesmix
