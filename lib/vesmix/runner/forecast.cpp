#include "vesmix/runner/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <utility>

namespace vesmix {
namespace {

/// An estimate weighs as much as having measured this share of the job.
constexpr double estimate_weight = 0.05;
/// Where costs differ fivefold for unknown reasons, the worst is this far above the middle.
constexpr double worst_surprise = 2.5;

}  // namespace

std::string rough_duration(double seconds) {
  const long minutes = std::lround(seconds / 60.0);
  if (seconds < 10.0) return fmt::format("{:.1f} s", seconds);
  if (seconds < 100.0) return fmt::format("{:.0f} s", seconds);
  if (minutes < 100) return fmt::format("{} min", minutes);
  return fmt::format("{} h {:02} min", minutes / 60, minutes % 60);
}

Pace::Pace(double guess, const std::string& saved) : guess_(guess) {
  std::istringstream lines(saved);
  int kind = 0;
  for (Sums sums; lines >> kind >> sums.measured >> sums.estimated;) {
    if (sums.measured > 0.0 && sums.estimated > 0.0) kinds_[kind] = sums;
  }
}

void Pace::add(int kind, double measured, double estimated) {
  kinds_[kind].measured += measured;
  kinds_[kind].estimated += estimated;
}

/// A kind starts from the pace of all, and that from the guess. Each weighs as much as a second.
double Pace::factor(int kind) const {
  const auto ratio = [](Sums sums, double prior) {
    return (sums.measured + 1.0) / (std::max(sums.estimated, 0.0) + 1.0 / prior);
  };
  Sums all;
  for (const auto& [other, sums] : kinds_) {
    all.measured += sums.measured;
    all.estimated += sums.estimated;
  }
  const auto own = kinds_.find(kind);
  return ratio(own == kinds_.end() ? Sums{} : own->second, ratio(all, guess_));
}

std::string Pace::text() const {
  std::string lines;
  for (const auto& [kind, sums] : kinds_) {
    lines += fmt::format("{} {:g} {:g}\n", kind, sums.measured, sums.estimated);
  }
  return lines;
}

Forecast::Forecast(const std::vector<Job>& jobs, int ranks, Pace pace)
    : jobs_(jobs), ranks_(ranks), pace_(std::move(pace)), records_(jobs.size()) {
  for (int job = static_cast<int>(jobs.size()) - 1; job >= 0; --job) {
    const Job& one = jobs[job];
    records_[job].fraction = one.fraction;
    untouched_work_[one.kind] += one.width * one.seconds * (1.0 - one.fraction);
    work_done_ += one.width * one.seconds * one.fraction * pace_.factor(one.kind);
    const double length = chain(job);
    for (const int need : one.needs) {
      int& successor = records_[need].successor;
      if (successor < 0 || length > chain(successor)) successor = job;
    }
  }
}

void Forecast::touch(int job) {
  if (std::exchange(records_[job].is_touched, true)) return;
  const Job& one = jobs_[job];
  untouched_work_[one.kind] -= one.width * one.seconds * (1.0 - one.fraction);
  open_.insert(job);
}

void Forecast::advance(int job, double fraction, double gain, double seconds) {
  touch(job);
  const Job& one = jobs_[job];
  Record& record = records_[job];
  record.fraction = fraction;
  record.measured_fraction += gain;
  record.measured_seconds += seconds;
  pace_.add(one.kind, one.width * seconds, one.width * gain * one.seconds);
  work_done_ += one.width * seconds;
}

void Forecast::close(int job) {
  touch(job);
  open_.erase(job);
  records_[job].is_closed = true;
  ++closed_;
}

double Forecast::seconds_left(int job) const {
  const Record& record = records_[job];
  if (record.is_closed) return 0.0;
  const double estimate = jobs_[job].seconds * pace_.factor(jobs_[job].kind);
  return (1.0 - record.fraction) * (record.measured_seconds + estimate_weight * estimate) /
         (std::max(record.measured_fraction, 0.0) + estimate_weight);
}

double Forecast::chain(int job) const {
  double seconds = 0.0;
  for (; job >= 0; job = records_[job].successor) seconds += seconds_left(job);
  return seconds;
}

double Forecast::worst_chain(int job) const {
  const double measured = std::max(records_[job].measured_fraction, 0.0);
  const double doubt = estimate_weight / (measured + estimate_weight);
  return (1.0 + (worst_surprise - 1.0) * doubt) * chain(job);
}

double Forecast::horizon() const {
  double work = 0.0;
  for (const auto& [kind, seconds] : untouched_work_) work += seconds * pace_.factor(kind);
  for (const int job : open_) work += jobs_[job].width * seconds_left(job);
  return std::max(work, 0.0) / ranks_;
}

double Forecast::fraction() const {
  const double all = work_done_ + ranks_ * horizon();
  return all > 0.0 ? work_done_ / all : 1.0;
}

double Forecast::seconds_left() const {
  double seconds = horizon();
  for (int job = 0; job < static_cast<int>(jobs_.size()); ++job) {
    if (!records_[job].is_closed) seconds = std::max(seconds, chain(job));
  }
  return seconds;
}

std::string Forecast::describe() const {
  return fmt::format("{:.0f}%, {} of {} tasks, about {} left", std::floor(100.0 * fraction()),
                     closed_, jobs_.size(), rough_duration(seconds_left()));
}

}  // namespace vesmix
