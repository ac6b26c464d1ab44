#include "vesmix/stokes/translator.hpp"

#include <algorithm>
#include <cassert>

namespace vesmix {
namespace {

int terms_for(double ratio, double decay) {
  return round_up(1 + static_cast<int>(decay / -std::log(ratio)), packet);
}

double binomial(int n, int k) {
  if (k < 0 || k > n) return 0.0;
  double value = 1.0;
  for (int i = 1; i <= k; ++i) value *= static_cast<double>(n - k + i) / i;
  return value;
}

template <class Real, class Entry>
AlignedVector<Real> tabulate(int rows, int columns, Entry entry) {
  AlignedVector<Real> table;
  for (int k = 0; k < rows; ++k) {
    for (int l = 0; l < columns; ++l) table.push_back(static_cast<Real>(entry(k, l)));
  }
  return table;
}

template <class Real>
std::complex<Real> narrow(Complex z) {
  return {static_cast<Real>(z.real()), static_cast<Real>(z.imag())};
}

}  // namespace

template <class Real>
Translator<Real>::Translator(double tolerance)
    : decay_(-std::log(tolerance)),
      curve_terms_(std::max(terms_for(0.72, decay_), 2 * packet)),
      cluster_terms_(terms_for(0.6, decay_)),
      local_terms_(terms_for(0.4, decay_)),
      laurent_shift_(tabulate<Real>(cluster_terms_, cluster_terms_,
                                    [](int k, int l) { return binomial(l - 1, k - 1); })),
      taylor_shift_(tabulate<Real>(local_terms_, local_terms_, binomial)),
      conversion_(tabulate<Real>(curve_terms_, local_terms_,
                                 [](int k, int l) { return binomial(k + l - 1, l); })) {
  assert(cluster_terms_ <= curve_terms_ && curve_terms_ <= max_translated_terms);
  for (int bin = 0; bin < ratio_bins; ++bin) {
    terms_by_ratio_[bin] = terms_needed(square((bin + 1.0) / ratio_bins), decay_, curve_terms_);
  }
}

template <class Real>
double Translator<Real>::reach(int terms) const {
  return std::exp(-decay_ / (terms - 1));
}

template <class Real>
void Translator<Real>::laurent_to_laurent(const Expansion<Real>& from, const Expansion<Real>& to) {
  shift(from, to, true);
}

template <class Real>
void Translator<Real>::taylor_to_taylor(const Expansion<Real>& from, const Expansion<Real>& to) {
  shift(from, to, false);
}

/// The scaling holds powers of R/δ, so a short shift goes by way of a centre further off.
template <class Real>
void Translator<Real>::shift(const Expansion<Real>& from, const Expansion<Real>& to, bool laurent) {
  const double radius = std::max(from.disc.radius, to.disc.radius);
  const Complex offset = to.disc.centre - from.disc.centre;
  if (dot(offset, offset) >= square(0.1 * radius)) {
    shift_directly(from, to, laurent);
    return;
  }
  detour_.assign(PowerSeries<Real>::size_for(to.series.terms), Real{0});
  const Expansion<Real> between{{from.disc.centre + 0.25 * radius, radius},
                                {detour_.data(), to.series.terms}};
  shift_directly(from, between, laurent);
  shift_directly(between, to, laurent);
}

template <class Real>
void Translator<Real>::shift_directly(const Expansion<Real>& from, const Expansion<Real>& to,
                                      bool laurent) const {
  const Complex offset = to.disc.centre - from.disc.centre;
  const Complex inverse = std::conj(offset) / dot(offset, offset);
  const Complex recentre = std::conj(offset) / from.disc.radius;
  const int terms = to.series.terms;
  if (laurent) {
    kernels_.translate({from.series, terms, to.series, terms, laurent_shift_.data(), terms,
                        narrow<Real>(-from.disc.radius * inverse),
                        narrow<Real>(-offset / to.disc.radius), narrow<Real>(-recentre), -1});
  } else {
    kernels_.translate({from.series, terms, to.series, terms, taylor_shift_.data(), terms,
                        narrow<Real>(std::conj(recentre)), narrow<Real>(to.disc.radius * inverse),
                        narrow<Real>(recentre), 1});
  }
}

template <class Real>
bool Translator<Real>::laurent_to_taylor(const Expansion<Real>& from,
                                         const Expansion<Real>& to) const {
  const Complex offset = to.disc.centre - from.disc.centre;
  const double source = from.disc.radius;
  const double target = to.disc.radius;
  const double source_range = from.series.terms == curve_terms_ ? curve_range_ : cluster_range_;
  const double nearest = std::max(source * source_range + target, target * local_range_ + source);
  if (dot(offset, offset) < square(nearest)) return false;
  const double distance = magnitude(offset);
  const auto terms_at = [&](double ratio) {
    return terms_by_ratio_[static_cast<int>(ratio * ratio_bins)];
  };
  const Complex inverse = std::conj(offset) * (1.0 / dot(offset, offset));
  kernels_.translate(
      {from.series, std::min(terms_at(source / (distance - target)), from.series.terms), to.series,
       std::min(terms_at(target / (distance - source)), local_terms_), conversion_.data(),
       local_terms_, narrow<Real>(source * inverse), narrow<Real>(-target * inverse),
       narrow<Real>(-std::conj(offset) / source), -1});
  return true;
}

/// At a distance d the trapezoid rule errs by e^(−2πd/spacing). Bends call for twice that distance.
template <class Real>
bool Translator<Real>::nodes_to_taylor(const CurveSource<Real>& from, Complex centre,
                                       double spacing, const Expansion<Real>& to) const {
  const double radius = to.disc.radius;
  const double clearance = std::max(radius * local_range_, radius + decay_ * spacing / pi);
  return kernels_.nodes_to_taylor(from, narrow<Real>(to.disc.centre - centre),
                                  static_cast<Real>(clearance), static_cast<Real>(radius), decay_,
                                  to.series);
}

template class Translator<float>;
template class Translator<double>;

}  // namespace vesmix
