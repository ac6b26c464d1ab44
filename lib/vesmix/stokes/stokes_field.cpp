#include "vesmix/stokes/stokes_field.hpp"

#include <algorithm>
#include <cassert>
#include <list>
#include <map>
#include <optional>

#include "vesmix/stokes/disturbed_rays.hpp"
#include "vesmix/stokes/grid_targets.hpp"
#include "vesmix/stokes/summation.hpp"
#include "vesmix/stokes/walls/walls.hpp"

namespace vesmix {
namespace {

constexpr double single_precision_limit = 4e-6;
constexpr int wall_leaf_size = 32;
constexpr int point_leaf_size = 128;
constexpr std::size_t grids_kept = 6;

/// The walls at one spacing, and this rank's share of their points.
template <class Real>
struct SampledWalls {
  SampledWalls(const Apparatus& apparatus, double spacing, const Communicator& communicator)
      : response(Walls<Real>::create(apparatus, spacing)),
        share(communicator.share(static_cast<int>(response->points().size()))),
        targets(std::span(response->points()).subspan(share.begin, share.size()), wall_leaf_size,
                false),
        velocities(response->points().size()) {}

  std::unique_ptr<Walls<Real>> response;
  Block share;
  Targets<Real> targets;
  std::vector<Complex> velocities;
};

/// The `finest` spacing times a power of √2, up to 8. Curves at a distance d give a wall the
/// wavenumber k with the weight (1 + kd) e^(−kd), so it needs fewer points while all are far from
/// it.
double wall_spacing(std::span<const Curve> curves, const Geometry& cell, double finest,
                    double decay) {
  const double spacings_away = (decay + 3.0) / pi;
  double distance = cell.gap();
  for (const Curve& curve : curves) {
    if (distance < spacings_away * finest) break;
    if (cell.wall_distance(curve.centre) - curve.radius >= distance) continue;
    for (const Complex node : curve.nodes)
      distance = std::min(distance, cell.wall_distance(curve.centre + node));
  }
  // Waves die away more slowly where the wall curves away from them, or round them.
  distance *= cell.metric(cell.inner()) / cell.metric(cell.inner() + std::max(distance, 0.0));
  const double room = std::clamp(distance / (spacings_away * finest), 1.0, 8.0);
  return finest * std::exp2(std::floor(2.0 * std::log2(room)) / 2.0);
}

template <class Real>
class StokesFieldIn final : public StokesField {
 public:
  StokesFieldIn(const StokesParameters& parameters, const Communicator& communicator)
      : apparatus_(parameters.apparatus),
        communicator_(communicator),
        summation_(parameters.tolerance, communicator, parameters.apparatus),
        // Membranes leave the top quarter of their modes empty, so the walls can be a little
        // coarser.
        finest_spacing_(1.15 * parameters.node_spacing) {
    choose_walls();
  }

  void set_curves(std::span<const Curve> curves) override {
    curves_ = curves;
    summation_.set_curves(curves_);
    curve_targets_.reset();
    choose_walls();
  }

  void on_curves(std::span<const Density> densities, std::span<Complex> perturbation) override {
    if (!curve_targets_) prepare_curve_targets();
    summation_.set_densities(densities, false, perturbation);
    solve_walls();
    sum_with_walls(*curve_targets_);
    std::vector<Complex> others(perturbation.size());
    curve_targets_->copy_velocities(others);
    walls_->response->add_closed_terms(curve_factors_, others);
    for (std::size_t i = 0; i < others.size(); ++i) perturbation[i] += others[i];
  }

  void set_flow(const Apparatus& now, std::span<const Density> densities) override {
    apparatus_ = now;
    const int count = static_cast<int>(curves_.size());
    interiors_.resize(count);
    int curve = communicator_.share(count).begin;
    for (const Density& density : densities) interiors_[curve++] = density.interior;
    communicator_.gather_shares(std::span(interiors_), count);
    for (int copy = 1; copy < summation_.images().near(); ++copy) {
      for (int i = 0; i < count; ++i) {
        interiors_.emplace_back(Interior(interiors_[i])).motion.centre +=
            summation_.images().shift(copy);
      }
    }
    summation_.set_densities(densities, true, {});
    solve_walls();
  }

  void at_points(std::span<const Complex> anywhere, std::span<Complex> velocities) override {
    assert(anywhere.size() == velocities.size());
    const std::vector<Complex> points = apparatus_.geometry()->periodicity().wrapped(anywhere);
    Targets<Real> targets(points, point_leaf_size, true);
    sum_with_walls(targets);
    set_interiors_apart(targets);
    targets.copy_velocities(velocities);
    std::vector<Complex> rest(points.size());
    apparatus_.geometry()->add_empty_flow(apparatus_, {}, points, rest);
    walls_->response->add_closed_terms(walls_->response->factors_at(points), rest);

    const Interior outside;
    const std::vector<int> around = targets.curves_around();
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Interior& interior = around[i] < 0 ? outside : interiors_[around[i]];
      if (!interior.is_apart) velocities[i] = interior.fluidity * (velocities[i] + rest[i]);
      velocities[i] += interior.motion.at(points[i]);
    }
  }

  void on_grid(const PolarGrid& grid, std::span<float> radial,
               std::span<float> azimuthal) override {
    assert(radial.size() == grid.slab_size() && azimuthal.size() == grid.slab_size());
    GridTargets<Real>& targets = targets_on(grid);
    targets.select(disturbed_rays(grid, curves_, summation_.decay()));
    summation_.evaluate(targets.targets());
    set_interiors_apart(targets.targets());
    targets.assemble(*walls_->response, summation_.decay(), apparatus_, interiors_, radial,
                     azimuthal);
  }

  double torque() const override {
    return apparatus_.couette_torque() + walls_->response->torque();
  }

 private:
  GridTargets<Real>& targets_on(const PolarGrid& grid) {
    const auto kept = std::find_if(grids_.begin(), grids_.end(),
                                   [&](const auto& targets) { return targets.matches(grid); });
    if (kept != grids_.end()) {
      grids_.splice(grids_.begin(), grids_, kept);
    } else {
      if (grids_.size() == grids_kept) grids_.pop_back();
      grids_.emplace_front(grid);
    }
    return grids_.front();
  }

  void set_interiors_apart(Targets<Real>& targets) {
    for (int curve = 0; curve < static_cast<int>(interiors_.size()); ++curve) {
      if (interiors_[curve].is_apart) summation_.set_interior(curve, targets);
    }
  }

  void prepare_curve_targets() {
    const Block share = communicator_.share(static_cast<int>(curves_.size()));
    const auto own = curves_.subspan(share.begin, share.size());
    curve_targets_.emplace(own, share.begin);
    std::vector<Complex> nodes;
    for (const Curve& curve : own) {
      for (const Complex node : curve.nodes) nodes.push_back(curve.centre + node);
    }
    curve_factors_ = walls_->response->factors_at(nodes);
  }

  void choose_walls() {
    const double spacing =
        wall_spacing(curves_, *apparatus_.geometry(), finest_spacing_, summation_.decay());
    walls_ = &all_walls_.try_emplace(spacing, apparatus_, spacing, communicator_).first->second;
  }

  void solve_walls() {
    auto& [response, share, targets, velocities] = *walls_;
    summation_.evaluate(targets);
    targets.copy_velocities(std::span(velocities).subspan(share.begin));
    communicator_.gather_shares(std::span(velocities), static_cast<int>(velocities.size()));
    response->solve(velocities);
  }

  /// Everything but the walls' closed terms and the Couette flow.
  void sum_with_walls(Targets<Real>& targets) {
    summation_.evaluate(targets);
    walls_->response->add_series(summation_.decay(), targets);
  }

  Apparatus apparatus_;
  Communicator communicator_;
  std::span<const Curve> curves_;
  Summation<Real> summation_;
  double finest_spacing_;
  std::map<double, SampledWalls<Real>> all_walls_;  // by their spacing
  SampledWalls<Real>* walls_ = nullptr;             // those that suit the curves

  std::optional<Targets<Real>> curve_targets_;
  std::vector<double> curve_factors_;
  std::vector<Interior> interiors_;
  std::list<GridTargets<Real>> grids_;  // the last used first
};

}  // namespace

std::unique_ptr<StokesField> StokesField::create(const StokesParameters& parameters,
                                                 const Communicator& communicator) {
  // In a very long period, the long waves of the two walls are large and nearly cancel.
  const AnyGeometry cell = parameters.apparatus.geometry();
  const double cancelling =
      std::max(1.0, std::pow(cell->periodicity().length / (100.0 * cell->gap()), 1.5));
  if (parameters.tolerance >= cancelling * single_precision_limit) {
    return std::make_unique<StokesFieldIn<float>>(parameters, communicator);
  }
  return std::make_unique<StokesFieldIn<double>>(parameters, communicator);
}

}  // namespace vesmix
