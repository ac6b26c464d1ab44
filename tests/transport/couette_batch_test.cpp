#include "vesmix/transport/couette_batch.hpp"

#include "transport/fixtures.hpp"

namespace vesmix::test {
namespace {

using transport::CouetteBatch;

std::vector<double> measures(SoluteSolver& solver, int index) {
  const Norms n = solver.norms(index);
  const WallFluxes flux = solver.fluxes(index);
  return {n.mean, n.l1, n.l2, n.mix_norm, n.fluctuation_norm, flux.inner, flux.outer};
}

void expect_alike(SoluteSolver& a, int in_a, SoluteSolver& b, int in_b, double tolerance) {
  EXPECT_LE(largest_difference(a.field(in_a), b.field(in_b)), tolerance);
  EXPECT_LE(largest_difference(measures(a, in_a), measures(b, in_b)), tolerance);
}

TEST(CouetteBatchParallel, ShearsAFieldExactlyAtAnyStep) {
  for (const Apparatus& cell : {Apparatus{10, 20, -3, 0.4}, Apparatus{.channel = ChannelSize{}}}) {
    for (const int rays : {41, 64}) {
      const PolarGrid grid = world_grid(20, rays, cell);
      const auto exact = [&](double time) {
        std::vector<double> values;
        for (int ray = grid.rays().begin; ray < grid.rays().end; ++ray) {
          for (const double r : grid.radii()) {
            const double start = grid.angle(ray) - time * cell.couette_angular_speed(r);
            values.push_back(std::exp(-0.1 * time) *
                             (smooth_field(r, start) + std::cos(19.0 * start)));
          }
        }
        return values;
      };
      CouetteFlow flow(cell);
      CouetteBatch batch(grid, flow, {.step = 0.7});
      batch.add_solute(exact(0.0), {.decay = 0.1});
      batch.advance_to(3.0);
      EXPECT_LT(largest_difference(batch.field(0), exact(3.0)), 1e-12);
    }
  }
}

// At rest the other solver interpolates nothing, so only the modes that were forgotten differ.
TEST(CouetteBatchParallel, DiffusesAndMeasuresAsTheBatchOnSlabs) {
  const Apparatus at_rest{10, 20, 0, 0};
  const PolarGrid grid = world_grid(24, 70, at_rest);
  CouetteFlow flow(at_rest);
  CouetteBatch modes(grid, flow, {.step = 0.3});
  TransportBatch slabs(grid, flow, {.step = 0.3});
  int count = 0;
  for (const Solute& solute :
       {Solute{0.0}, Solute{2.0}, Solute{0.3, {0.2, 1.0}, {HUGE_VAL, -0.5}, 0.05}}) {
    for (const double level : {-0.4, 0.0, 30.0}) {  // with and without changes of sign
      std::vector<double> values = named_field("dye", grid);
      for (double& value : values) value += level;
      modes.add_solute(values, solute);
      count = slabs.add_solute(values, solute) + 1;
    }
  }
  for (const double time : {0.0, 0.1, 0.3, 1.0, 12.0, 12.2}) {
    modes.advance_to(time);
    slabs.advance_to(time);
    for (int k = 0; k < count; ++k) expect_alike(modes, k, slabs, k, time < 2.0 ? 1e-10 : 1e-7);
  }
  for (int k = 0; k < count; ++k) {
    for (const auto value : {&FieldRecord::initial_variance, &FieldRecord::overshoot,
                             &FieldRecord::radial_tail, &FieldRecord::azimuthal_tail})
      EXPECT_NEAR(modes.record(k).*value, slabs.record(k).*value, 1e-7);
  }
}

TEST(CouetteBatchParallel, IsTheLimitOfTheBatchOnSlabsUnderADriveThatJumps) {
  CouetteFlow flow({}, {.inner_speed = [](double t) { return t < 2.03 ? 1.0 : -0.3; }});
  std::vector<double> differences;
  for (const int rays : {64, 128}) {
    const PolarGrid grid = world_grid(24, rays);
    const TransportParameters parameters{.step = 0.25, .release_time = 1.0};
    CouetteBatch modes(grid, flow, parameters);
    TransportBatch slabs(grid, flow, parameters);
    for (SoluteSolver* solver : std::array<SoluteSolver*, 2>{&modes, &slabs}) {
      solver->add_solute(discretise(smooth_field, grid), {0.05});
      solver->advance_to(3.1);
    }
    differences.push_back(
        grid.communicator().max(largest_difference(modes.field(0), slabs.field(0))));
  }
  EXPECT_LT(differences[0], 1e-3);
  EXPECT_LT(differences[1], differences[0] / 10.0);  // the cubics' fourth order
}

TEST(CouetteBatchParallel, GoesOnBitForBitWhoeverLooks) {
  for (const int rays : {67, 70}) {
    const PolarGrid grid = world_grid(24, rays);
    CouetteFlow flow({});
    const TransportParameters parameters{.step = 0.25};
    CouetteBatch unseen(grid, flow, parameters);
    unseen.add_solute(named_field("dye", grid), {1.0});
    unseen.advance_to(20.1);
    for (const double stop : {0.0, 0.1, 0.5, 15.3}) {
      CouetteBatch first(grid, flow, parameters);
      first.add_solute(named_field("moon", grid), {0.0});
      first.add_solute(named_field("dye", grid), {1.0});
      first.advance_to(stop);
      CouetteBatch second(grid, flow, parameters);
      second.restore(first.state(1));
      for (const double time : {stop, 20.1}) {
        first.advance_to(time);
        second.advance_to(time);
        expect_alike(first, 1, second, 0, 0.0);
      }
      expect_alike(unseen, 0, second, 0, 0.0);
    }
  }
}

TEST(CouetteBatchParallel, TakesStatesFromOneRankAndFromTheBatchOnSlabs) {
  const PolarGrid whole = lone_grid(24, 70);
  const PolarGrid shared = world_grid(24, 70);
  CouetteFlow flow({});
  CouetteBatch modes(whole, flow, {});
  TransportBatch slabs(whole, flow, {});
  for (SoluteSolver* first : std::array<SoluteSolver*, 2>{&modes, &slabs}) {
    first->add_solute(named_field("dye", whole), {0.02});
    first->advance_to(0.4);
    FieldState state = first->state(0);
    state.values = own_part(state.values, shared);
    CouetteBatch second(shared, flow, {});
    second.restore(state);
    second.advance_to(0.4);
    EXPECT_LT(largest_difference(second.field(0), own_part(first->field(0), shared)), 1e-12);
  }
}

TEST(CouetteBatch, ForgetsOnlyWavesThatAreFarBelowTheLongest) {
  const Apparatus at_rest{10, 20, 0, 0};
  const PolarGrid grid = lone_grid(16, 64, at_rest);
  CouetteFlow flow(at_rest);
  CouetteBatch batch(grid, flow, {});
  for (const double longest : {0.0, 1e-3, 1.0}) {
    const auto waves = [=](double /*r*/, double theta) {
      return longest * std::cos(theta) + 1e-8 * std::cos(20.0 * theta);
    };
    const int index = batch.add_solute(discretise(waves, grid), {});
    EXPECT_NEAR(batch.field(index)[0], longest + 1e-8, 1e-14);
  }
  batch.advance_to(1.0);
  EXPECT_NEAR(batch.field(0)[0], 1e-8, 1e-14);
  EXPECT_NEAR(batch.field(1)[0], 1e-3 + 1e-8, 1e-14);
  EXPECT_NEAR(batch.field(2)[0], 1.0, 1e-14);
}

}  // namespace
}  // namespace vesmix::test
