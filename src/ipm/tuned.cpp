#include "ipm/tuned.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <utility>

#include "ipm/newton_system.hpp"
#include "ipm/partition.hpp"
#include "ipm/stall_counter.hpp"
#include "laplacian/adaptive_solver.hpp"
#include "paths/shortest_paths.hpp"

namespace pdn {
namespace {

// At the start no arc is expected to carry more than this multiple of the largest supply.
constexpr double kReach = 10;
// r' M^-1 r for each node, relative to mu. This bounds imbalances relative to the flows.
constexpr double kTolerance = 3e-5;
// The predictor only feeds the correction.
constexpr double kPredictorSlack = 10;
// The target is this share of mu, plus a share for the outliers among the undecided arcs, which
// need time to catch up.
constexpr double kLeastCentring = 0.1;
constexpr double kCentringPerLag = 15;
constexpr double kMostCentring = 0.6;
// A step may go this many times as far as the first bound, or the second once mu has risen.
constexpr double kMostOvershoot = 100;
constexpr double kCarefulOvershoot = 4;
// The allowance returns by this factor an iteration.
constexpr double kRecovery = 3;
// An arc that overshoots keeps this share of its slack, and this share of the target as its
// product.
constexpr double kLeastShare = 0.1;
constexpr double kLeastProduct = 0.4;
// The crossover is cheaper than another iteration once the undecided arcs number this many times
// the root of all arcs, since its work grows faster than their number, and this share is in doubt.
constexpr double kUndecidedScale = 5;
constexpr double kDoubtShare = 0.07;
constexpr int kMostCountedThreads = 4;
// Early on nothing is undecided either, so this share of the arcs beyond a tree must also head for
// a bound.
constexpr double kBoundShare = 0.2;
// With integer data nothing more is learnt below this mu.
constexpr double kLeastMu = 0.01;
// mu falls by ten in a good iteration, and spans fewer than forty decades.
constexpr int kMostIterations = 100;
// Iterations in which mu may fail to halve.
constexpr int kMostStalls = 10;
// The dual of an infeasible problem soon passes the primal by more than this many gaps.
constexpr double kSuspectGaps = 30;
// A crossover that fails is tried again when mu has fallen by this factor.
constexpr double kRetryFall = 20;
// The effort of a crossover that has an iteration to return to, in passes over the arcs.
constexpr int kCrossoverPasses = 100;

// Negative costs pull flow without any supply. The geometric mean of their arcs' capacities, to
// within a factor of two, is not swayed by a few that stand for no limit.
double typical_pull(const Network& network) {
  std::int64_t bits = 0;
  int arcs = 0;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const int pulls = static_cast<int>(network.cost[arc] < 0);
    bits +=
        pulls * static_cast<int>(std::bit_width(static_cast<std::uint64_t>(network.capacity[arc])));
    arcs += pulls;
  }
  return std::exp2(static_cast<double>(bits) / std::max(arcs, 1));
}

// y = 0, and mu the root mean square of cost times plausible flow.
Iterate starting_point(const Network& network, const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.step_seconds);
  Flow largest = 0;
  for (const Flow supply : network.supply) largest = std::max(largest, std::abs(supply));
  const double reach = kReach * std::max(static_cast<double>(largest), typical_pull(network));
  const double squares = context.team.sum([&](int part) {
    const Range arcs = context.team.share(network.arcs(), part);
    double sum = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const double stake = static_cast<double>(network.cost[arc]) *
                           std::min(static_cast<double>(network.capacity[arc]), reach);
      sum += stake * stake;
    }
    return sum;
  });
  const double mu = std::max(1.0, std::sqrt(squares / network.arcs()));
  return {network, Array<double>(network.nodes(), 0), mu, reach, context.isa, context.team};
}

class TunedMethod {
 public:
  TunedMethod(const Network& network, const Context& context)
      : network_(network), context_(context), iterate_(starting_point(network, context)) {}

  Outcome run() {
    for (int iteration = 1;; ++iteration) {
      if (!system_) {
        system_.emplace(network_, context_, make_adaptive_solver(network_.ends(), context_));
      }
      system_->begin_iteration(iterate_);
      const Census census = predict();
      if (looks_infeasible() && !std::exchange(is_checked_, true)) {
        system_->end_iteration(iterate_, "feasible");
        Array<Node> cut = find_cut();
        if (!cut.empty()) return {std::nullopt, std::move(cut)};
        continue;
      }
      const bool is_last = has_failed_ || iterate_.mu() < kLeastMu || iteration >= kMostIterations;
      if (!is_last && !is_ready(census)) {
        correct_and_step(census);
        system_->end_iteration(iterate_, "");
        continue;
      }
      system_->end_iteration(iterate_, "core");
      system_.reset();  // the crossover seldom fails, and needs the memory
      Outcome outcome = cross_over(is_last);
      if (is_last || outcome.is_decided()) return outcome;
    }
  }

 private:
  [[nodiscard]] double tolerance() const { return kTolerance * iterate_.mu() * network_.nodes(); }

  // Returns whether r' M^-1 r came down to `energy`.
  bool solve(double target, double correction, double energy) {
    const Accuracy accuracy{.energy = energy, .rescales_guess = true};
    return system_->solve(iterate_, target, correction, accuracy).is_reached;
  }

  Census predict() {
    has_failed_ |= !solve(0, 0, kPredictorSlack * tolerance());
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const Census census = iterate_.predict(system_->dy);
    context_.monitor.log(3, "     arcs: %.0f at a bound, %.0f undecided, %.0f outliers up to %.1f",
                         census.at_bound, census.undecided, census.outliers, census.worst);
    return census;
  }

  void correct_and_step(const Census& census) {
    const double lag = census.outliers / (census.undecided + 1);
    const double target =
        iterate_.mu() * std::min(kLeastCentring + kCentringPerLag * lag, kMostCentring);
    has_failed_ |= !solve(target, 1, tolerance());
    if (has_failed_) return;
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const Direction direction{system_->dy.data(), target, 1};
    const double mu = iterate_.mu();
    const double length = step_length(direction, census);
    // A slack that fell much faster than mu would drive its dual up without need.
    const double least_share = std::max(kLeastShare, target / mu / 2);
    iterate_.advance(direction, {length, length, least_share, kLeastProduct * target});
    overshoot_ =
        iterate_.mu() > mu ? kCarefulOvershoot : std::min(kRecovery * overshoot_, kMostOvershoot);
    has_failed_ = stalls_.count(iterate_.mu()) > kMostStalls;
  }

  // Measuring takes a pass over the arcs, so it waits until the predictor gives cause.
  double step_length(const Direction& direction, const Census& census) {
    if (overshoot_ == kMostOvershoot && 2 * census.worst < overshoot_) return 1;
    const Shrinkage shrinkage = iterate_.measure(direction);
    return overshoot_ / std::max({overshoot_, shrinkage.primal, shrinkage.dual});
  }

  // Only a suspicion: a maximum flow decides.
  [[nodiscard]] bool looks_infeasible() const {
    return has_failed_ ||
           iterate_.dual_objective() - iterate_.primal_objective() > kSuspectGaps * iterate_.gap();
  }

  Array<Node> find_cut() {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    Effort effort(context_.statistics);
    return find_feasible_flow(network_, iterate_.rounded_flow(), effort, context_.monitor).cut;
  }

  [[nodiscard]] bool is_ready(const Census& census) const {
    const double arcs = network_.arcs();
    // Threads speed up the iterations, but hardly the crossover.
    const int threads = std::min(context_.team.parts(), kMostCountedThreads);
    // More free arcs than a tree holds mean ties, and these make the crossover slow.
    const double ties =
        std::max(1.0, (arcs - census.at_bound - census.undecided) / network_.nodes());
    return census.undecided * ties * ties < kUndecidedScale * std::sqrt(arcs / threads) &&
           iterate_.mu() < retry_mu_ &&
           census.at_bound >= kBoundShare * (arcs - network_.nodes()) &&
           share_in_doubt(iterate_) < kDoubtShare;
  }

  Outcome cross_over(bool is_last) {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    retry_mu_ = iterate_.mu() / kRetryFall;
    Partition guess = guess_optimum(network_, iterate_, context_.team);
    Effort effort(context_.statistics);
    if (!is_last) {
      effort.scan_limit = std::int64_t{kCrossoverPasses} * network_.arcs();
      guess.doubts.is_on_trial = true;
    }
    Pseudoflow pseudoflow(network_, std::move(guess.solution));
    Outcome outcome = solve_through_core(pseudoflow, std::move(guess.doubts), effort, context_);
    if (outcome.is_decided() || !is_last) return outcome;
    context_.statistics.stop_rule = StopRule::kRepair;
    return repair(network_, std::move(pseudoflow.solution), context_.team, effort,
                  context_.monitor);
  }

  const Network& network_;
  const Context& context_;
  std::optional<NewtonSystem> system_;
  Iterate iterate_;
  bool has_failed_ = false;
  bool is_checked_ = false;
  double overshoot_ = kMostOvershoot;
  StallCounter stalls_;
  double retry_mu_ = HUGE_VAL;
};

}  // namespace

Outcome run_tuned_interior_point(const Network& network, const Context& context) {
  return TunedMethod(network, context).run();
}

}  // namespace pdn
