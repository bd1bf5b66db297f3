#include "solver/race.hpp"

#include <algorithm>
#include <cmath>
#include <list>
#include <optional>
#include <vector>

#include "solver/forecast.hpp"
#include "solver/speculation.hpp"

namespace pdn {
namespace {

// Progress is first sampled after this much work for each arc, and then at every doubling.
constexpr Work kFirstSample = 5;
// A round adds this fraction to the work done, which bounds what the winner waits for the others...
constexpr int kRoundsPerDoubling = 8;
// ...within limits: one that repays meeting the threads, and one that keeps time limits prompt.
constexpr Work kShortestRound = 30'000;
constexpr Work kLongestRound = 4'000'000;
// All but the favourite go at this pace. Work is only roughly time, and so they never hold it up.
constexpr double kOutsiderPace = 0.4;
// For each arc: what the others do while a latecomer is set up.
constexpr Work kLateEntryWork = 20;
// The last of the supply goes faster than a trend says more often than slower.
constexpr double kTrustInTrend = 0.5;
// Whatever its trend, an entrant retires at this multiple of the alternative.
constexpr double kMostOverrun = 1.5;

struct Runner {
  Runner(const Entrant& of, const Context& context, bool leads, Work first_sample)
      : entrant(of),
        has_team(leads),
        lane(of.make, context, leads),
        next_sample(first_sample),
        to_come(of.forecast) {}

  const Entrant& entrant;
  bool has_team;
  Lane lane;
  Work goal = 0;  // of its work in this round
  Work next_sample;
  double to_come;
  std::optional<Trend> trend;
  // By the last trend: whether it needs more than the alternative in all, and even from here on.
  bool is_in_doubt = false;
  bool is_behind = false;

  [[nodiscard]] bool has_decided() const {
    return lane.verdict() == Verdict::kOptimal || lane.verdict() == Verdict::kInfeasible;
  }
};

class Race {
 public:
  Race(const Network& network, std::span<const Entrant> entrants, const RaceRules& rules,
       const Context& context)
      : rules_(rules), context_(context), set_up_work_(kLateEntryWork * network.arcs()) {
    for (const Entrant& entrant : entrants) {
      runners_.emplace_back(entrant, context, runners_.empty() && rules.head_start > 0,
                            std::max(kFirstSample * network.arcs(), kShortestRound));
      context.monitor.log(1, "trying: %s", entrant.name);
    }
  }

  Outcome run() {
    while (!runners_.empty()) {
      play_round();
      if (rules_.feasibility != nullptr && rules_.feasibility->verdict() == Verdict::kInfeasible) {
        announce(Method::kMaximumFlow, "a maximum flow has found a cut", context_);
        return rules_.feasibility->method().take_outcome();
      }
      for (Runner& runner : runners_) {
        if (runner.has_decided()) return win(runner);
      }
      runners_.remove_if([&](Runner& runner) { return retires(runner, context_.monitor); });
      if (may_start_fallback()) return run_beside_fallback(runners_.front());
    }
    return rules_.fallback ? rules_.fallback(false) : Outcome{};
  }

 private:
  using Job = std::pair<Lane*, Work>;

  Outcome win(Runner& runner) {
    context_.monitor.log(2, "%s: work %.2e in all, against %.2e", runner.entrant.name,
                         static_cast<double>(runner.lane.work()), rules_.alternative);
    announce(runner.entrant.method, runner.entrant.name, context_);
    return runner.lane.method().take_outcome();
  }

  [[nodiscard]] double& seconds_of(const Runner& runner) const {
    return runner.entrant.method == Method::kSimplex ? context_.statistics.simplex_seconds
                                                     : context_.statistics.finish_seconds;
  }

  [[nodiscard]] bool may_start_fallback() const {
    return rules_.fallback && runners_.size() == 1 && runners_.front().is_in_doubt &&
           !runners_.front().has_team && !check_waits() && context_.team.can_lend();
  }

  Outcome run_beside_fallback(Runner& runner) {
    context_.monitor.log(1, "%s: goes on beside the next method", runner.entrant.name);
    const auto run_to_end = [&](const std::atomic<bool>& should_stop) {
      const Monitor silent;
      do {
        advance_goal(runner, step_of(runner));
        runner.lane.run(runner.goal);
        if (runner.has_decided()) return true;
      } while (!should_stop && !retires(runner, silent));
      runner.lane.drop();
      return false;
    };
    const double started = context_.monitor.seconds();
    std::optional<Outcome> outcome = speculate(
        run_to_end, [&] { return rules_.fallback(true); }, context_);
    if (outcome) return std::move(*outcome);
    seconds_of(runner) += context_.monitor.seconds() - started;
    return win(runner);
  }

  static Work step_of(const Runner& favourite) {
    const Work round =
        favourite.goal == 0 ? favourite.next_sample / 2 : favourite.goal / kRoundsPerDoubling;
    return std::clamp(round, kShortestRound, kLongestRound);
  }
  static void advance_goal(Runner& runner, Work more) {
    runner.goal = std::min(runner.goal + more, runner.next_sample);
  }

  [[nodiscard]] bool check_waits() const {
    return rules_.feasibility != nullptr && rules_.feasibility->is_due(rules_.most_checking);
  }

  // Plans each lane's work, so that all end together.
  std::vector<Job> plan_round(const Runner& favourite, bool is_alone) {
    const Work step = step_of(favourite);
    const auto short_step = static_cast<Work>(kOutsiderPace * static_cast<double>(step));
    const bool checks = !is_alone && check_waits() && count_of(runners_) < context_.team.parts();
    const bool is_joined =
        !is_alone && favourite.goal > 0 &&
        (runners_.back().goal == 0 || (checks && !rules_.feasibility->is_set_up()));
    std::vector<Job> jobs;
    for (Runner& runner : runners_) {
      Work more = runner.to_come == favourite.to_come ? step : short_step;
      if (is_joined && runner.goal > 0) more += set_up_work_;
      advance_goal(runner, more);
      jobs.emplace_back(&runner.lane, runner.goal);
      if (is_alone) break;
    }
    if (checks) {
      jobs.emplace_back(rules_.feasibility,
                        rules_.feasibility->work() + (favourite.is_behind ? step : short_step));
    }
    return jobs;
  }

  void play_round() {
    const bool is_alone = runners_.front().has_team && runners_.front().goal < rules_.head_start;
    const Runner& favourite = is_alone ? runners_.front()
                                       : *std::min_element(runners_.begin(), runners_.end(),
                                                           [](const Runner& a, const Runner& b) {
                                                             return a.to_come < b.to_come;
                                                           });
    const std::vector<Job> jobs = plan_round(favourite, is_alone);
    const double started = context_.monitor.seconds();
    if (jobs.size() == 1) {
      jobs[0].first->run(jobs[0].second);
    } else {
      // Each stays on one thread, whose cache holds its data.
      context_.team.run([&](int part) {
        for (int job = part; job < count_of(jobs); job += context_.team.parts())
          jobs[job].first->run(jobs[job].second);
      });
    }
    seconds_of(favourite) += context_.monitor.seconds() - started;
    context_.monitor.poll();
  }

  // The longer an entrant has kept up, the less a poor trend counts against it.
  bool retires(Runner& runner, const Monitor& monitor) const {
    if (runner.lane.verdict() == Verdict::kGaveUp) return true;
    const auto work = static_cast<double>(runner.goal);
    const double most = kMostOverrun * rules_.alternative / runner.entrant.time_per_work;
    if (work > std::max(most, runner.entrant.patience)) return true;
    if (runner.goal < runner.next_sample) return false;
    runner.next_sample *= 2;
    FlowMethod& method = runner.lane.method();
    const double share_left = method.share_left();
    if (!runner.trend) runner.trend.emplace(runner.lane.share_after_set_up());
    // With nothing to ship there is no trend: the longer it has run, the longer it is likely to.
    const double to_come = (runner.lane.share_after_set_up() > 0
                                ? kTrustInTrend * runner.trend->extend(work, share_left)
                                : work) +
                           static_cast<double>(method.work_after_shipping());
    monitor.log(2, "%s: work %.2e, %.3f to ship, %.2e to come against %.2e", runner.entrant.name,
                work, share_left, to_come, rules_.alternative);
    runner.is_in_doubt = (work + to_come) * runner.entrant.time_per_work > rules_.alternative;
    runner.is_behind = to_come * runner.entrant.time_per_work > rules_.alternative + work;
    if (work < runner.entrant.patience) return false;
    runner.to_come = to_come;
    return runner.is_behind;
  }

  const RaceRules& rules_;
  const Context& context_;
  Work set_up_work_;
  std::list<Runner> runners_;
};

}  // namespace

Outcome race(const Network& network, std::span<const Entrant> entrants, const RaceRules& rules,
             const Context& context) {
  return Race(network, entrants, rules, context).run();
}

void announce(Method method, const char* choice, const Context& context) {
  context.statistics.method = method;
  context.statistics.stop_rule =
      method == Method::kSimplex ? StopRule::kSimplex : StopRule::kRepair;
  context.monitor.log(1, "method: %s", choice);
}

}  // namespace pdn
