#include "vesmix/planning/calibration.hpp"

#include <algorithm>
#include <vector>

#include "vesmix/base/aligned.hpp"
#include "vesmix/base/fftw_plan.hpp"
#include "vesmix/base/waiting.hpp"

namespace vesmix {

double fft_round_trip_seconds(int rows, unsigned planning, int repeats) {
  constexpr int length = 1024;
  constexpr int modes = length / 2 + 1;
  AlignedVector<double> values(rows * std::size_t{length});
  AlignedVector<Complex> spectrum(rows * std::size_t{modes});
  fftw_complex* coefficients = as_fftw(spectrum.data());
  const FftwPlan forward(fftw_plan_many_dft_r2c(1, &length, rows, values.data(), nullptr, 1, length,
                                                coefficients, nullptr, 1, modes, planning));
  const FftwPlan backward(fftw_plan_many_dft_c2r(1, &length, rows, coefficients, nullptr, 1, modes,
                                                 values.data(), nullptr, 1, length, planning));
  fftw_forget_wisdom();  // it would change the solvers' plans, and with them their bits
  std::vector<double> times(repeats);
  for (double& time : times) {
    const Stopwatch clock;
    fftw_execute(forward.get());
    fftw_execute(backward.get());
    time = clock.seconds();
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

double measure_slowness() {
  // So few rows stay in the cache, so the time is that of the core itself.
  constexpr int rows = 16;
  constexpr double on_the_machine_of_the_costs = 3.2e-5;
  return fft_round_trip_seconds(rows, FFTW_ESTIMATE, 501) / on_the_machine_of_the_costs;
}

}  // namespace vesmix
