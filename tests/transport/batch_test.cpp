#include <limits>

#include "transport/fixtures.hpp"
#include "vesmix/base/error.hpp"
#include "vesmix/transport/resolution.hpp"

namespace vesmix::test {
namespace {

void expect_same_norms(const Norms& a, const Norms& b, double tolerance) {
  EXPECT_NEAR(a.mean, b.mean, tolerance);
  EXPECT_NEAR(a.l1, b.l1, tolerance);
  EXPECT_NEAR(a.l2, b.l2, tolerance);
  EXPECT_NEAR(a.mix_norm, b.mix_norm, tolerance);
  EXPECT_NEAR(a.fluctuation_norm, b.fluctuation_norm, tolerance);
}

void expect_same_bits(TransportBatch& a, int in_a, TransportBatch& b, int in_b) {
  EXPECT_EQ(largest_difference(a.field(in_a), b.field(in_b)), 0.0);
  expect_same_norms(a.norms()[in_a], b.norms()[in_b], 0.0);
  for (const FieldRecordMember& member : field_record_members) {
    EXPECT_EQ(a.record(in_a).*member.value, b.record(in_b).*member.value) << member.name;
  }
}

TEST(BatchParallel, EqualsOneRankOnAwkwardGrids) {
  struct Setup {
    int radial;
    int azimuthal;
    Apparatus apparatus;
    double step;
  };
  // The long steps carry points across several slabs, in both directions. The large grid
  // is transposed in several bands.
  for (const Setup& setup :
       {Setup{32, 96, {}, 0.04}, Setup{17, 50, {}, 0.04}, Setup{80, 2100, {}, 0.04},
        Setup{20, 67, {10, 20, -3, 3}, 0.9}, Setup{8, 8, {10, 20, 0, -1}, 0.3},
        Setup{19, 130, {2, 12, 1, 1}, 0.5}}) {
    const PolarGrid shared = world_grid(setup.radial, setup.azimuthal, setup.apparatus);
    const PolarGrid whole = lone_grid(setup.radial, setup.azimuthal, setup.apparatus);
    WaveFlow flow(setup.apparatus);
    const TransportParameters parameters{.step = setup.step, .advection_step = setup.step / 4.0};
    TransportBatch together(shared, flow, parameters);
    TransportBatch alone(whole, flow, parameters);
    const std::vector<double> noise = named_field("random", whole);
    for (const double diffusivity : {0.0, 0.05}) {
      together.add(own_part(noise, shared), diffusivity);
      alone.add(noise, diffusivity);
    }
    together.advance_to(4.5 * setup.step);
    alone.advance_to(4.5 * setup.step);
    for (int index = 0; index < 2; ++index) {
      EXPECT_LT(largest_difference(together.field(index), own_part(alone.field(index), shared)),
                1e-11)
          << setup.azimuthal;
      expect_same_norms(together.norms()[index], alone.norms()[index], 1e-12);
    }
  }
}

TEST(BatchParallel, FieldDoesNotDependOnItsCompanyOrOnBeingLookedAt) {
  const PolarGrid grid = world_grid(24, 70);
  WaveFlow flow;
  TransportBatch alone(grid, flow, {});
  TransportBatch crowd(grid, flow, {});
  alone.add(named_field("dye", grid), 0.02);
  for (int k = 0; k < 7; ++k)
    crowd.add(named_field(k % 4 == 2 ? "dye" : "moon", grid), k % 2 == 0 ? 0.02 : 0.0);
  alone.advance_to(1.1);
  for (const double time : {0.01, 0.07, 0.075, 0.4, 1.1}) {
    crowd.advance_to(time);
    EXPECT_NEAR(crowd.time(), time, 1e-15);
    crowd.norms();
  }
  expect_same_bits(alone, 0, crowd, 2);
  expect_same_bits(alone, 0, crowd, 6);
}

TEST(BatchParallel, SavedStateGoesOnBitForBit) {
  const PolarGrid grid = world_grid(24, 70);
  WaveFlow flow;
  for (const double stop : {0.0, 0.03, 0.4, 1.05}) {
    TransportBatch first(grid, flow, {.release_time = 3.0});
    first.add(named_field("dye", grid), 0.02);
    first.advance_to(stop);
    TransportBatch second(grid, flow, {.release_time = 3.0});
    second.restore(first.state(0));
    for (const double time : {stop, 1.3}) {
      first.advance_to(time);
      second.advance_to(time);
      expect_same_bits(first, 0, second, 0);
    }
  }
}

TEST(BatchParallel, SavedStateGoesOnWithOtherRanks) {
  const PolarGrid whole = lone_grid(24, 70);
  const PolarGrid shared = world_grid(24, 70);
  WaveFlow flow;
  TransportBatch first(whole, flow, {});
  first.add(named_field("dye", whole), 0.02);
  first.advance_to(0.4);
  FieldState state = first.state(0);
  state.values = own_part(state.values, shared);
  TransportBatch second(shared, flow, {});
  second.restore(state);
  first.advance_to(0.8);
  second.advance_to(0.8);
  EXPECT_LT(largest_difference(second.field(0), own_part(first.field(0), shared)), 1e-12);
}

TEST(Batch, DoesNotDependOnTheUnitOfLength) {
  std::vector<Norms> norms;
  for (const double scale : {1.0, 0.03}) {
    const Apparatus apparatus{10.0 * scale, 20.0 * scale};
    const PolarGrid grid = lone_grid(24, 70, apparatus);
    WaveFlow flow(apparatus, 4.0 * square(scale));
    TransportBatch batch(grid, flow, {});
    batch.add(named_field("dye", grid),
              diffusivity_for(500.0, apparatus.couette_rms_speed(), apparatus));
    batch.advance_to(2.0);
    norms.push_back(batch.norms()[0]);
  }
  expect_same_norms(norms[0], norms[1], 1e-7);
}

TEST(Batch, AsksForTheFlowOnceInEachAdvectionStep) {
  const PolarGrid grid = lone_grid(8, 16);
  WaveFlow flow;
  TransportBatch batch(grid, flow, {.release_time = 7.0});
  for (int k = 0; k < 5; ++k) batch.add(discretise(smooth_field, grid), 0.1);
  batch.advance_to(0.1);
  std::sort(flow.times.begin(), flow.times.end());
  ASSERT_EQ(flow.times.size(), 11U);
  for (int k = 0; k <= 10; ++k) EXPECT_NEAR(flow.times[k], 7.0 + 0.01 * k, 1e-12);
}

TEST(Batch, AsksForAtMostOneMoreVelocityToLookBetweenSteps) {
  const PolarGrid grid = lone_grid(16, 32);
  WaveFlow flow;
  TransportBatch batch(grid, flow, {.step = 0.4, .advection_step = 0.2, .release_time = 7.0});
  batch.add(named_field("dye", grid), 0.02);
  for (int k = 1; k <= 8; ++k) batch.advance_to(0.1 * k);
  std::sort(flow.times.begin(), flow.times.end());
  ASSERT_EQ(flow.times.size(), 9U);
  for (int k = 0; k <= 8; ++k) EXPECT_NEAR(flow.times[k], 7.0 + 0.1 * k, 1e-12);
}

TEST(Batch, ErrsAtThirdOrderInLookingBetweenSteps) {
  const PolarGrid grid = lone_grid(48, 192);
  WaveFlow flow;
  for (const double share : {0.3, 0.5, 0.8}) {
    std::vector<double> errors;
    for (const double step : {0.2, 0.1}) {
      TransportBatch within(grid, flow, {.step = step, .advection_step = step / 2.0});
      TransportBatch whole(grid, flow, {.step = share * step, .advection_step = step / 20.0});
      for (TransportBatch* batch : {&within, &whole}) {
        batch->add(discretise(smooth_field, grid), 0.0);
        batch->advance_to(share * step);
      }
      errors.push_back(largest_difference(within.field(0), whole.field(0)));
    }
    EXPECT_NEAR(std::log2(errors[0] / errors[1]), 3.0, 0.3) << share;
  }
}

TEST(MassParallel, IsRestoredAtTheFrontsAndRecorded) {
  const PolarGrid grid = world_grid(32, 96);
  WaveFlow flow;
  TransportBatch kept(grid, flow, {});
  TransportBatch free(grid, flow, {.conserve_mass = false});
  for (TransportBatch* batch : {&kept, &free}) {
    batch->add(named_field("dye", grid), 0.0);
    batch->add(named_field("random", grid), 0.3);
    batch->add(discretise([](double, double) { return 0.7; }, grid), 0.01);
    batch->advance_to(0.8);
  }
  const double mass = kept.record(0).initial_mean;
  const double lost = mass - free.norms()[0].mean;
  EXPECT_GT(std::abs(lost), 1e-7);
  EXPECT_NEAR(kept.record(0).restored_mass, lost, 0.05 * std::abs(lost));
  EXPECT_EQ(free.record(0).restored_mass, 0.0);
  for (int index = 0; index < 3; ++index) {
    EXPECT_NEAR(kept.norms()[index].mean, kept.record(index).initial_mean, 1e-14);
  }
  for (const double value : kept.field(2)) ASSERT_NEAR(value, 0.7, 1e-12);
  // The dye has not been near the far side.
  const std::vector<double> dye = kept.field(0);
  if (grid.rays().contains(60)) {
    EXPECT_LT(std::abs(dye[(60 - grid.rays().begin) * 32 + 16]), 1e-6 * std::abs(lost));
  }
}

TEST(HealthParallel, AFieldThatIsNotFiniteFailsAlone) {
  const PolarGrid grid = world_grid(16, 40);
  WaveFlow flow;
  TransportBatch sound(grid, flow, {});
  sound.add(named_field("dye", grid), 0.02);
  sound.advance_to(0.08);
  FieldState broken = sound.state(0);
  if (grid.communicator().is_root()) broken.values[5] = std::numeric_limits<double>::infinity();
  TransportBatch mixed(grid, flow, {});
  mixed.restore(broken);
  mixed.restore(sound.state(0));
  mixed.advance_to(1.02);
  sound.advance_to(1.02);
  EXPECT_NEAR(mixed.record(0).failed_at, 0.12, 1e-12);
  EXPECT_TRUE(std::isnan(mixed.norms()[0].mix_norm));
  expect_same_bits(mixed, 1, sound, 0);

  TransportBatch stillborn(grid, flow, {});
  stillborn.add(broken.values, 0.0);
  EXPECT_TRUE(stillborn.record(0).failed());
}

/// From t = 0.1 on, one value on the first rank is wrong.
class FaultyFlow final : public WaveFlow {
 public:
  explicit FaultyFlow(float value) : value_(value) {}

  void perturbation_on_grid(double time, const PolarGrid& grid, std::span<float> radial,
                            std::span<float> azimuthal) override {
    WaveFlow::perturbation_on_grid(time, grid, radial, azimuthal);
    if (time > 0.1 && grid.communicator().is_root()) azimuthal[3] = value_;
  }

 private:
  float value_;
};

TEST(HealthParallel, AWildFlowThrowsOnAllRanksAndKeepsTheLastStep) {
  const PolarGrid grid = world_grid(16, 40);
  for (const float value : {std::numeric_limits<float>::quiet_NaN(), 1e12F}) {
    FaultyFlow faulty(value);
    TransportBatch stopped(grid, faulty, {});
    TransportBatch sound(grid, faulty, {});
    stopped.add(named_field("dye", grid), 0.02);
    sound.add(named_field("dye", grid), 0.02);
    EXPECT_THROW(stopped.advance_to(1.0), NumericalError);
    sound.advance_to(0.08);
    EXPECT_EQ(stopped.time(), sound.time());
    expect_same_bits(stopped, 0, sound, 0);
  }
}

std::string warning_for(int radial, int azimuthal, const InitialCondition& initial,
                        double diffusivity) {
  const PolarGrid grid = world_grid(radial, azimuthal);
  CouetteFlow flow({});
  TransportBatch batch(grid, flow, {.step = 0.1});
  batch.add(discretise(initial, grid), diffusivity);
  batch.advance_to(10.0);
  return resolution_warning(batch.record(0));
}

TEST(ResolutionParallel, WarnsOnlyOfTheDirectionThatIsTooCoarse) {
  const std::string wound_up = warning_for(16, 128, smooth_field, 1e-4);
  EXPECT_NE(wound_up.find("radial_points"), std::string::npos) << wound_up;
  EXPECT_EQ(wound_up.find("azimuthal_points"), std::string::npos) << wound_up;

  const auto ripples = [](double r, double theta) {
    return std::pow(r / 20.0, 40) * std::cos(7.0 * theta);
  };
  const std::string rippled = warning_for(64, 16, ripples, 1e-4);
  EXPECT_NE(rippled.find("azimuthal_points"), std::string::npos) << rippled;
  EXPECT_EQ(rippled.find("radial_points"), std::string::npos) << rippled;

  EXPECT_EQ(warning_for(48, 96, named_initial_condition("dye", {}), 0.1), "");
  EXPECT_EQ(warning_for(
                16, 16, [](double, double) { return 0.3; }, 0.0),
            "");
}

TEST(Resolution, WarnsOfOvershootAndOfRestoredMass) {
  const FieldRecord sound{.initial_mean = 0.2, .initial_max = 1.0, .initial_variance = 0.16};
  FieldRecord record = sound;
  EXPECT_EQ(resolution_warning(record), "");
  record.overshoot = 0.3;
  EXPECT_NE(resolution_warning(record).find("range by 30 %"), std::string::npos);
  record = sound;
  record.restored_mass = -0.04;
  EXPECT_NE(resolution_warning(record).find("advection_step"), std::string::npos);
}

}  // namespace
}  // namespace vesmix::test
