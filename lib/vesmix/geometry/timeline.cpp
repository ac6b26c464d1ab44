#include "vesmix/geometry/timeline.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/minima.hpp>
#include <numeric>
#include <utility>

namespace vesmix {
namespace {

using Function = std::function<double(double)>;

/// The weights of a parabola's values at 0, ½ and 1 in its value at `s`.
std::array<double, 3> parabola_weights(double s) {
  return {(1.0 - s) * (1.0 - 2.0 * s), 4.0 * s * (1.0 - s), s * (2.0 * s - 1.0)};
}

Apparatus difference(Apparatus a, const Apparatus& b, double weight = 1.0) {
  for (const DrivePart& part : drive_parts) a.*part.value -= weight * b.*part.value;
  return a;
}

/// Simpson's rule with halving, from the values `f` at the ends and the middle. The depth is
/// bounded, so that rounding errors in the integrand cannot keep it busy.
double simpson(const Function& integrand, Interval piece, std::array<double, 3> f, double tolerance,
               int depth) {
  const double middle = std::midpoint(piece.from, piece.to);
  const double early = integrand(std::midpoint(piece.from, middle));
  const double late = integrand(std::midpoint(middle, piece.to));
  const double coarse = piece.length() * (f[0] + 4.0 * f[1] + f[2]) / 6.0;
  const double fine = piece.length() * (f[0] + 4.0 * (early + late) + 2.0 * f[1] + f[2]) / 12.0;
  if (depth == 0 || std::abs(fine - coarse) <= tolerance) return fine + (fine - coarse) / 15.0;
  return simpson(integrand, {piece.from, middle}, {f[0], early, f[1]}, tolerance, depth - 1) +
         simpson(integrand, {middle, piece.to}, {f[1], late, f[2]}, tolerance, depth - 1);
}

/// ⟨|v₀|²⟩^½ is the root of a quadratic form in the drive, which is quick to evaluate.
std::function<double(const Apparatus&)> rms_speed_in(Apparatus cell) {
  constexpr std::size_t count = drive_parts.size();
  const auto energy = [&](std::size_t i, std::size_t j, double sign) {
    for (const DrivePart& part : drive_parts) cell.*part.value = 0.0;
    cell.*drive_parts[i].value += 1.0;
    cell.*drive_parts[j].value += sign;
    return square(cell.couette_rms_speed());
  };
  std::array<std::array<double, count>, count> form{};
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j)
      form[i][j] = (energy(i, j, 1.0) - energy(i, j, -1.0)) / 4.0;
  }
  return [form](const Apparatus& now) {
    double sum = 0.0;
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j)
        sum += form[i][j] * now.*drive_parts[i].value * now.*drive_parts[j].value;
    }
    return std::sqrt(std::max(sum, 0.0));
  };
}

/// A rate, as one step sees it. Both numbers are strains.
struct Course {
  double strain = 0.0;      ///< the largest rate, times the step
  double unevenness = 0.0;  ///< as Timeline::unevenness
};

Course course_of(const Function& rate, Interval step) {
  constexpr int parts = 8;
  std::array<double, parts + 1> rates{};
  for (int k = 0; k <= parts; ++k) rates[k] = rate(std::lerp(step.from, step.to, 1.0 * k / parts));
  Course course{step.length() * std::ranges::max(rates)};
  for (int k = 1; k < parts; ++k) {
    const auto [first, middle, last] = parabola_weights(1.0 * k / parts);
    const double parabola = first * rates[0] + middle * rates[parts / 2] + last * rates[parts];
    course.unevenness += std::abs(rates[k] - parabola) * step.length() / parts;
  }
  return course;
}

bool is_instant(Interval interval) { return interval.length() <= 1e-12 * std::abs(interval.to); }

}  // namespace

std::vector<double> Timeline::jumps(Interval interval) {
  scan_.reach(interval.to);
  const std::vector<double>& all = scan_.jumps();
  return {std::ranges::lower_bound(all, interval.from), std::ranges::lower_bound(all, interval.to)};
}

std::vector<Interval> Timeline::pieces(Interval interval) {
  scan_.reach(interval.to);
  const std::vector<double>& corners = scan_.corners();
  std::vector<Interval> pieces;
  auto corner = std::ranges::upper_bound(corners, interval.from);
  for (double from = interval.from; from < interval.to;) {
    const double to = corner == corners.end() ? interval.to : std::min(*corner++, interval.to);
    if (to > std::nextafter(from, to)) pieces.push_back({from, to});
    from = to;
  }
  return pieces;
}

double Timeline::integral(Interval interval, const Function& integrand) {
  double sum = 0.0;
  for (const Interval piece : pieces(interval)) {
    const std::array f{integrand(piece.from), integrand(std::midpoint(piece.from, piece.to)),
                       integrand(piece.to)};
    const double size = std::abs(f[0]) + std::abs(f[1]) + std::abs(f[2]);
    sum += simpson(integrand, piece, f, 1e-9 * size * piece.length(), 10);
  }
  return sum;
}

double Timeline::average(const Apparatus& apparatus, Interval interval,
                         const std::function<double(const Apparatus&)>& quantity) {
  const auto at = [&](double time) { return quantity(drive().at(apparatus, time)); };
  if (!drive().varies() || is_instant(interval)) return at(interval.from);
  return integral(interval, at) / interval.length();
}

Apparatus Timeline::mean(const Apparatus& apparatus, Interval interval) {
  Apparatus mean = apparatus;
  for (const DrivePart& part : drive_parts) {
    if (!(drive().*part.signal)) continue;
    mean.*part.value =
        average(apparatus, interval, [&](const Apparatus& now) { return now.*part.value; });
  }
  return mean;
}

Drive::Extent Timeline::extent(const Apparatus& apparatus, Interval interval) {
  Apparatus before = drive().at(apparatus, interval.from);
  if (!drive().varies() || is_instant(interval)) {
    return {before.couette_rms_speed(),
            before.shear_rate(),
            before.largest_angular_speed(),
            0.0,
            before.shear_rate(),
            apparatus.geometry()->stirring_strain(),
            drive().varies()};
  }
  Drive::Extent extent{.stirring_strain = apparatus.geometry()->stirring_strain(), .varies = true};
  extent.rms_speed = average(apparatus, interval, rms_speed_in(apparatus));
  extent.mean_shear_rate = average(apparatus, interval, &Apparatus::shear_rate);
  const std::vector<Interval> all = pieces(interval);
  before = drive().at(apparatus, all.front().from);
  // A peak on an end is taken just inside it, as by the first releases, whose tracers' steps
  // follow.
  constexpr double margin = 1e-4;
  double variation = 0.0;
  Interval fastest = all.front();
  for (const Interval piece : all) {
    for (const double share : {margin, 0.25, 0.5, 0.75, 1.0 - margin}) {
      const Apparatus now = drive().at(apparatus, std::lerp(piece.from, piece.to, share));
      if (now.shear_rate() > extent.shear_rate) fastest = piece;
      extent.shear_rate = std::max(extent.shear_rate, now.shear_rate());
      extent.angular_speed = std::max(extent.angular_speed, now.largest_angular_speed());
      variation += difference(std::exchange(before, now), now).largest_angular_speed();
    }
  }
  // Steps are fractions of the peak's time scale, and should not depend on where samples fell.
  const auto negated_rate = [&](double share) {
    const double time = std::lerp(fastest.from, fastest.to, share);
    const double inset = margin * fastest.length();
    const double inside = std::clamp(time, interval.from + inset, interval.to - inset);
    return -drive().at(apparatus, inside).shear_rate();
  };
  const double peak = -boost::math::tools::brent_find_minima(negated_rate, -0.25, 1.25, 20).second;
  extent.shear_rate = std::max(extent.shear_rate, peak);
  if (variation > 0.0) extent.change_rate = variation / (extent.angular_speed * interval.length());
  return extent;
}

double Timeline::unevenness(const Apparatus& apparatus, Interval interval,
                            double (Apparatus::*size)() const) {
  if (!drive().varies()) return 0.0;
  const auto at = [&](double time) { return drive().at(apparatus, time); };
  const std::array nodes{at(interval.from), at(std::midpoint(interval.from, interval.to)),
                         at(interval.to)};
  double sum = 0.0;
  for (const Interval piece : pieces(interval)) {
    const int parts = static_cast<int>(std::ceil(16.0 * piece.length() / interval.length()));
    for (int k = 0; k < parts; ++k) {
      const double time = std::lerp(piece.from, piece.to, (k + 0.5) / parts);
      const std::array weights = parabola_weights((time - interval.from) / interval.length());
      Apparatus missed = at(time);
      for (std::size_t n = 0; n < nodes.size(); ++n)
        missed = difference(missed, nodes[n], weights[n]);
      sum += (missed.*size)() * piece.length() / parts;
    }
  }
  return sum;
}

std::vector<Interval> Timeline::steps(const Apparatus& apparatus, Interval interval,
                                      const Function& body_rate, double most_strain) {
  constexpr double most_undriven_strain = 0.25;
  const auto is_even = [](const Course& course) {
    return course.unevenness <= 0.01 * course.strain + 1e-4;
  };
  const auto can_be_taken = [&](Interval step) {
    const auto at = [&](double time) { return drive().at(apparatus, time); };
    Course driven = course_of([&](double time) { return at(time).shear_rate(); }, step);
    driven.unevenness = unevenness(apparatus, step, &Apparatus::shear_rate);
    if (driven.strain > most_strain * (1.0 + 1e-6) || !is_even(driven)) return false;
    const Course undriven =
        course_of([&](double time) { return undriven_rate(body_rate(time), at(time)); }, step);
    return undriven.strain <= most_undriven_strain &&
           is_even({driven.strain + undriven.strain, undriven.unevenness});
  };

  std::vector<Interval> steps;
  const std::function<void(Interval)> divide = [&](Interval step) {
    if (is_instant(step) || can_be_taken(step)) return steps.push_back(step);
    divide({step.from, std::midpoint(step.from, step.to)});
    divide({std::midpoint(step.from, step.to), step.to});
  };
  std::vector<double> ends = jumps(interval);
  ends.push_back(interval.to);
  double from = interval.from;
  for (const double to : ends) {
    // A jump that rounding has put just inside an end leaves a sliver, which is left out.
    if (to - from > 1e-9 * interval.length()) divide({from, to});
    from = std::nextafter(to, HUGE_VAL);
  }
  if (steps.empty()) steps.push_back(interval);
  return steps;
}

}  // namespace vesmix
