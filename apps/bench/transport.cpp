#include <fmt/format.h>

#include "bench/measure.hpp"
#include "bench/sections.hpp"
#include "bench/stirred_flow.hpp"
#include "vesmix/base/fftw_plan.hpp"
#include "vesmix/planning/calibration.hpp"
#include "vesmix/transport/initial_condition.hpp"
#include "vesmix/transport/method.hpp"

namespace vesmix::bench {
namespace {

constexpr int radii = 256;
constexpr int rays = 1024;
constexpr int batch_size = 20;
constexpr double norms_every = 0.2;
constexpr int intervals = 5;

/// Seconds for one step of a batch, with the norms taken as often as in a run.
double step_seconds(VelocityField& flow, int fields, int refinement,
                    const Communicator& communicator) {
  const PolarGrid grid({}, refinement * radii, refinement * rays, communicator);
  const TransportParameters parameters;
  const auto batch = spectral_method().make_solver(grid, flow, parameters);
  const std::vector<double> rough = discretise(named_initial_condition("random", {}), grid);
  for (int i = 0; i < fields; ++i) batch->add_solute(rough, {0.004 * (i + 1)});
  int interval = 0;
  const double seconds = median_seconds(communicator, intervals, [&] {
    batch->advance_to(++interval * norms_every);
    for (int i = 0; i < fields; ++i) batch->norms(i);
  });
  return seconds * parameters.step / norms_every;
}

}  // namespace

void time_transport(const Setting& setting) {
  const double end = (intervals + 2) * norms_every;
  double single = 0.0;
  alone(setting.world, [&] {
    const Communicator self = Communicator::self();
    const double round_trip = fft_round_trip_seconds(radii, FFTW_MEASURE, 201);
    print_row("FFT round trip along theta", round_trip,
              fmt::format("plan scales its costs by {:.2f}", measure_slowness()));
    StirredFlow flow(setting.placements, self);
    flow.advance_to(end);
    const double one = step_seconds(flow.stored, 1, 1, self);
    print_row("transport step, 1 field", one, "with the velocity and the tracing");
    single = step_seconds(flow.stored, batch_size, 1, self);
    print_row(fmt::format("transport step, {} fields", batch_size), single);
    const double more = (single - one) / (batch_size - 1);
    print_row("one more field", more, fmt::format("{:.1f} FFT round trips", more / round_trip));
    const double finer =
        (step_seconds(flow.stored, batch_size, 2, self) - step_seconds(flow.stored, 1, 2, self)) /
        (batch_size - 1);
    print_row("one more field on 512 x 2048", finer,
              fmt::format("{:.1f} times the time", finer / more));
  });
  const Communicator& world = setting.world;
  if (world.size() == 1) return;
  StirredFlow flow(setting.placements, world);
  flow.advance_to(end);
  const double shared = step_seconds(flow.stored, batch_size, 1, world);
  if (!world.is_root()) return;
  print_row(fmt::format("transport step, {} fields, {} ranks", batch_size, world.size()), shared,
            fmt::format("{:.2f} times as fast", single / shared));
}

}  // namespace vesmix::bench
