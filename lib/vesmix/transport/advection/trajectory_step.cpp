#include "vesmix/transport/advection/trajectory_step.hpp"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vesmix/transport/advection/trajectory_step.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "vesmix/transport/advection/cubic-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vesmix::transport::HWY_NAMESPACE {

template <bool is_on_grid>
Spread take_stage_from(const IndexVelocity& velocity, const Stage& stage, TracedPoints& points) {
  using Sampler = StripSampler<float, 2>;
  using Vector = Sampler::Vector;
  constexpr Sampler::Tag d;
  enum Component { radial, azimuthal };
  const SlabShape shape = points.probe.radial.shape();
  const Vector weight = hn::Set(d, static_cast<float>(stage.weight));
  const Vector lead = hn::Set(d, static_cast<float>(stage.lead));
  const Vector turn = hn::Set(d, static_cast<float>(stage.rays_per_turn));
  Vector low = hn::Zero(d);
  Vector high = hn::Zero(d);
  Vector furthest = hn::Zero(d);
  Sampler sampler(points.probe, velocity.radial.stride());
  for (int i = 0; i < shape.rows; ++i) {
    const float* const components[2] = {velocity.radial.row(i), velocity.azimuthal.row(i)};
    const Vector couette = hn::Set(d, static_cast<float>(velocity.couette[i]));
    const Vector inner_wall = hn::Set(d, static_cast<float>(-i));
    const Vector outer_wall = hn::Set(d, static_cast<float>(shape.rows - 1 - i));
    for (int first = 0; first < shape.rays; first += Sampler::strip) {
      const int count = std::min(Sampler::strip, shape.rays - first);
      if constexpr (!is_on_grid) sampler.gather(i, first, count, components);
      for (int p = 0; p < count; p += Sampler::lanes) {
        Vector v[2];
        for (const int c : {radial, azimuthal})
          v[c] = is_on_grid ? hn::Load(d, components[c] + first + p) : sampler.values(c, p);
        v[azimuthal] -= couette;
        Vector probe[2];
        for (const int c : {radial, azimuthal}) {
          float* start = points.start[c].row(i) + first + p;
          float* end = points.end[c].row(i) + first + p;
          if constexpr (is_on_grid) {
            hn::Store(hn::Zero(d), d, start);
            hn::Store(hn::Zero(d), d, end);
          }
          const Vector moved = hn::NegMulAdd(weight, v[c], hn::Load(d, end));
          const Vector base = stage.leads_from_end ? moved : hn::Load(d, start);
          probe[c] = stage.is_last ? moved : hn::NegMulAdd(lead, v[c], base);
          if (c == radial) probe[c] = hn::Clamp(probe[c], inner_wall, outer_wall);
          hn::Store(stage.is_last ? probe[c] : moved, d, end);
          if (stage.is_last) hn::Store(probe[c], d, start);
        }
        const Vector turns = hn::Round(probe[azimuthal] / turn);
        const Vector wrapped = hn::NegMulAdd(turns, turn, probe[azimuthal]);
        hn::Store(probe[radial], d, points.probe.radial.row(i) + first + p);
        hn::Store(wrapped, d, points.probe.azimuthal.row(i) + first + p);
        low = hn::Min(low, wrapped);
        high = hn::Max(high, wrapped);
        furthest = hn::Max(furthest, hn::Abs(turns));
      }
    }
  }
  return {hn::GetLane(hn::MinOfLanes(d, low)), hn::GetLane(hn::MaxOfLanes(d, high)),
          hn::GetLane(hn::MaxOfLanes(d, furthest))};
}

Spread take_stage_rows(const IndexVelocity& velocity, const Stage& stage, TracedPoints& points) {
  return std::exchange(points.is_on_grid, false) ? take_stage_from<true>(velocity, stage, points)
                                                 : take_stage_from<false>(velocity, stage, points);
}

}  // namespace vesmix::transport::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vesmix::transport {

HWY_EXPORT(take_stage_rows);

Spread take_stage(const IndexVelocity& velocity, const Stage& stage, TracedPoints& points) {
  return HWY_DYNAMIC_DISPATCH(take_stage_rows)(velocity, stage, points);
}

}  // namespace vesmix::transport
#endif
