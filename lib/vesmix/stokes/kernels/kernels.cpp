#include "vesmix/stokes/kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vesmix/stokes/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include "vesmix/stokes/kernels/cauchy-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vesmix::HWY_NAMESPACE {

template <class Real>
constexpr Kernels<Real> table{self_sums<Real>,  moments<Real>,    nodes_to_taylor<Real>,
                              translate<Real>,  add_taylor<Real>, add_laurent<Real>,
                              add_waves<Real>,  add_curve<Real>,  set_interior<Real>,
                              mark_inside<Real>};

const Kernels<float>* single_kernels() { return &table<float>; }
const Kernels<double>* double_kernels() { return &table<double>; }

}  // namespace vesmix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vesmix {

HWY_EXPORT(single_kernels);
HWY_EXPORT(double_kernels);

template <>
const Kernels<float>& kernels<float>() {
  return *HWY_DYNAMIC_DISPATCH(single_kernels)();
}

template <>
const Kernels<double>& kernels<double>() {
  return *HWY_DYNAMIC_DISPATCH(double_kernels)();
}

}  // namespace vesmix
#endif
