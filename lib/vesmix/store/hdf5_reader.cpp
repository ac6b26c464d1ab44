#include "vesmix/store/hdf5_reader.hpp"

#include <fmt/format.h>

#include "vesmix/base/error.hpp"
#include "vesmix/store/detail/checksum.hpp"
#include "vesmix/store/detail/hdf5_handle.hpp"
#include "vesmix/store/detail/packing.hpp"
#include "vesmix/store/held_directory.hpp"
#include "vesmix/store/provenance.hpp"
#include "vesmix/store/together.hpp"

namespace vesmix {

using detail::Handle;

// Each rank opens the file by itself: HDF5 cannot recover from a failure in a collective call.
// The methods of this struct are local, but for `read`.
struct Hdf5Reader::Implementation {
  Path path;
  Communicator communicator;
  Handle file;

  [[noreturn]] void damaged(const std::string& cause) const {
    throw DamageError(fmt::format("{} is damaged ({})", path.string(), cause));
  }

  template <class Result>
  Result checked(Result result) const {
    if (result < 0) damaged(detail::hdf5_failure());
    return result;
  }

  void open() {
    check_readable(path);
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    detail::disable_locking(access);
    file = Handle(checked(H5Fopen(system_path(path).c_str(), H5F_ACC_RDONLY, access)));
  }

  Handle dataset(const std::string& name) const {
    return Handle(checked(H5Dopen2(file, name.c_str(), H5P_DEFAULT)));
  }

  void attribute(hid_t object, const std::string& name, hid_t type, void* value) const {
    const Handle handle(checked(H5Aopen(object, name.c_str(), H5P_DEFAULT)));
    checked(H5Aread(handle, type, value));
  }

  std::string text(const std::string& name) const {
    const Handle handle(checked(H5Aopen(file, name.c_str(), H5P_DEFAULT)));
    const Handle type(checked(H5Aget_type(handle)));
    if (H5Tis_variable_str(type) != 0) damaged(name + " is not a text of fixed length");
    std::string value(H5Tget_size(type) + 1, '\0');
    checked(H5Aread(handle, type, value.data()));
    return value.substr(0, value.find('\0'));
  }

  std::vector<int> shape(hid_t data) const {
    const Handle space(checked(H5Dget_space(data)));
    std::vector<hsize_t> extents(checked(H5Sget_simple_extent_ndims(space)));
    if (extents.empty()) damaged("a dataset has no axes");
    H5Sget_simple_extent_dims(space, extents.data(), nullptr);
    return {extents.begin(), extents.end()};
  }

  std::vector<std::string> dataset_names() const {
    std::vector<std::string> links;
    const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    checked(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, collect, &links));
    std::erase_if(links, [&](const std::string& name) {
      return H5Iget_type(Handle(checked(H5Oopen(file, name.c_str(), H5P_DEFAULT)))) != H5I_DATASET;
    });
    return links;
  }

  void visit_attributes() const {
    const auto skip = [](hid_t, const char*, const H5A_info_t*, void*) -> herr_t { return 0; };
    checked(H5Aiterate2(file, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, skip, nullptr));
  }

  void read(const std::string& name, const Layout& layout, hid_t type, void* part) const {
    std::uint64_t stored_sum = 0;
    on_all_ranks(communicator, [&] {
      const Handle data = dataset(name);
      if (shape(data) != layout.shape) damaged(name + " has the wrong shape");
      attribute(data, "checksum", H5T_NATIVE_UINT64, &stored_sum);
      if (layout.local_size() == 0) return;
      const bool is_float = H5Tequal(type, H5T_NATIVE_FLOAT) > 0;
      if (is_float && detail::read_chunks(data, layout, static_cast<float*>(part))) return;
      checked(H5Dread(data, type, detail::memory_space(layout), detail::file_space(layout),
                      H5P_DEFAULT, part));
    });
    if (detail::checksum(part, H5Tget_size(type), layout, communicator) != stored_sum) {
      damaged(fmt::format("the checksum of {} is wrong", name));
    }
  }
};

Hdf5Reader::Hdf5Reader(const Path& path, const Communicator& communicator)
    : self_(new Implementation{path, communicator, Handle()}) {
  detail::start_hdf5();
  on_all_ranks(communicator, [&] { self_->open(); });
  if (const int version = integer("format_version"); version > format_version) {
    throw InputError(fmt::format("{} has format version {}, but this vesmix reads only up to {}",
                                 path.string(), version, format_version));
  }
}

Hdf5Reader::Hdf5Reader(Hdf5Reader&&) noexcept = default;
Hdf5Reader::~Hdf5Reader() = default;

bool Hdf5Reader::has_attribute(const std::string& name) const {
  return H5Aexists(self_->file, name.c_str()) > 0;
}

bool Hdf5Reader::has_dataset(const std::string& name) const {
  return H5Lexists(self_->file, name.c_str(), H5P_DEFAULT) > 0;
}

double Hdf5Reader::number_or(const std::string& name, double fallback) const {
  return has_attribute(name) ? number(name) : fallback;
}

double Hdf5Reader::number(const std::string& name) const {
  double value = 0.0;
  on_all_ranks(self_->communicator,
               [&] { self_->attribute(self_->file, name, H5T_NATIVE_DOUBLE, &value); });
  return value;
}

std::string Hdf5Reader::text(const std::string& name) const {
  std::string value;
  on_all_ranks(self_->communicator, [&] { value = self_->text(name); });
  return value;
}

std::vector<int> Hdf5Reader::shape(const std::string& name) const {
  std::vector<int> extents;
  on_all_ranks(self_->communicator, [&] { extents = self_->shape(self_->dataset(name)); });
  return extents;
}

template <class T>
std::vector<T> Hdf5Reader::read(const std::string& name, const Layout& layout) const {
  std::vector<T> part(layout.local_size());
  self_->read(name, layout, detail::native_type<T>(), part.data());
  return part;
}

template std::vector<float> Hdf5Reader::read(const std::string&, const Layout&) const;
template std::vector<double> Hdf5Reader::read(const std::string&, const Layout&) const;
template std::vector<int> Hdf5Reader::read(const std::string&, const Layout&) const;

Hdf5Reader::Slice Hdf5Reader::read_around(const std::string& name, const Layout& layout,
                                          int index) const {
  Slice slice;
  bool is_read = false;
  on_all_ranks(self_->communicator, [&] {
    const Handle data = self_->dataset(name);
    if (self_->shape(data) == layout.shape)
      slice.indices = detail::slice_around(data, layout, index);
    if (slice.indices.empty() || slice.indices.size() == layout.shape[0]) return;
    slice.part.resize(layout.local_size() / layout.shape[0] * slice.indices.size());
    is_read = detail::read_slice(data, layout, slice.indices, slice.part.data());
  });
  if (!self_->communicator.any(!is_read)) return slice;
  return {{0, layout.shape[0]}, read<float>(name, layout)};
}

std::vector<double> Hdf5Reader::read_list(const std::string& name) const {
  const int count = shape(name).front();
  const Block share = self_->communicator.share(count);
  std::vector<double> values(count);
  self_->read(name, {{count}, share}, H5T_NATIVE_DOUBLE, values.data() + share.begin);
  self_->communicator.gather_shares(std::span(values), count);
  return values;
}

void Hdf5Reader::verify() const {
  std::vector<std::string> names;
  on_all_ranks(self_->communicator, [&] {
    self_->visit_attributes();
    names = self_->dataset_names();
  });
  for (const std::string& name : names) {
    Layout layout{shape(name), {}};
    layout.owned = self_->communicator.share(layout.shape.front());
    Handle type;
    on_all_ranks(self_->communicator, [&] {
      const Handle stored(self_->checked(H5Dget_type(self_->dataset(name))));
      type = Handle(self_->checked(H5Tget_native_type(stored, H5T_DIR_ASCEND)));
    });
    std::vector<char> part(layout.local_size() * H5Tget_size(type));
    self_->read(name, layout, type, part.data());
  }
}

}  // namespace vesmix
