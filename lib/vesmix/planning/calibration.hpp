#pragma once

namespace vesmix {

/// The yardstick of a core's speed: the median time of FFTW's r2c and c2r on `rows` contiguous rows
/// of 1024 values. `planning` is FFTW_ESTIMATE or FFTW_MEASURE.
double fft_round_trip_seconds(int rows, unsigned planning, int repeats);

/// How many times longer this machine takes than that of costs.hpp. It measures for about 20 ms.
double measure_slowness();

}  // namespace vesmix
