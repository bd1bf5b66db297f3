#include "solver/race.hpp"

#include <algorithm>
#include <cmath>
#include <list>
#include <optional>

#include "solver/forecast.hpp"
#include "solver/policy.hpp"
#include "solver/speculation.hpp"

namespace pdn {
namespace {

// Progress is first sampled after this much work for each arc, and then at every doubling.
constexpr Work kFirstSample = 5;
// A round adds this fraction to the work done, which bounds what the winner waits for the others.
constexpr int kRoundsPerDoubling = 8;
// All but the favourite go at this pace. Work is only roughly time, and so they never hold it up.
constexpr double kOutsiderPace = 0.4;
// The last of the supply goes faster than a trend says more often than slower.
constexpr double kTrustInTrend = 0.5;

struct Runner {
  Runner(const Entrant& of, const Context& context, bool leads, Work alone, Work first_sample)
      : entrant(of),
        head_start(leads ? alone : 0),
        lane(of.make, context, leads),
        next_sample(first_sample),
        to_come(of.forecast),
        is_in_doubt(of.is_long_shot) {}

  const Entrant& entrant;
  Work head_start;
  Lane lane;
  Work goal = 0;  // of its work in this round
  Work next_sample;
  double to_come;
  std::optional<Trend> trend;
  bool is_in_doubt;  // it is expected to need more than the alternative in all

  [[nodiscard]] bool is_ahead() const { return goal < head_start; }
  [[nodiscard]] bool has_decided() const {
    return lane.verdict() == Verdict::kOptimal || lane.verdict() == Verdict::kInfeasible;
  }
};

class Race {
 public:
  Race(const Network& network, std::span<const Entrant> entrants, const RaceRules& rules,
       const Context& context)
      : rules_(rules), context_(context), arcs_(network.arcs()) {
    for (const Entrant& entrant : entrants) {
      const bool leads = runners_.empty() && (rules.head_start > 0 || entrants.size() == 1);
      runners_.emplace_back(entrant, context, leads, rules.head_start,
                            std::max(kFirstSample * network.arcs(), kLeastWork));
      context.monitor.log(1, "trying: %s", entrant.name);
    }
  }

  // The check keeps its own time. So that this changes no outcome, its cut comes before any other.
  Outcome run() {
    const Statistics before = context_.statistics;
    while (!runners_.empty() && !(is_checking_ && rules_.check->has_cut())) {
      if (may_start_fallback()) return run_beside_fallback(runners_.front());
      play_round();
      const auto winner = std::ranges::find_if(runners_, &Runner::has_decided);
      if (winner != runners_.end()) {
        if (winner->lane.verdict() == Verdict::kInfeasible && check_ends_in_cut()) break;
        return win(*winner);
      }
      runners_.remove_if([&](Runner& runner) { return retires(runner, context_.monitor); });
      if (!runners_.empty()) offer_check_a_thread();
    }
    if (!check_ends_in_cut()) return rules_.fallback ? rules_.fallback(false) : Outcome{};
    runners_.clear();
    context_.statistics = before;
    return rules_.check->take_cut();
  }

 private:
  // Beside a long shot it is for the fallback to run.
  void offer_check_a_thread() {
    const Runner& first = runners_.front();
    is_checking_ |= rules_.check != nullptr && !first.is_ahead() && !first.entrant.is_long_shot &&
                    count_of(runners_) < context_.team.parts();
    if (is_checking_) rules_.check->start();
  }
  [[nodiscard]] bool check_ends_in_cut() const {
    return is_checking_ && rules_.check->finish() == Verdict::kInfeasible;
  }

  Outcome win(Runner& runner) {
    context_.monitor.log(2, "%s: work %.2e in all, against %.2e", runner.entrant.name,
                         static_cast<double>(runner.lane.work()), rules_.alternative);
    announce(runner.entrant.method, runner.entrant.name, context_);
    if (is_checking_) rules_.check->abandon();
    return runner.lane.take_outcome();
  }

  [[nodiscard]] double& seconds_of(const Runner& runner) const {
    return runner.entrant.method == Method::kSimplex ? context_.statistics.simplex_seconds
                                                     : context_.statistics.finish_seconds;
  }

  [[nodiscard]] bool may_start_fallback() const {
    return rules_.fallback && runners_.size() == 1 && runners_.front().is_in_doubt &&
           !runners_.front().is_ahead() &&
           (!is_checking_ || (rules_.check->has_ended() && !rules_.check->has_cut())) &&
           context_.team.can_lend();
  }

  Outcome run_beside_fallback(Runner& runner) {
    context_.monitor.log(1, "%s: goes on beside the next method", runner.entrant.name);
    const auto run_to_end = [&](const std::atomic<bool>& should_stop) {
      const Monitor silent;
      do {
        advance_goal(runner, step_of(runner));
        runner.lane.run(runner.goal, false);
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
    return std::clamp(round, kLeastWork, kLongestRound);
  }
  static void advance_goal(Runner& runner, Work more) {
    runner.goal = std::min(runner.goal + more, runner.next_sample);
  }

  // Sets each runner's goal, so that all end together, even while one is being set up.
  void plan_round(const Runner& favourite) {
    const Work step = step_of(favourite);
    const auto short_step = static_cast<Work>(kOutsiderPace * static_cast<double>(step));
    const bool is_joined = runners_.back().goal == 0;
    for (Runner& runner : runners_) {
      const Work more = runner.to_come == favourite.to_come ? step : short_step;
      advance_goal(runner, is_joined && runner.goal > 0 ? more + kSearchWork / 2 * arcs_ : more);
    }
  }

  void play_round() {
    const bool is_alone = runners_.size() == 1 || runners_.front().is_ahead();
    Runner& favourite =
        is_alone ? runners_.front() : *std::ranges::min_element(runners_, {}, &Runner::to_come);
    const double started = context_.monitor.seconds();
    if (is_alone) {
      advance_goal(favourite, step_of(favourite));
      favourite.lane.run(favourite.goal, true);
    } else {
      plan_round(favourite);
      // Each stays on one thread, whose cache holds its data.
      context_.team.run([&](int part) {
        int place = 0;
        for (Runner& runner : runners_) {
          if (place++ % context_.team.parts() == part) runner.lane.run(runner.goal, false);
        }
      });
    }
    seconds_of(favourite) += context_.monitor.seconds() - started;
    context_.monitor.poll();
  }

  // The longer an entrant has kept up, the less a poor trend counts against it.
  bool retires(Runner& runner, const Monitor& monitor) const {
    if (runner.lane.verdict() == Verdict::kGaveUp) return true;
    const auto work = static_cast<double>(runner.goal);
    const double most = runner.entrant.is_long_shot ? static_cast<double>(kQuickWork * arcs_)
                                                    : kMargin * rules_.alternative;
    if (work > std::max(most, runner.entrant.patience)) return true;
    if (runner.goal < runner.next_sample) return false;
    runner.next_sample *= 2;
    const FlowMethod& method = runner.lane.method();
    const double share_left = method.share_left();
    if (!runner.trend) runner.trend.emplace(runner.lane.share_after_set_up());
    // With nothing to ship there is no trend: the longer it has run, the longer it is likely to.
    const double by_trend = (runner.lane.share_after_set_up() > 0
                                 ? kTrustInTrend * runner.trend->extend(work, share_left)
                                 : work) +
                            static_cast<double>(method.work_after_shipping());
    // The first units are the easiest, so a steady start says little for a long shot.
    const double to_come =
        std::max(by_trend, runner.entrant.is_long_shot ? share_left * runner.entrant.forecast : 0);
    monitor.log(2, "%s: work %.2e, %.3f to ship, %.2e to come against %.2e", runner.entrant.name,
                work, share_left, to_come, rules_.alternative);
    runner.is_in_doubt = work + to_come > rules_.alternative;
    if (work < runner.entrant.patience) return false;
    runner.to_come = to_come;
    return to_come > rules_.alternative + work;
  }

  const RaceRules& rules_;
  const Context& context_;
  Work arcs_;
  std::list<Runner> runners_;
  bool is_checking_ = false;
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
