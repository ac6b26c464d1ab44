#include "vesmix/transport/dealt_batch.hpp"

#include "transport/fixtures.hpp"

namespace vesmix::test {
namespace {

using transport::DealtBatch;

/// Its one body stays where it is, and the ranks must ask for it together.
class FlowWithABody : public WaveFlow {
 public:
  explicit FlowWithABody(Communicator group) : group_(std::move(group)) {}

  std::vector<Outline> outlines(double /*time*/, double /*spacing*/) override {
    group_.barrier();
    Outline disc{1, 4.0 * pi, {}};
    for (int k = 0; k < 40; ++k) disc.points.push_back(14.0 + std::polar(2.0, pi * k / 20.0));
    return {disc};
  }

 private:
  Communicator group_;
};

void expect_as_alone(DealtBatch& dealt, TransportBatch& alone, int index, const PolarGrid& grid) {
  EXPECT_EQ(dealt.norms(index).mix_norm, alone.norms(index).mix_norm);
  EXPECT_EQ(dealt.fluxes(index).inner, alone.fluxes(index).inner);
  const std::vector<double> means = dealt.inside_means(index);
  ASSERT_EQ(means.size(), 3U);
  EXPECT_EQ(means[2], alone.inside_means(index)[2]);
  EXPECT_EQ(dealt.field(index), own_part(alone.field(index), grid));
  for (const FieldRecordMember& member : field_record_members)
    EXPECT_EQ(dealt.record(index).*member.value, alone.record(index).*member.value) << member.name;
}

TEST(DealtBatchParallel, HasTheBitsOfOneRankWithAnyNumberOfFields) {
  for (const auto& [rays, fields] : {std::pair{70, 1}, {67, 5}, {8, 3}}) {
    const PolarGrid grid = world_grid(20, rays);
    const PolarGrid whole = lone_grid(20, rays);
    FlowWithABody flow(grid.communicator());
    FlowWithABody own_flow(Communicator::self());
    const TransportParameters parameters{.step = 0.2, .advection_step = 0.1};
    DealtBatch first(grid, flow, parameters);
    TransportBatch alone(whole, own_flow, parameters);
    const std::vector<double> noise = named_field("random", whole);
    for (int k = 0; k < fields; ++k) {
      const Solute solute{0.03 * k, {0.5, 1.0}};
      EXPECT_EQ(first.add_solute(own_part(noise, grid), solute), alone.add_solute(noise, solute));
    }
    first.advance_to(0.5);
    alone.advance_to(0.5);
    DealtBatch second(grid, flow, parameters);
    for (int k = 0; k < fields; ++k) {
      expect_as_alone(first, alone, k, grid);
      second.restore(first.state(k));
    }
    for (const double time : {0.5, 2.4, 2.47}) {
      second.advance_to(time);
      alone.advance_to(time);
      if (time > 2.0) second.expect_readings(std::vector{0, fields / 2});
      for (int k = fields; k-- > 0;) expect_as_alone(second, alone, k, grid);
    }
  }
}

TEST(DealtBatchParallel, GoesOnWithoutFieldsThatFailOrAreDropped) {
  const PolarGrid grid = world_grid(16, 32);
  WaveFlow flow;
  DealtBatch batch(grid, flow, {});
  for (const double value : {1.0, HUGE_VAL, 3.0})
    batch.add_solute(std::vector<double>(grid.slab_size(), value), {0.1});
  EXPECT_TRUE(batch.record(1).failed());
  EXPECT_NEAR(batch.norms(0).mean, 1.0, 1e-12);
  batch.drop(0);
  for (const double time : {0.0, 0.3}) {
    batch.advance_to(time);
    EXPECT_TRUE(std::isnan(batch.norms(0).mean));
    EXPECT_TRUE(std::isnan(batch.norms(1).mean));
    EXPECT_NEAR(batch.norms(2).mean, 3.0, 1e-12);
  }
}

}  // namespace
}  // namespace vesmix::test
