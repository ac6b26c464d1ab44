#include <gtest/gtest.h>

#include <fstream>
#include <functional>
#include <numeric>

#include "store/scratch_directory.hpp"
#include "vesmix/base/error.hpp"
#include "vesmix/base/random.hpp"
#include "vesmix/store/checkpoints.hpp"
#include "vesmix/store/frame_store.hpp"
#include "vesmix/store/table.hpp"
#include "vesmix/store/together.hpp"

namespace vesmix {
namespace {

const Provenance provenance{"1.2", "abc", "[sweep]\nseed = 1 ; é\n"};

std::vector<double> counting(int first, int count) {
  std::vector<double> values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

void save_counter(const Checkpoints& checkpoints, int counter) {
  checkpoints.save("test", provenance, [&](Hdf5Writer& file) {
    file.set_integer("counter", counter);
    file.write_list("state/values", "numbers", counting(counter, 500));
  });
}

int load_counter(const Checkpoints& checkpoints, Checkpoints::Loaded& loaded) {
  int counter = -1;
  loaded = checkpoints.load([&](const Hdf5Reader& file) {
    counter = file.integer("counter");
    EXPECT_EQ(file.read_list("state/values"), counting(counter, 500));
  });
  return counter;
}

TEST(Hdf5Parallel, ReadsBackOnAnotherSplit) {
  const Communicator world = MpiSession::world();
  const ScratchDirectory directory;
  const Block rows = fftw_block(2, world.rank(), world.size());  // the third rank has none
  Table table{{{"t", "time"}, {"y", "height"}}};
  table.append({0.5, 2.0});
  {
    Hdf5Writer file(directory / "a.h5", "test", provenance, world);
    file.set_number("speed", 0.1);
    file.set_text("empty", "");
    file.set_text("long", std::string(200'000, 'x'));  // beyond the 64 kB of an object header
    file.write<double>("group/field", "a field", {{2, 5}, rows},
                       counting(5 * rows.begin, 5 * rows.size()));
    file.write_list("none", "an empty list", {});
    table.write(file, "series");
    EXPECT_FALSE(is_present(directory / "a.h5"));
    file.commit();
  }
  const Hdf5Reader alone(directory / "a.h5");
  EXPECT_EQ(alone.read<double>("group/field", {{2, 5}, {0, 2}}), counting(0, 10));
  EXPECT_EQ(alone.text("config"), provenance.config);
  EXPECT_EQ(alone.text("empty"), "");
  EXPECT_EQ(alone.text("long"), std::string(200'000, 'x'));
  EXPECT_EQ(alone.number("speed"), 0.1);
  EXPECT_EQ(alone.integer("format_version"), 2);
  EXPECT_THROW(alone.read<double>("group/field", {{5, 2}, {0, 5}}), IoError);

  const Hdf5Reader together(directory / "a.h5", world);
  EXPECT_TRUE(together.read_list("none").empty());
  Table copy{{{"y", ""}}};
  copy.read(together, "series");
  EXPECT_EQ(copy["y"], table["y"]);
}

/// Whole numbers, and some that are not finite.
std::vector<float> bulk(const Layout& layout) {
  std::vector<float> values;
  const std::size_t inner = layout.inner_size();
  for (std::size_t outer = 0; outer < layout.outer_size(); ++outer) {
    const std::size_t row = outer * layout.shape[layout.axis];
    for (std::size_t i = (row + layout.owned.begin) * inner; i < (row + layout.owned.end) * inner;
         ++i) {
      values.push_back(i % 1000 == 0 ? HUGE_VALF : static_cast<float>(i * i % 1009));
    }
  }
  return values;
}

void write_bulk(const Path& path, const Layout& layout, const Communicator& group) {
  Hdf5Writer file(path, "test", provenance, group);
  file.write_packed("bulk", "numbers", layout, bulk(layout));
  file.commit();
}

TEST(Hdf5Parallel, ReadsPackedDataOnAnySplit) {
  const Communicator world = MpiSession::world();
  const ScratchDirectory directory;
  const std::vector<int> shape{37, 101, 53};  // no chunk divides it
  for (const int axis : {0, 1}) {
    on_first_rank(world, [&] {
      write_bulk(directory / "alone.h5", {shape, {0, shape[axis]}, axis}, Communicator::self());
      EXPECT_LT(std::filesystem::file_size(directory / "alone.h5"), 2U * 37 * 101 * 53);
    });
    write_bulk(directory / "together.h5", {shape, world.share(shape[axis]), axis}, world);
    // Across the chunks it is HDF5 that unpacks them.
    for (const int split : {0, 1, 2}) {
      const Layout layout{shape, world.share(shape[split]), split};
      for (const char* name : {"alone.h5", "together.h5"}) {
        EXPECT_EQ(Hdf5Reader(directory / name, world).read<float>("bulk", layout), bulk(layout));
      }
    }
  }
}

/// Reads the slice about each index along axis 0, and returns the thickest.
int check_slices(const Path& path, const Layout& layout, const Communicator& group) {
  const std::vector<float> all = bulk(layout);
  const std::ptrdiff_t size = std::ssize(all) / layout.shape[0];
  const Hdf5Reader file(path, group);
  int thickest = 0;
  for (int index = 0; index < layout.shape[0]; ++index) {
    const auto [indices, part] = file.read_around("bulk", layout, index);
    EXPECT_TRUE(indices.contains(index));
    EXPECT_TRUE(std::ranges::equal(
        part, std::span(all).subspan(indices.begin * size, indices.size() * size)));
    thickest = std::max(thickest, indices.size());
  }
  return thickest;
}

TEST(Hdf5Parallel, ReadsPackedDataInSlices) {
  const Communicator world = MpiSession::world();
  const ScratchDirectory directory;
  // With several chunks in a slice, and with fewer rows than ranks.
  for (const std::vector<int>& shape : {std::vector{5, 151, 399}, {11, 2, 3001}}) {
    on_first_rank(world, [&] {
      write_bulk(directory / "a.h5", {shape, {0, shape[1]}, 1}, Communicator::self());
    });
    EXPECT_LT(check_slices(directory / "a.h5", {shape, world.share(shape[1]), 1}, world),
              shape[0] / 2 + 1);
  }
}

/// Flips one bit of a file at a time, and counts how often `check` is refused.
int refusals(const Path& file, int trials, std::uint64_t seed, const std::function<void()>& check) {
  const std::string sound = read_text(file);
  Random random(seed);
  int refused = 0;
  for (int trial = 0; trial < trials; ++trial) {
    std::string bytes = sound;
    const std::size_t place = random.bits() % bytes.size();
    bytes[place] = static_cast<char>(bytes[place] ^ (1 << (random.bits() % 8)));
    std::ofstream(file, std::ios::binary) << bytes;
    try {
      check();
    } catch (const IoError&) {
      ++refused;
    }
  }
  return refused;
}

TEST(Hdf5, ASliceWithAFlippedBitIsRightOrRefused) {
  const ScratchDirectory directory;
  const Layout layout{{3, 100, 300}, {0, 100}, 1};
  write_bulk(directory / "a.h5", layout, Communicator::self());
  const auto check = [&] { check_slices(directory / "a.h5", layout, Communicator::self()); };
  EXPECT_GT(refusals(directory / "a.h5", 100, 2, check), 30);
}

TEST(Hdf5, PackedDataWithAFlippedBitIsRightOrRefused) {
  const ScratchDirectory directory;
  const Layout layout{{300, 300}, {0, 300}};
  write_bulk(directory / "a.h5", layout, Communicator::self());
  const auto check = [&] {
    EXPECT_EQ(Hdf5Reader(directory / "a.h5").read<float>("bulk", layout), bulk(layout));
  };
  EXPECT_GT(refusals(directory / "a.h5", 300, 1, check), 100);
}

TEST(Hdf5Parallel, AllRanksLearnOfAFailure) {
  const Communicator world = MpiSession::world();
  const ScratchDirectory directory;
  on_first_rank(world, [&] { replace_text(directory / "file", "not HDF5"); });
  EXPECT_THROW(Hdf5Writer(directory / "file/a.h5", "test", provenance, world), IoError);
  EXPECT_THROW(Hdf5Reader(directory / "file", world), IoError);
  EXPECT_THROW(Hdf5Reader(directory / "missing", world), IoError);
  const auto fail_on_last = [&] {
    if (world.rank() == world.size() - 1) throw IoError("the last rank");
  };
  EXPECT_THROW(on_all_ranks(world, fail_on_last), IoError);
}

TEST(CheckpointsParallel, FallBackWhenTheNewestIsCutShort) {
  const Communicator world = MpiSession::world();
  const ScratchDirectory directory;
  const Checkpoints checkpoints(directory.path(), world);
  Checkpoints::Loaded loaded;
  EXPECT_EQ(load_counter(checkpoints, loaded), -1);
  for (const int counter : {1, 2, 3}) save_counter(checkpoints, counter);
  EXPECT_EQ(load_counter(checkpoints, loaded), 3);
  EXPECT_TRUE(loaded.damage.empty());

  const auto cut = [&] {
    on_first_rank(world, [&] { std::filesystem::resize_file(directory / "checkpoint.h5", 3000); });
  };
  cut();
  EXPECT_EQ(load_counter(checkpoints, loaded), 2);
  ASSERT_EQ(loaded.damage.size(), 1U);
  EXPECT_NE(loaded.damage[0].find("checkpoint.h5 is damaged"), std::string::npos);

  checkpoints.discard_damaged(loaded);
  save_counter(checkpoints, 4);
  cut();
  EXPECT_EQ(load_counter(checkpoints, loaded), 2);
}

TEST(Checkpoints, NoticeAFlippedBitAnywhere) {
  const ScratchDirectory directory;
  const Checkpoints checkpoints(directory.path(), Communicator::self());
  save_counter(checkpoints, 1);
  save_counter(checkpoints, 2);
  const std::string sound = read_text(directory / "checkpoint.h5");
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::string bytes = sound;
    const std::size_t place = random.bits() % bytes.size();
    bytes[place] = static_cast<char>(bytes[place] ^ (1 << (random.bits() % 8)));
    std::ofstream(directory / "checkpoint.h5", std::ios::binary) << bytes;
    Checkpoints::Loaded loaded;
    EXPECT_EQ(load_counter(checkpoints, loaded), 1) << "byte " << place;
  }
}

TEST(FrameStoreParallel, RollsBackAndReadsOnAnotherSplit) {
  const Communicator world = MpiSession::world();
  const ScratchDirectory directory;
  constexpr FrameShape shape{2, 3};
  constexpr std::size_t three_frames = 100;
  const auto frame = [&](int number, Block rows) {
    const std::vector<double> values = counting(100 * number + 3 * rows.begin, 3 * rows.size());
    return std::vector<float>(values.begin(), values.end());
  };

  FrameWriter first(directory.path(), shape, {}, provenance, world, three_frames);
  for (int i = 0; i < 4; ++i) first.append(i, frame(i, world.share(2)));
  const FrameIndex checkpoint = first.flush();
  for (int i = 4; i < 20; ++i) first.append(i, frame(-i, world.share(2)));

  FrameWriter second(directory.path(), shape, checkpoint, provenance, world, three_frames);
  for (int i = 4; i < 9; ++i) second.append(i, frame(i, world.share(2)));
  const FrameIndex index = second.flush();
  EXPECT_EQ(index.segment_starts, (std::vector<int>{0, 3, 4, 7}));
  EXPECT_FALSE(is_present(directory / "frames-00000010.h5"));

  FrameReader alone(directory.path(), shape, index, Communicator::self());
  FrameReader together(directory.path(), shape, index, world);
  EXPECT_EQ(alone.times(), counting(0, 9));
  for (const int i : {0, 3, 2, 4, 8, 7, 1, 6, 5}) {
    EXPECT_EQ(alone.read(i), frame(i, {0, 2}));
    EXPECT_EQ(together.read(i), frame(i, world.share(2)));
  }
}

}  // namespace
}  // namespace vesmix
