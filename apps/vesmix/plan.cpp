#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "apps/vesmix/closing_report.hpp"
#include "apps/vesmix/commands.hpp"
#include "vesmix/config/text.hpp"
#include "vesmix/planning/calibration.hpp"
#include "vesmix/planning/physics.hpp"
#include "vesmix/planning/workload.hpp"
#include "vesmix/runner/machine.hpp"
#include "vesmix/runner/queue.hpp"

namespace vesmix {
namespace {

using text::counted;

constexpr double launch_seconds = 0.4;  // to start MPI, and to write the tables at the end

std::string time_text(double seconds) {
  if (seconds < 120.0) return fmt::format("{:.1f} s", seconds);
  if (seconds < 7200.0) return fmt::format("{:.1f} min", seconds / 60.0);
  return fmt::format("{:.1f} h", seconds / 3600.0);
}

std::string size_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.1f} MB", bytes / 1e6)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

std::string work_text(const Sweep& sweep, const Job& job) {
  const Item& first = sweep.item(job.members.front());
  if (first.kind == Kind::tracers) {
    return fmt::format("{} in {}\n", counted(tracer_count(first.settings), "tracer"), first.id);
  }
  if (first.kind == Kind::flow) {
    const Population population(sweep.config(), first.settings);
    std::string text =
        fmt::format("flow {}, {}", first.id, counted(population.bodies(), "vesicle"));
    for (const Species& kind : population.species) {
      if (!kind.name.empty()) text += fmt::format(", {} {}", kind.count, kind.name);
    }
    return text + '\n';
  }
  std::string text =
      counted(job.members.size(), first.kind == Kind::solute ? "case" : "reference run") + '\n';
  for (const int member : job.members) text += fmt::format("{:42}{}\n", "", sweep.item(member).id);
  return text;
}

std::string span_text(double least, double greatest) {
  if (least > greatest || std::isnan(least)) return "-";
  return least == greatest ? fmt::format("{:.3g}", least)
                           : fmt::format("{:.3g} to {:.3g}", least, greatest);
}

/// P R/D of each species that has bodies. None if the solute feels no membrane.
std::vector<double> membrane_sherwood_numbers(const Config& config, const Settings& settings,
                                              double diffusivity) {
  const Population population(config, settings);
  const std::vector<Membrane> membranes = membranes_of(settings, population);
  std::vector<double> numbers;
  for (std::size_t k = 0; k < membranes.size(); ++k) {
    const Species& kind = population.species[k];
    const double permeability = membranes[k].permeability;
    if (kind.count > 0)
      numbers.push_back(permeability == 0.0 ? 0.0
                                            : permeability * kind.perimeter_radius() / diffusivity);
  }
  return numbers;
}

/// With the empty cell's mean speed, as the flows' own is not known yet.
std::string groups_text(const Sweep& sweep) {
  struct Row {
    Groups groups;
    double mean_speed;
    double least_peclet = INFINITY;
    double greatest_peclet = 0.0;
    double least_sherwood = INFINITY;
    double greatest_sherwood = -1.0;
  };
  std::map<int, Row> flows;
  for (const int index : sweep.study.all(Kind::flow)) {
    const Settings& settings = sweep.item(index).settings;
    flows.emplace(index, Row{Groups(settings, Population(sweep.config(), settings)),
                             Cell(settings).mixing_extent().rms_speed});
  }
  for (const int index : sweep.study.all(Kind::solute)) {
    Row& row = flows.at(sweep.item(index).flow);
    const Settings& settings = sweep.item(index).settings;
    const double diffusivity = solute_of(settings, row.mean_speed).diffusivity;
    const double peclet = row.groups.shear_rate * square(row.groups.perimeter_radius) / diffusivity;
    for (const double sherwood : membrane_sherwood_numbers(sweep.config(), settings, diffusivity)) {
      row.least_sherwood = std::min(row.least_sherwood, sherwood);
      row.greatest_sherwood = std::max(row.greatest_sherwood, sherwood);
    }
    row.least_peclet = std::min(row.least_peclet, peclet);
    row.greatest_peclet = std::max(row.greatest_peclet, peclet);
  }
  std::vector<std::vector<std::string>> rows{
      {"flows like", "capillary number", "confinement", "vesicle Peclet number"}};
  const bool has_membranes = std::ranges::any_of(
      flows, [](const auto& flow) { return flow.second.greatest_sherwood >= 0.0; });
  if (has_membranes) rows.front().emplace_back("membrane Sherwood number");
  std::set<std::vector<std::string>> seen;
  for (const auto& [index, row] : flows) {
    std::vector<std::string> cells{
        span_text(row.groups.capillary_number, row.groups.capillary_number),
        span_text(row.groups.confinement, row.groups.confinement),
        span_text(row.least_peclet, row.greatest_peclet)};
    if (has_membranes) cells.push_back(span_text(row.least_sherwood, row.greatest_sherwood));
    if (!seen.insert(cells).second) continue;
    cells.insert(cells.begin(), sweep.item(index).id);
    rows.push_back(cells);
  }
  return aligned_text(rows);
}

}  // namespace

Pace learned_pace(const ResultsDirectory& directory) {
  const std::string saved = is_present(directory.pace()) ? read_text(directory.pace()) : "";
  return Pace(measure_slowness(), saved);
}

std::string plan_report(const Sweep& sweep, int ranks) {
  Workload workload(sweep, ranks);
  const Pace pace = learned_pace(sweep.directory);
  std::vector<double> seconds;
  seconds.reserve(workload.jobs.size());
  for (Job& job : workload.jobs) seconds.push_back(job.seconds *= pace.factor(job.kind));
  const Simulation simulation = simulate(workload.jobs, std::vector<int>(ranks, 0), seconds);

  std::multimap<double, std::size_t> by_start;
  for (std::size_t k = 0; k < seconds.size(); ++k) by_start.emplace(simulation.starts[k], k);
  std::string report =
      fmt::format("{:>5} {:>10} {:>10} {:>10}  work\n", "ranks", "start", "time", "a rank");
  double bytes = 0.0;
  std::size_t left = 0;
  for (const auto& [start, k] : by_start) {
    const Job& job = workload.jobs[k];
    report += fmt::format("{:>5} {:>10} {:>10} {:>10}  {}", job.width, time_text(start),
                          time_text(job.seconds * (1.0 - job.fraction)),
                          size_text(workload.bytes_per_rank[k]), work_text(sweep, job));
    bytes = std::max(bytes, workload.bytes_per_rank[k]);
    left += job.members.size();
  }
  const Study& study = sweep.study;
  const Shard shard = sweep.directory.shard;
  report += fmt::format("\n{}\n{}, {}, {}", groups_text(sweep),
                        counted(study.all(Kind::flow).size(), "flow"),
                        counted(study.all(Kind::solute).size(), "case"),
                        counted(study.all(Kind::reference).size(), "reference run"));
  if (!study.all(Kind::tracers).empty())
    report += ", " + counted(study.all(Kind::tracers).size(), "tracer run");
  if (left < workload.owned.size())
    report += fmt::format("; {} of them done", workload.owned.size() - left);
  if (shard.count > 1) report += fmt::format("\nshard   {}/{}", shard.index, shard.count);
  report += fmt::format(
      "\ntime    {} on {} {}\n", time_text(launch_seconds + simulation.seconds),
      counted(ranks, "rank"),
      pace.text().empty() ? "like this machine's cores" : "at the pace of the work so far");
  report += fmt::format("idle    {:.1f} % of rank time\n", 100.0 * simulation.idle_share);
  report += fmt::format("memory  {} a rank at most; this machine has {} in all\n", size_text(bytes),
                        size_text(node_memory()));
  report += fmt::format("disk    {} for the whole sweep\n", size_text(workload.disk_bytes));
  return report + fmt::format("output  {}\n", sweep.directory.root.string());
}

}  // namespace vesmix
