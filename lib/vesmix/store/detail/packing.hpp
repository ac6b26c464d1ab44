#pragma once

#include <span>
#include <vector>

#include "vesmix/store/detail/hdf5_handle.hpp"

namespace vesmix::detail {

// Datasets of floats under HDF5's own filters, shuffle and deflate, so that any reader opens them.
// Their chunks are packed and unpacked here, as ISA-L is several times as fast as HDF5's zlib.

/// A chunk is a few indices along the layout's axis, and whole along the later ones. If that is
/// axis 1, the array is also cut along axis 0, into *slices* that can be unpacked one at a time.
class Chunks {
 public:
  static constexpr std::size_t best_size = 1U << 16U;  ///< in floats

  /// Packs a whole array.
  Chunks(const Layout& layout, std::span<const float> values);

  std::size_t bytes() const;
  /// Enters the chunks and filters in a dataset's creation properties.
  void describe(hid_t creation) const;
  herr_t write(hid_t dataset) const;

 private:
  Layout layout_;
  int length_;
  int thickness_;  ///< of a slice
  std::vector<std::vector<std::uint8_t>> packed_;
};

/// False if the dataset is not stored so, or is damaged. H5Dread then reads it, or tells why not.
bool read_chunks(hid_t dataset, Layout layout, float* part);

/// The slice of a layout with axis 1 that holds `index` along axis 0. Empty if it is not stored so.
Block slice_around(hid_t dataset, const Layout& layout, int index);
/// As `read_chunks`, with `part` for that slice alone.
bool read_slice(hid_t dataset, const Layout& layout, Block slice, float* part);

}  // namespace vesmix::detail
