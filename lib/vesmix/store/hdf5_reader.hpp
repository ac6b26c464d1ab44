#pragma once

#include <memory>
#include <string>
#include <vector>

#include "vesmix/base/communicator.hpp"
#include "vesmix/store/files.hpp"
#include "vesmix/store/layout.hpp"

namespace vesmix {

/// Reads a file of Hdf5Writer's, on any number of ranks. Every call is collective, each rank reads
/// only its part, and all data are held against their checksums. A missing or damaged file is an
/// IoError on all ranks together, so the caller can go on without it.
class Hdf5Reader {
 public:
  /// Throws an InputError if the file is of a later format version.
  explicit Hdf5Reader(const Path& path, const Communicator& communicator = Communicator::self());
  Hdf5Reader(Hdf5Reader&&) noexcept;
  ~Hdf5Reader();

  // Files of earlier formats lack some.
  bool has_attribute(const std::string& name) const;
  bool has_dataset(const std::string& name) const;

  // Attributes of the file.
  double number_or(const std::string& name, double fallback) const;
  double number(const std::string& name) const;
  int integer(const std::string& name) const { return static_cast<int>(number(name)); }
  std::string text(const std::string& name) const;

  std::vector<int> shape(const std::string& name) const;
  /// The ranks' parts must make up the dataset, and `layout` must have its shape.
  template <class T>
  std::vector<T> read(const std::string& name, const Layout& layout) const;
  /// Of a dataset that is split along axis 1, some indices along axis 0.
  struct Slice {
    Block indices;
    std::vector<float> part;
  };
  /// The least that can be read and checked by itself, and holds `index`. That is all of the
  /// dataset unless it is packed, and then each chunk has a checksum of its own.
  Slice read_around(const std::string& name, const Layout& layout, int index) const;
  /// A whole list, on every rank.
  std::vector<double> read_list(const std::string& name) const;

  /// Checks every dataset and attribute.
  void verify() const;

 private:
  struct Implementation;
  std::unique_ptr<Implementation> self_;
};

}  // namespace vesmix
