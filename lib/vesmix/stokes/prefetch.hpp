#pragma once

#include <hwy/cache_control.h>

#include <cstddef>

namespace vesmix {

/// Asks for arrays that are about to be read. A body's are short and scattered, so the processor's
/// own prefetching starts too late.
template <class... Arrays>
void prefetch(const Arrays&... arrays) {
  constexpr std::size_t cache_line = 64;
  const auto fetch = [](const auto& array) {
    const std::size_t step = cache_line / sizeof(array[0]);
    for (std::size_t i = 0; i < array.size(); i += step) {
      hwy::Prefetch(&array[i]);
      asm volatile("");  // or GCC deletes the loop, since it changes nothing
    }
  };
  (fetch(arrays), ...);
}

}  // namespace vesmix
