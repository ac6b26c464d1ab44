#include "vesmix/tasks/solute/field.hpp"

#include <algorithm>
#include <cmath>

#include "vesmix/analysis/statistics.hpp"
#include "vesmix/base/error.hpp"
#include "vesmix/planning/costs.hpp"
#include "vesmix/study/regions.hpp"
#include "vesmix/transport/bounds.hpp"
#include "vesmix/transport/resolution.hpp"

namespace vesmix {
namespace {

/// The first of `times` that is not among the `taken`.
double next_of(const std::vector<double>& times, std::size_t taken) {
  return taken < times.size() ? times[taken] : HUGE_VAL;
}

}  // namespace

Field::Field(const Sweep& sweep, const Item& own, Surroundings& surroundings,
             const TaskContext& context)
    : sweep_(sweep),
      item_(own),
      surroundings_(surroundings),
      group_(context.group),
      files_(sweep, own, context),
      request_(
          accuracy_request(own.settings, surroundings.extent, surroundings.medium->population())),
      check_times_(check_times(request_)),
      gauge_times_(gauge_times(request_)),
      expected_work_(expected_resolution(own.settings, request_).work()) {
  request_.solute.diffusivity =
      solute_of(own.settings, surroundings.medium->mean_speed).diffusivity;
  // A field that an expression puts into the bodies is there to be followed.
  const std::string& condition = own.settings[key::initial_condition];
  if (!request_.is_couette && sweep.config().expressions.contains(condition))
    request_.covers_means |= depends_on_bodies(sweep.config(), condition);
  if (!files_.resume([&](const Hdf5Reader& file) { read_progress(file); })) {
    ladder_ = {};
    output_.reset();
  }
  try {
    complete_request(ladder_.trials.empty() && !ladder_.open);
  } catch (const InputError& error) {  // an expression that is not finite at a point of this grid
    fail(error.what());
  }
}

bool Field::is_copy() const {
  const Population* population = surroundings_.medium->population();
  return population != nullptr && population->bodies() == 0;
}

void Field::complete_request(bool is_new) {
  const InitialFields::Start& start = surroundings_.starts.of(item_);
  const Solute& solute = request_.solute;
  const transport::Bounds bounds(solute, start.low, start.high);
  request_.initial_l2 = start.l2;
  request_.size = bounds.size();
  // Dividing by a power of two changes no digit. It keeps squares and snapshots within range.
  const int exponent = request_.size > 0.0 ? std::ilogb(request_.size) : 0;
  if (is_new) request_.unit = std::abs(exponent) > 50 ? std::ldexp(1.0, exponent) : 1.0;
  request_.flux_size = std::max(bounds.high - bounds.low, 1e-6 * request_.size) *
                       std::min(std::max(solute.inner.transfer, solute.outer.transfer),
                                solute.diffusivity / request_.apparatus.gap());
  if (item_.reference < 0) return;

  const Hdf5Reader file(sweep_.directory.result(sweep_.item(item_.reference)), group_);
  const std::vector<double>& times = check_times_;
  if (file.has_dataset("error/t") && file.read_list("error/t") == times) {
    request_.reference_norm = file.read_list("error/checked_norm");
    request_.reference_error = file.read_list("error/mix_norm");
  }
  request_.reference_norm.resize(times.size(), NAN);
  request_.reference_error.resize(times.size(), NAN);
  const Table series = read_field_series(file);
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (!std::isnan(request_.reference_norm[k])) continue;
    request_.reference_norm[k] = time_average(series["t"], series["mix_norm"], times[k], times[k]);
  }
}

bool Field::open_trial() {
  if (!failure_.empty() || is_copy()) return false;
  if (ladder_.open) return true;
  verdict_ = judge(request_, ladder_.trials);
  if (!verdict_.next && ladder_.trials[verdict_.accepted].has_broken) {
    fail(failure_reason(last_broken_.state.record));
    return false;
  }
  // The accepted trial runs once more if it did not write for the user.
  const Resolution next =
      verdict_.next ? *verdict_.next : ladder_.trials[verdict_.accepted].resolution;
  if (!verdict_.next && output_ && output_->resolution == next) return false;
  ladder_.open = Ladder::Open{Trial{next, {}}};
  if (!verdict_.next || verdict_.next_is_likely)
    begin_output(next, static_cast<int>(ladder_.trials.size()), 0);
  return true;
}

void Field::hope_for_acceptance() {
  if (verdict_.next_may_be_accepted && !has_output() && ladder_.open.value().trial.checks.empty())
    begin_output(resolution(), static_cast<int>(ladder_.trials.size()), 0);
}

void Field::begin_output(const Resolution& resolution, int trial, int stored_snapshots) {
  const PolarGrid own = surroundings_.grid(resolution);
  const PolarGrid& grid = request_.method->picture_grid(own, surroundings_.snapshots);
  output_.emplace(FieldOutput{resolution,
                              trial,
                              {files_, sweep_.provenance, grid, trial, stored_snapshots},
                              inside_series(sweep_.config()),
                              {request_, resolution.step}});
}

/// At the release they are known without the solver, which may have smeared a jump at the
/// membranes.
std::vector<double> Field::inside_means(double time, SoluteSolver& solver, int slot) const {
  std::vector<double> means;
  if (!request_.is_couette && time == 0.0 && request_.solute.membranes.empty())
    means = surroundings_.starts.of(item_).inside_means;
  if (!request_.is_couette && means.empty()) {
    means = solver.inside_means(slot);
    for (double& mean : means) mean *= request_.unit;
  }
  means.resize(1 + sweep_.config().species.size(), NAN);
  return means;
}

double Field::next_row_time() const {
  return next_of(surroundings_.row_times, output_.value().series.rows());
}

double Field::next_time() const {
  const double check = next_of(check_times_, ladder_.open.value().trial.checks.size());
  if (!has_output()) return check;
  const FieldOutput& output = output_.value();
  return std::min({check,
                   output.interpolator.waits_for(next_row_time()) ? HUGE_VAL : next_row_time(),
                   output.interpolator.next_time(),
                   next_of(surroundings_.snapshot_times, output.snapshots.count()),
                   next_of(gauge_times_, output.gauge.rows())});
}

bool Field::take_output(double time, SoluteSolver& solver, int slot) {
  has_changed_ = true;
  const double now = next_time();
  if (now > time) return true;

  Norms n = solver.norms(slot);
  WallFluxes flux = solver.fluxes(slot);
  if (!std::isfinite(n.mean + n.l1 + n.l2 + n.mix_norm + n.fluctuation_norm)) return false;
  for (double* value :
       {&n.mean, &n.l1, &n.l2, &n.mix_norm, &n.fluctuation_norm, &flux.inner, &flux.outer}) {
    *value *= request_.unit;
  }

  const std::vector<double> inside = has_output() || request_.covers_means
                                         ? inside_means(now, solver, slot)
                                         : std::vector<double>{NAN};
  Trial& trial = ladder_.open.value().trial;
  if (next_of(check_times_, trial.checks.size()) <= time) {
    trial.checks.push_back({n.mix_norm, n.l2, flux.inner, flux.outer, n.mean, inside.front()});
    // Its rows can cost more than its steps, and nobody would read them.
    if (has_output() && is_bound_to_miss(request_, ladder_.trials, trial)) output_.reset();
  }
  if (!has_output()) return true;
  FieldOutput& output = output_.value();
  RowInterpolator::Values values{n.mean,     n.l1,      n.l2, n.mix_norm, n.fluctuation_norm,
                                 flux.inner, flux.outer};
  values.insert(values.end(), inside.begin(), inside.end());
  take_rows(time, values);
  if (const double t = next_of(gauge_times_, output.gauge.rows()); t <= time)
    output.gauge.append({t, n.mean, n.mix_norm, flux.inner, flux.outer, inside.front()});
  if (next_of(surroundings_.snapshot_times, output.snapshots.count()) <= time)
    output.snapshots.add(solver.picture(slot, output.snapshots.grid()));
  return true;
}

void Field::take_rows(double time, const RowInterpolator::Values& values) {
  FieldOutput& output = output_.value();
  RowInterpolator& interpolator = output.interpolator;
  if (interpolator.next_time() <= time) {
    std::vector<double> waiting;
    for (std::size_t row = output.series.rows();; ++row) {
      const double t = next_of(surroundings_.row_times, row);
      if (!interpolator.waits_for(t)) break;
      waiting.push_back(t);
    }
    interpolator.add(values);
    for (const double t : waiting) output.add_row(t, interpolator.at(t));
  }
  const double t = next_row_time();
  if (t <= time && !interpolator.waits_for(t)) output.add_row(t, values);
}

void Field::close_trial(const FieldRecord& record) {
  has_changed_ = true;
  Ladder::Open& ended = ladder_.open.value();
  ended.trial.has_broken = record.failed();
  ended.state.record = record;
  if (has_output()) {
    output_.value().is_whole = true;
    output_.value().record = record;
  }
  last_broken_ = record.failed() ? ended : Ladder::Open{};
  ladder_.close();
}

double Field::fraction() const {
  if (!ladder_.open) return 0.0;
  const double done = ladder_.work_done();
  const double reached = static_cast<double>(state().steps) * resolution().step / request_.duration;
  const double all = std::max(done + resolution().work(), 1.15 * expected_work_);
  return std::min((done + reached * resolution().work()) / all, 0.999);
}

Outcome Field::finish() {
  if (!failure_.empty()) {
    files_.save_failure(failure_, [&](Hdf5Writer& file) { write_progress(file); });
    return Outcome::failed;
  }
  files_.write_result([&](Hdf5Writer& file) { return write_result(file); });
  return Outcome::done;
}

}  // namespace vesmix
