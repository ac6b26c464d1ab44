#include "vesmix/membranes/implicit_step.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "vesmix/linear/conjugate_gradients.hpp"
#include "vesmix/membranes/equations.hpp"
#include "vesmix/transport/inside_means.hpp"

namespace vesmix::membranes {
namespace {

/// The guess errs at second order in the step. The solver leaves this share of that.
constexpr double reduction = 1e-3;

/// One wall, for the outside's unknowns on it.
struct WallTerms {
  WallTerms(const Wall& given, const Solute& solute, const PolarGrid& grid, int radius)
      : wall(given),
        row(radius),
        biot(solute.is_open(given) ? given.transfer * grid.apparatus().gap() / solute.diffusivity
                                   : 0.0),
        length(grid.angle(1) * grid.geometry().metric(grid.radii()[radius])) {}

  bool is_held() const { return biot > 1e8; }
  /// Then its flux is found from the equations, since k (value − φ) would lose digits.
  bool is_wide_open() const { return biot > 1.0; }

  Wall wall;
  int row;
  double biot;
  double length;                                          ///< of each node's part
  std::vector<std::pair<int, Equations::Row>> rows = {};  ///< without the wall's own terms
  std::vector<double> shares = {};  ///< of a source at each radius, what it takes within the step
  double drained = 0.0;             ///< its share of the other rows' residuals
};

/// The linear system for the difference from a guess, which is 0 on a wall that is held.
class Correction {
 public:
  Correction(const CutGrid& grid, const Solute& solute, double lag, std::vector<double> guess)
      : grid_(grid),
        lag_(lag),
        walls_{WallTerms(solute.inner, solute, grid.grid(), 0),
               WallTerms(solute.outer, solute, grid.grid(), grid.grid().radial_points() - 1)},
        values_(std::move(guess)),
        is_held_(values_.size()) {
    const double reach = std::sqrt(lag * solute.diffusivity);
    const double gap = grid.grid().geometry().gap() / reach;
    for (const int side : {0, 1}) {
      // The source's image in the other wall counts against it if that is open too.
      const double image = walls_[1 - side].is_wide_open() ? -1.0 : 1.0;
      const auto taken = [&](double depth) {
        return std::exp(-depth) + image * std::exp(depth - 2.0 * gap);
      };
      for (const double radius : grid.grid().radii())
        walls_[side].shares.push_back(
            taken(std::abs(radius - grid.grid().radii()[walls_[side].row]) / reach) / taken(0.0));
    }
    const Region& outside = grid.regions()[0];
    for (const WallTerms& terms : walls_) {
      for (int ray = 0; ray < outside.columns && terms.is_held(); ++ray) {
        const int unknown = outside.unknown(ray, terms.row);
        if (unknown == Region::none) continue;
        is_held_[unknown] = 1;
        values_[unknown] = terms.wall.value;
      }
    }
  }

  void assemble(Equations& equations, std::span<const double> source) {
    const std::size_t count = grid_.nodes().size();
    matrix_.starts.reserve(count + 1);
    matrix_.columns.reserve(13 * count);
    matrix_.values.reserve(13 * count);
    residual_.reserve(count);
    row_sums_.reserve(count);
    int unknown = grid_.own().begin;
    for (const CutGrid::Node& node : grid_.nodes()) {
      const Equations::Row& row = equations.row(node, source);
      WallTerms* terms = node.region == 0 ? &walls_[node.row == 0 ? 0 : 1] : nullptr;
      if (terms != nullptr && (terms->row != node.row || terms->biot == 0.0)) terms = nullptr;
      if (terms != nullptr) terms->rows.emplace_back(unknown, row);
      add_row(unknown++, row, terms);
    }
  }

  bool solve(double share, double floor, const Equations& equations) {
    std::vector<double> change(residual_.size());
    const bool has_converged = solve_by_conjugate_gradients(matrix_, residual_, change, share,
                                                            floor, grid_.grid().communicator());
    close_budgets(change, equations);
    const int first = grid_.own().begin;
    for (std::size_t k = 0; k < change.size(); ++k) values_[first + k] += change[k];
    grid_.gather(values_);
    return has_converged;
  }

  /// Through a wall that lets much in, the flux is what its unknowns' equations lack without it.
  WallFluxes fluxes() const {
    std::array<double, 2> sums{};
    for (const int side : {0, 1}) {
      const WallTerms& terms = walls_[side];
      sums[side] = -terms.drained / (lag_ * terms.length);
      for (const auto& [unknown, row] : terms.rows) {
        double lack = -row.right_side;
        for (const auto [column, value] : row.entries) lack += value * values_[column];
        sums[side] += terms.is_wide_open()
                          ? lack / (lag_ * terms.length)
                          : terms.wall.transfer * (terms.wall.value - values_[unknown]);
      }
    }
    grid_.grid().communicator().sum_in_place(sums);
    const int rays = grid_.grid().azimuthal_points();
    return {sums[0] / rays, sums[1] / rays};
  }

  std::vector<double>& values() { return values_; }

 private:
  /// The sum of the residuals is solute that the solver has lost. A constant in each sealed body,
  /// and one in all the rest, makes those sums vanish. A wall that is wide open would have taken
  /// the nearer of it within the step. That counts as its flux instead, which is then far more
  /// accurate.
  void close_budgets(std::vector<double>& change, const Equations& equations) {
    const bool is_drained = walls_[0].is_wide_open() || walls_[1].is_wide_open();
    const int first = grid_.own().begin;
    const auto budget_of = [&](std::size_t k) {
      const int region = grid_.nodes()[k].region;
      return equations.is_sealed(region) ? 2 * region : 0;
    };
    std::vector<double> sums(2 * grid_.regions().size());  // of the residuals, and of the matrix
    for (std::size_t k = 0; k < change.size(); ++k) {
      if (is_held_[first + k] != 0) continue;
      sums[budget_of(k)] += residual_[k];
      sums[budget_of(k) + 1] += row_sums_[k];
      if (is_drained && budget_of(k) == 0) drain(grid_.nodes()[k], residual_[k]);
    }
    grid_.grid().communicator().sum_in_place(sums);
    for (std::size_t k = 0; k < change.size(); ++k) {
      if (budget_of(k) > 0 || !is_drained) change[k] += sums[budget_of(k)] / sums[budget_of(k) + 1];
    }
  }

  void drain(const CutGrid::Node& node, double residual) {
    const int radius = grid_.regions()[node.region].first_radius + node.row;
    for (WallTerms& terms : walls_) {
      if (terms.is_wide_open() && (node.region != 0 || radius != terms.row))
        terms.drained += terms.shares[radius] * residual;
    }
  }

  void add_row(int unknown, const Equations::Row& row, const WallTerms* terms) {
    const bool is_held = is_held_[unknown] != 0;
    const double transfer =
        terms != nullptr && !is_held ? lag_ * terms->wall.transfer * terms->length : 0.0;
    double residual = row.right_side;
    if (transfer > 0.0) residual += transfer * (terms->wall.value - values_[unknown]);
    for (const auto [column, value] : row.entries) {
      residual -= value * values_[column];
      if (column != unknown && (is_held || is_held_[column] != 0)) continue;
      matrix_.columns.push_back(column);
      matrix_.values.push_back(column == unknown ? value + transfer : value);
    }
    row_sums_.push_back(
        std::accumulate(matrix_.values.begin() + matrix_.starts.back(), matrix_.values.end(), 0.0));
    matrix_.starts.push_back(static_cast<int>(matrix_.columns.size()));
    residual_.push_back(is_held ? 0.0 : residual);
  }

  const CutGrid& grid_;
  double lag_;
  std::array<WallTerms, 2> walls_;
  std::vector<double> values_;
  std::vector<char> is_held_;
  SparseRows matrix_;
  std::vector<double> residual_;
  std::vector<double> row_sums_;
};

/// Unless a wall feeds the cell, the decay is an exact factor. Returns the rate that is left.
double take_out_decay(CutField& field, double step) {
  const Solute solute = field.record.solute();
  const auto feeds = [&](const Wall& wall) { return solute.is_open(wall) && wall.value != 0.0; };
  if (solute.decay == 0.0 || feeds(solute.inner) || feeds(solute.outer)) return solute.decay;
  const double factor = std::exp(-solute.decay * step);
  for (std::vector<double>* list : {&field.values, &field.rates}) {
    for (double& value : *list) value *= factor;
  }
  return 0.0;
}

/// The residual of a long step hides its smooth errors, by the number of cells that it diffuses
/// over.
double cells_in_reach(const CutField& field, const CutGrid& grid, double lag) {
  double ratio = 1.0;
  for (const Membrane& membrane : field.membranes)
    ratio = std::max(ratio, membrane.diffusivity_ratio);
  return std::sqrt(1.0 + lag * ratio * field.record.diffusivity /
                             square(transport::grid_spacing(grid.grid())));
}

}  // namespace

// With ω the ratio of this step h to the last, and ρ the last step's rate,
//     u − h (1 + ω)/(1 + 2ω) L u = u_carried + h ω/(1 + 2ω) ρ.
bool diffuse(CutField& field, const CutGrid& grid, double step, double last_step) {
  const double decay = take_out_decay(field, step);
  const double ratio = step / last_step;
  const double lag = step * (1.0 + ratio) / (1.0 + 2.0 * ratio);
  std::vector<double> source(field.values.size());
  std::vector<double> guess(source.size());
  double norm = 0.0;
  for (std::size_t k = 0; k < source.size(); ++k) {
    source[k] = field.values[k] + (step - lag) * field.rates[k];
    guess[k] = field.values[k] + step * field.rates[k];
    norm += square(guess[k]);
  }
  if (!std::isfinite(norm)) return false;

  Equations equations(grid, field, lag, decay);
  Correction correction(grid, field.record.solute(), lag, std::move(guess));
  correction.assemble(equations, source);
  if (!correction.solve(reduction / cells_in_reach(field, grid, lag),
                        1e-14 * std::sqrt(norm) + 1e-300, equations))
    return false;
  field.fluxes = correction.fluxes();
  for (std::size_t k = 0; k < source.size(); ++k)
    field.rates[k] = (correction.values()[k] - field.values[k]) / step;
  field.values = std::move(correction.values());
  return true;
}

}  // namespace vesmix::membranes
