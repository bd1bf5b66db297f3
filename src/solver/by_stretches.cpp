#include "solver/by_stretches.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "methods/simplex/simplex.hpp"
#include "presolve/stretches.hpp"
#include "solver/lane.hpp"
#include "solver/policy.hpp"

namespace pdn {
namespace {

// Not if a method of paths is expected to be quick.
bool may_gain(const Network& network, const Forecast& forecast) {
  return std::min(forecast.shortest_paths, forecast.primal_dual) >
         std::min(forecast.simplex, static_cast<double>(kQuickWork * network.arcs()));
}

// A sweep solves every stretch once: the first from nothing, and the others from the one before.
class Sweeps {
 public:
  Sweeps(const Network& network, Stretches& stretches, double alternative, const Context& context)
      : arcs_(network.arcs()),
        stretches_(stretches),
        alternative_(alternative),
        context_(context),
        solos_(context),
        whole_{filled(network.arcs(), Flow{0}, context.team), Array<Cost>(network.nodes(), 0)} {}

  std::optional<Solution> run() {
    if (!sweep()) return {};
    is_warm_ = true;
    // After a sweep that was mostly set-up, the borders have little effect left.
    while (work_ > kSearchWork * arcs_ && stretches_.move_borders(whole_.flow, context_.team)) {
      if (!sweep()) break;
    }
    return std::move(whole_);
  }

 private:
  struct Job {
    Stretches::Piece piece;
    std::unique_ptr<FlowMethod> simplex;
  };

  // The stretches have equal shares of the allowance. The first, one for each thread, are a
  // trial. False if that fails.
  bool sweep() {
    const int count = stretches_.count();
    const int first = std::min(context_.team.parts(), count);
    most_ = static_cast<Work>(allowance_ * first / count);
    is_stuck_ = false;
    work_ = solve_side_by_side({0, first});
    const auto trial = static_cast<double>(work_);
    context_.monitor.log(2, "%d of %d stretches: work %.2e", first, count, trial);
    const double others = trial / first * (count - first) / first;
    if (is_stuck_ || (!is_warm_ && others > kLongPatience * alternative_)) return false;
    work_ += solve_side_by_side({first, count});
    allowance_ -= static_cast<double>(work_) / first;
    return true;
  }

  // Returns the work. No result depends on which thread takes which turn.
  Work solve_side_by_side(Range turns) {
    std::vector<std::unique_ptr<Job>> jobs(context_.team.parts());
    std::atomic<int> next_turn{turns.begin};
    const auto play_round = [&](int part) {
      std::unique_ptr<Job>& job = jobs[part];
      Work done = 0;
      while (done < kLongestRound) {
        if (job) {
          done += advance(job, kLongestRound - done);
        } else if (const int turn = next_turn++; turn < turns.end) {
          job = start(turn, solos_[part]);
          done += job->simplex->work();
        } else {
          break;
        }
      }
      return static_cast<double>(done);
    };
    double work = 0;
    const auto is_running = [](const auto& job) { return job != nullptr; };
    while (next_turn < turns.end || std::ranges::any_of(jobs, is_running)) {
      work += context_.team.sum(play_round);
      context_.monitor.poll();
    }
    return static_cast<Work>(work);
  }

  // The ends may be unlike the rest, so the turns begin in the middle.
  [[nodiscard]] std::unique_ptr<Job> start(int turn, const Context& context) const {
    const int count = stretches_.count();
    auto job = std::make_unique<Job>();
    job->piece =
        stretches_.extract((std::max(count - context_.team.parts(), 0) / 2 + turn) % count);
    job->simplex =
        make_simplex(job->piece.network,
                     is_warm_ ? stretches_.part_of(job->piece, whole_) : Solution{}, context);
    return job;
  }

  // Returns the work. A job that ends leaves its solution, optimal or not, in the whole.
  Work advance(std::unique_ptr<Job>& job, Work more) {
    FlowMethod& simplex = *job->simplex;
    const Work before = simplex.work();
    simplex.run(std::min(before + more, most_));
    const Work after = simplex.work();
    if (simplex.verdict() != Verdict::kUndecided || after >= most_) {
      const Outcome outcome = simplex.take_outcome();
      if (!outcome.is_decided()) is_stuck_ = true;
      stretches_.insert(job->piece, outcome.solution, whole_);
      job.reset();
    }
    return after - before;
  }

  Work arcs_;
  Stretches& stretches_;
  double alternative_;
  const Context& context_;
  SoloContexts solos_;
  Solution whole_;
  double allowance_ = kMargin * alternative_;  // the work that each thread has left
  Work work_ = 0;                              // of the last sweep
  Work most_ = 0;                              // for one stretch
  bool is_warm_ = false;
  std::atomic<bool> is_stuck_{false};  // some stretch has not been solved within its share
};

}  // namespace

std::optional<Solution> start_from_stretches(const Network& network, Forecast& forecast,
                                             const Context& context) {
  if (!may_gain(network, forecast)) return {};
  std::optional<Stretches> stretches = [&] {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    return Stretches::of(network, context.team);
  }();
  if (!stretches) return {};
  const PhaseTimer timer(context.monitor, context.statistics.simplex_seconds);
  context.monitor.log(1, "trying: simplex, by stretches");
  std::optional<Solution> start =
      Sweeps(network, *stretches, forecast.interior_point, context).run();
  if (!start) forecast.simplex = HUGE_VAL;  // on the whole it could only be slower
  return start;
}

}  // namespace pdn
