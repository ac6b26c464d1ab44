#include "vesmix/store/detail/packing.hpp"

#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <cassert>
#include <memory>
#include <optional>
#include <stdexcept>

namespace vesmix::detail {
namespace {

using Bytes = std::vector<std::uint8_t>;

/// Deflate's blocks and zlib's wrapping add less than this to what cannot be packed.
std::size_t largest_packed(std::size_t bytes) { return bytes + bytes / 64 + 1024; }

/// One chunk under the shuffle filter: the first byte of every float, then the second, and so on.
class Planes {
 public:
  Planes(const Layout& layout, int thickness, int length)
      : layout_(layout),
        thickness_(thickness),
        length_(length),
        size_(layout.inner_size() * thickness * length),
        bytes_(sizeof(float) * size_) {}

  Bytes& bytes() { return bytes_; }

  // Of the chunk that begins at `first`, from and to a rank's part of a slice.
  void shuffle(Block slice, int first, const float* part) {
    if (first + length_ > layout_.owned.end || slice.size() < thickness_)
      std::ranges::fill(bytes_, 0);
    for_each_run(slice, first, [&](std::size_t in_chunk, std::size_t in_part, std::size_t count) {
      split(reinterpret_cast<const std::uint8_t*>(part + in_part), count, size_, &bytes_[in_chunk]);
    });
  }
  void unshuffle(Block slice, int first, float* part) const {
    for_each_run(slice, first, [&](std::size_t in_chunk, std::size_t in_part, std::size_t count) {
      join(&bytes_[in_chunk], count, size_, reinterpret_cast<std::uint8_t*>(part + in_part));
    });
  }

 private:
  static void split(const std::uint8_t* __restrict floats, std::size_t count, std::size_t plane,
                    std::uint8_t* __restrict planes) {
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t b = 0; b < sizeof(float); ++b) planes[b * plane + i] = floats[4 * i + b];
    }
  }
  static void join(const std::uint8_t* __restrict planes, std::size_t count, std::size_t plane,
                   std::uint8_t* __restrict floats) {
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t b = 0; b < sizeof(float); ++b) floats[4 * i + b] = planes[b * plane + i];
    }
  }

  /// The floats that follow each other both in the chunk and in the part.
  template <class Visit>
  void for_each_run(Block slice, int first, Visit visit) const {
    const Block owned = layout_.owned;
    const Block both{std::max(first, owned.begin), std::min(first + length_, owned.end)};
    const std::size_t inner = layout_.inner_size();
    for (std::size_t outer = 0; outer < static_cast<std::size_t>(slice.size()); ++outer) {
      visit((outer * length_ + both.begin - first) * inner,
            (outer * owned.size() + both.begin - owned.begin) * inner, both.size() * inner);
    }
  }

  const Layout& layout_;
  int thickness_;
  int length_;
  std::size_t size_;
  Bytes bytes_;
};

Bytes deflated(Bytes& plain) {
  Bytes packed(largest_packed(plain.size()));
  Bytes work(ISAL_DEF_LVL1_SMALL);  // makes short blocks, so each plane has a code of its own
  const auto stream = std::make_unique<isal_zstream>();
  isal_deflate_stateless_init(stream.get());
  stream->gzip_flag = IGZIP_ZLIB;
  stream->level = 1;
  stream->level_buf = work.data();
  stream->level_buf_size = work.size();
  stream->next_in = plain.data();
  stream->avail_in = plain.size();
  stream->next_out = packed.data();
  stream->avail_out = packed.size();
  stream->end_of_stream = 1;
  if (isal_deflate_stateless(stream.get()) != COMP_OK) throw std::logic_error("ISA-L has failed");
  return {packed.begin(), packed.begin() + stream->total_out};
}

bool inflate_to(Bytes& plain, Bytes& packed) {
  const auto state = std::make_unique<inflate_state>();
  isal_inflate_init(state.get());
  state->crc_flag = ISAL_ZLIB;
  state->next_in = packed.data();
  state->avail_in = packed.size();
  state->next_out = plain.data();
  state->avail_out = plain.size();
  return isal_inflate_stateless(state.get()) == ISAL_DECOMP_OK && state->avail_out == 0;
}

std::vector<hsize_t> corner(const Layout& layout, Block slice, int first) {
  std::vector<hsize_t> offsets(layout.shape.size(), 0);
  offsets[0] = slice.begin;
  offsets[layout.axis] = first;
  return offsets;
}

/// An array that is split along axis 0 is one slice.
std::vector<Block> slices_of(const Layout& layout, int thickness) {
  const auto count = static_cast<int>(layout.outer_size());
  std::vector<Block> slices;
  for (int first = 0; first < count; first += thickness)
    slices.push_back({first, std::min(first + thickness, count)});
  return slices;
}

std::size_t start_in_part(const Layout& layout, Block slice) {
  return layout.inner_size() * layout.owned.size() * slice.begin;
}

/// The extents of a dataset's chunks, if it has floats under just our filters.
std::optional<std::vector<hsize_t>> chunk_extents(hid_t dataset, std::size_t axes) {
  const Handle creation(H5Dget_create_plist(dataset));
  const auto filter = [&](unsigned index) {
    return H5Pget_filter2(creation, index, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
  };
  if (H5Pget_nfilters(creation) != 2 || filter(0) != H5Z_FILTER_SHUFFLE ||
      filter(1) != H5Z_FILTER_DEFLATE ||
      H5Tequal(Handle(H5Dget_type(dataset)), H5T_NATIVE_FLOAT) <= 0) {
    return std::nullopt;
  }
  std::vector<hsize_t> extents(axes);
  H5Pget_chunk(creation, static_cast<int>(axes), extents.data());
  return extents;
}

bool read_chunk(hid_t dataset, const std::vector<hsize_t>& offsets, Bytes& plain) {
  hsize_t stored = 0;
  if (H5Dget_chunk_storage_size(dataset, offsets.data(), &stored) < 0) return false;
  if (stored == 0 || stored > largest_packed(plain.size())) return false;
  Bytes packed(stored);
  std::uint32_t skipped_filters = 0;
#if H5_VERSION_GE(2, 0, 0)
  std::size_t room = packed.size();
  const herr_t result =
      H5Dread_chunk2(dataset, H5P_DEFAULT, offsets.data(), &skipped_filters, packed.data(), &room);
#else
  const herr_t result =
      H5Dread_chunk(dataset, H5P_DEFAULT, offsets.data(), &skipped_filters, packed.data());
#endif
  return result >= 0 && skipped_filters == 0 && inflate_to(plain, packed);
}

bool is_cut_as(const Layout& layout, const std::vector<hsize_t>& extents) {
  return layout.axis <= 1 && std::equal(extents.begin() + layout.axis + 1, extents.end(),
                                        layout.shape.begin() + layout.axis + 1);
}

}  // namespace

Chunks::Chunks(const Layout& layout, std::span<const float> values) : layout_(layout) {
  assert(values.size() == layout.total_size() && !values.empty() && layout.axis <= 1);
  const auto fitting = [](std::size_t room, std::size_t each, std::size_t most) {
    return static_cast<int>(std::clamp<std::size_t>(room / each, 1, most));
  };
  // Slices are thin, and still have several chunks for the ranks that read them.
  const std::size_t room = layout.axis == 1 ? best_size / 2 : best_size;
  const int extent = layout.shape[layout.axis];
  length_ = ceil_div(extent, ceil_div(extent, fitting(room, layout.inner_size(), extent)));
  thickness_ = fitting(room, length_ * layout.inner_size(), layout.outer_size());
  Planes planes(layout, thickness_, length_);
  for (const Block slice : slices_of(layout, thickness_)) {
    for (int first = 0; first < extent; first += length_) {
      planes.shuffle(slice, first, &values[start_in_part(layout, slice)]);
      packed_.push_back(deflated(planes.bytes()));
    }
  }
}

std::size_t Chunks::bytes() const {
  constexpr std::size_t index_entry = 128;
  std::size_t sum = 0;
  for (const Bytes& chunk : packed_) sum += chunk.size() + index_entry;
  return sum;
}

void Chunks::describe(hid_t creation) const {
  std::vector<hsize_t> extents(layout_.shape.begin(), layout_.shape.end());
  extents[0] = thickness_;
  extents[layout_.axis] = length_;
  H5Pset_chunk(creation, static_cast<int>(extents.size()), extents.data());
  H5Pset_shuffle(creation);
  H5Pset_deflate(creation, 1);
}

herr_t Chunks::write(hid_t dataset) const {
  auto chunk = packed_.begin();
  for (const Block slice : slices_of(layout_, thickness_)) {
    for (int first = 0; first < layout_.shape[layout_.axis]; first += length_, ++chunk) {
      const std::vector<hsize_t> offsets = corner(layout_, slice, first);
      if (H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, offsets.data(), chunk->size(), chunk->data()) < 0)
        return -1;
    }
  }
  return 0;
}

bool read_chunks(hid_t dataset, Layout layout, float* part) {
  const auto extents = chunk_extents(dataset, layout.shape.size());
  if (!extents) return false;
  const bool is_whole = layout.local_size() == layout.total_size();
  if (is_whole && layout.shape.size() > 1 && !is_cut_as(layout, *extents))
    layout = {layout.shape, {0, layout.shape[1]}, 1};
  if (!is_cut_as(layout, *extents)) return false;
  return std::ranges::all_of(
      slices_of(layout, static_cast<int>(extents->front())), [&](Block slice) {
        return read_slice(dataset, layout, slice, part + start_in_part(layout, slice));
      });
}

Block slice_around(hid_t dataset, const Layout& layout, int index) {
  const auto extents = chunk_extents(dataset, layout.shape.size());
  if (!extents || !is_cut_as(layout, *extents)) return {};
  const auto thickness = static_cast<int>(extents->front());
  const int first = index / thickness * thickness;
  return {first, std::min(first + thickness, layout.shape[0])};
}

bool read_slice(hid_t dataset, const Layout& layout, Block slice, float* part) {
  const auto extents = chunk_extents(dataset, layout.shape.size());
  if (!extents) return false;
  const auto length = static_cast<int>((*extents)[layout.axis]);
  Planes planes(layout, layout.axis == 1 ? static_cast<int>(extents->front()) : 1, length);
  for (int first = layout.owned.begin / length * length;
       first < layout.owned.end && !layout.owned.empty(); first += length) {
    if (!read_chunk(dataset, corner(layout, slice, first), planes.bytes())) return false;
    planes.unshuffle(slice, first, part);
  }
  return true;
}

}  // namespace vesmix::detail
