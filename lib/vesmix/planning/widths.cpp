#include "vesmix/planning/widths.hpp"
#include "vesmix/runner/queue.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <set>

namespace vesmix {
namespace {

/// With so many fields the shared velocities cost next to nothing. More would make checkpoints
/// slow.
constexpr int most_in_a_batch = 64;
/// In seconds. A chain that is shorter than this is not worth more ranks.
constexpr double shortest_budget = 0.05;

class Sizing {
 public:
  Sizing(const std::vector<Cost>& costs, int ranks, std::optional<int> given_width)
      : costs_(costs), ranks_(ranks), given_width_(given_width) {}

  double seconds(const Family& family) const {
    return task_seconds(costs_, family.lane(0), family.width);
  }

  /// The time for which a family could leave other ranks idle. That is none if it uses them all.
  double narrow_seconds(const Family& family) const {
    return family.width < ranks_ ? seconds(family) : 0.0;
  }

  void start(Family& family) const {
    family.lanes = ceil_div(static_cast<int>(family.members.size()), most_in_a_batch);
    family.width = std::min(given_width_.value_or(1), ranks_);
    while (!given_width_ && family.width < ranks_ &&
           task_bytes_per_rank(costs_, family.members, family.width) > most_bytes_per_rank) {
      family.width = std::min(2 * family.width, ranks_);
    }
  }

  /// Gives more ranks to a flow, or to the slowest of the families that wait for it, until the two
  /// together fit in the `budget`.
  void fit(Family* flow, const std::vector<Family*>& followers, double budget) const {
    std::set<const Family*> spent;
    while (true) {
      Family* last = nullptr;
      for (Family* family : followers) {
        if (last == nullptr || narrow_seconds(*family) > narrow_seconds(*last)) last = family;
      }
      const auto time = [&](const Family* family) {
        return family != nullptr ? narrow_seconds(*family) : 0.0;
      };
      if (time(flow) + time(last) <= budget) return;
      const auto can_grow = [&](const Family* family) {
        return family != nullptr && !spent.contains(family);
      };
      Family* chosen =
          can_grow(flow) && (!can_grow(last) || time(flow) >= time(last)) ? flow : last;
      if (!can_grow(chosen) || time(chosen) < 0.1 * budget) return;
      // The shorter of the two gets the ranks instead, if that alone brings the chain within the
      // budget and wastes less.
      if (Family* other = chosen == flow ? last : flow; can_grow(other)) {
        Family grown = *other;
        Family rival = *chosen;
        if (grow(grown) && time(chosen) + time(&grown) <= budget &&
            (!grow(rival) || waste(*other, grown) < waste(*chosen, rival)))
          chosen = other;
      }
      if (!grow(*chosen)) spent.insert(chosen);
    }
  }

  /// Doubles the width or the lanes, whichever is cheaper. False if neither is worth its ranks.
  bool grow(Family& family) const {
    Family wider = family;
    if (!given_width_)
      wider.width = std::min(2 * family.width, std::max(family.width, ranks_ / family.lanes));
    Family split = family;
    split.lanes = std::max(family.lanes, std::min({2 * family.lanes, ranks_ / family.width,
                                                   static_cast<int>(family.members.size())}));
    // The time saved for each rank second that it adds.
    const auto worth = [&](const Family& grown) {
      if (seconds(grown) > 0.85 * seconds(family)) return 0.0;
      return (seconds(family) - seconds(grown)) / std::max(waste(family, grown), 1e-9);
    };
    const Family& best = worth(split) >= worth(wider) ? split : wider;
    if (worth(best) == 0.0) return false;
    family = best;
    return true;
  }

 private:
  /// The rank seconds that growing adds.
  double waste(const Family& family, const Family& grown) const {
    const auto spent = [&](const Family& one) { return seconds(one) * one.width * one.lanes; };
    return spent(grown) - spent(family);
  }

  const std::vector<Cost>& costs_;
  int ranks_;
  std::optional<int> given_width_;
};

/// With only a few jobs, the last may run alone for long, although every chain fits its budget. So
/// the run is simulated, and each family in turn gets more ranks, or its fewest, if that clearly
/// shortens it.
void shorten_ending(const Study& study, const std::vector<Cost>& costs, const Sizing& sizing,
                    int ranks, Families& families) {
  constexpr std::size_t few = 32;
  if (ranks == 1 || families.empty() || families.size() > few) return;
  const auto work_of_cases = [&](const auto& named) {
    return named.first.first == Kind::solute ? task_seconds(costs, named.second.members, 1) : 0.0;
  };
  const Family* costliest = &std::ranges::max_element(families, {}, work_of_cases)->second;
  const auto play = [&] {
    std::vector<Job> jobs;
    std::vector<double> seconds;
    std::vector<const Family*> family_of;
    std::map<int, int> job_of;
    for (auto& [name, family] : families) {
      for (int lane = 0; lane < family.lanes; ++lane) {
        family_of.push_back(&family);
        seconds.push_back(
            append_job(study, costs, family.lane(lane), family.width, job_of, jobs).seconds);
      }
    }
    // The costliest cases may well need a finer grid than was expected.
    const double as_expected = simulate(jobs, std::vector<int>(ranks), seconds).seconds;
    for (std::size_t k = 0; k < jobs.size(); ++k)
      seconds[k] *= family_of[k] == costliest ? 1.5 : 1.0;
    return (as_expected + simulate(jobs, std::vector<int>(ranks), seconds).seconds) / 2.0;
  };
  double least = play();
  if (least < 1.0) return;
  for (auto& [name, family] : families) {
    Family narrow = family;
    sizing.start(narrow);
    Family wide = family;
    sizing.grow(wide);
    for (Family& other : std::array{narrow, wide}) {
      std::swap(family, other);
      if (const double seconds = play(); seconds < 0.97 * least) {
        least = seconds;
      } else {
        std::swap(family, other);
      }
    }
  }
}

}  // namespace

Job& append_job(const Study& study, const std::vector<Cost>& costs, const std::vector<int>& members,
                int width, std::map<int, int>& job_of, std::vector<Job>& jobs) {
  std::set<int> needs;
  for (const int member : members) {
    for (const int need : {study.items[member].flow, study.items[member].reference}) {
      if (job_of.contains(need)) needs.insert(job_of[need]);
    }
    job_of[member] = static_cast<int>(jobs.size());
  }
  return jobs.emplace_back(Job{members,
                               static_cast<int>(study.items[members.front()].kind),
                               width,
                               task_seconds(costs, members, width),
                               0.0,
                               {needs.begin(), needs.end()}});
}

std::vector<int> Family::lane(int index) const {
  std::vector<int> part;
  for (std::size_t k = index; k < members.size(); k += lanes) part.push_back(members[k]);
  return part;
}

void choose_widths(const Study& study, const std::vector<Cost>& costs, int ranks,
                   std::optional<int> given_width, Families& families) {
  const Sizing sizing(costs, ranks, given_width);
  std::map<int, Family*> flows;
  std::map<int, std::vector<Family*>> followers;
  std::vector<Family*> references;
  for (auto& [name, family] : families) {
    sizing.start(family);
    const int first = family.members.front();
    if (name.first == Kind::reference) {
      references.push_back(&family);
    } else if (name.first == Kind::flow) {
      flows[first] = &family;
      followers[first];
    } else {
      followers[study.items[first].flow].push_back(&family);
    }
  }
  // A chain that takes longer than estimated leaves all other ranks idle. That costs more on a
  // large machine, so the budget is cut by a factor that grows from 1.1 to 3 with the ranks.
  const double caution =
      std::clamp(std::bit_width(static_cast<unsigned>(ranks)) / 3.0 - 1.0, 1.1, 3.0);
  const auto rank_seconds = [&] {
    double work = 0.0;
    for (const auto& [name, family] : families)
      work += sizing.narrow_seconds(family) * family.width * family.lanes;
    return work;
  };
  // A smaller budget makes tasks wider, which adds to the total work and so raises the goal.
  // The budget is therefore lowered in steps, until the two meet.
  const auto goal = [&] { return std::max(rank_seconds() / ranks / caution, shortest_budget); };
  // The run's length: that of the work itself, plus the time by which the longest chain would
  // outlast the rest if it took longer than estimated.
  const auto expected_seconds = [&] {
    double work = 0.0;
    for (const auto& [name, family] : families)
      work += sizing.seconds(family) * family.width * family.lanes;
    double chain = 0.0;
    for (const auto& [flow, after] : followers) {
      const double first = flows[flow] != nullptr ? sizing.narrow_seconds(*flows[flow]) : 0.0;
      chain = std::max(chain, first);
      for (const Family* last : after)
        chain = std::max(chain, first + sizing.narrow_seconds(*last));
    }
    for (const Family* family : references)
      chain = std::max(chain, 2.0 * sizing.narrow_seconds(*family));
    return work / ranks + std::max(0.0, caution * chain - rank_seconds() / ranks);
  };
  Families best = families;
  double least_seconds = expected_seconds();
  for (double budget = rank_seconds(); budget > goal();) {
    budget = std::max(0.8 * budget, goal());
    for (const auto& [flow, after] : followers) {
      sizing.fit(flows[flow], after, budget);
      // What follows a flow comes last, when no other work is left to hide a delay.
      if (caution > 2.0) sizing.fit(nullptr, after, 2.0 * budget / caution);
    }
    for (Family* family : references) sizing.fit(nullptr, {family}, budget / 2.0);
    // A last round may waste more on messages than it saves in waiting.
    if (const double seconds = expected_seconds(); seconds < least_seconds) {
      least_seconds = seconds;
      best = families;
    }
  }
  families = std::move(best);
  shorten_ending(study, costs, sizing, ranks, families);
}

}  // namespace vesmix
