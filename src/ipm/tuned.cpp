#include "ipm/tuned.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "crossover/projection.hpp"
#include "ipm/newton_system.hpp"
#include "ipm/partition.hpp"
#include "ipm/stall_counter.hpp"
#include "ipm/start.hpp"
#include "laplacian/adaptive_solver.hpp"
#include "maxflow/feasibility.hpp"

namespace pdn {
namespace {

// r' M^-1 r for each node, relative to mu. This bounds imbalances relative to the flows.
constexpr double kTolerance = 3e-5;
// The predictor only feeds the correction, so it may be rougher. But it must cut its residual,
// which exposes a preconditioner that hides the error.
constexpr double kPredictorSlack = 100;
constexpr double kPredictorReduction = 0.03;
// The target is this share of mu, plus a share for the outliers among the undecided arcs, which
// need time to catch up.
constexpr double kLeastCentring = 0.1;
constexpr double kCentringPerLag = 15;
constexpr double kMostCentring = 0.6;
// Early on, a handful of outliers among a handful of undecided arcs say nothing.
constexpr double kFewUndecidedShare = 0.005;
// A step may go this many times as far as the first bound, or the second once mu has risen.
constexpr double kMostOvershoot = 100;
constexpr double kCarefulOvershoot = 4;
// The allowance returns by this factor an iteration.
constexpr double kRecovery = 3;
// An arc that overshoots keeps this share of its slack, and this share of the target as its
// product.
constexpr double kLeastShare = 0.1;
constexpr double kLeastProduct = 0.4;
// The work of a crossover grows about as the square of the undecided arcs, and that of an iteration
// as all arcs. So the crossover waits until the undecided are fewer than kUndecidedScale times the
// root of all arcs, and until it would leave less than kDoubtShare of the arcs open.
constexpr double kUndecidedScale = 5;
constexpr double kDoubtShare = 0.07;
constexpr int kMostCountedThreads = 4;
// Early on nothing is undecided either. Their number rises to a peak, at which they are at least
// this share of the arcs, and only then falls.
constexpr double kLeastPeakShare = 0.01;
// By then, this share of the arcs beyond a tree must head for a bound.
constexpr double kBoundShare = 0.2;
// Rounding needs a flow that nearly balances: the imbalance is at most this share of all flows.
constexpr double kMostImbalance = 0.3;
// With integer data, a duality gap below one proves a flow optimal, so no more can be learnt.
constexpr double kLeastGap = 1;
// mu falls by ten in a good iteration, and spans fewer than forty decades.
constexpr int kMostIterations = 100;
// Iterations in which mu may fail to halve.
constexpr int kMostStalls = 10;
// Below this, the potentials are right to about a unit of cost, and worth rounding.
constexpr double kRoundableMu = 1;
// An iteration is slow if it does not halve mu. Most solves have a few.
constexpr int kUsualSlowIterations = 3;
// The dual of an infeasible problem soon passes the primal by more than this many gaps.
constexpr double kSuspectGaps = 30;
// A crossover that fails is tried again when mu has fallen by this factor.
constexpr double kRetryFall = 20;
// For each arc and node: the work that a crossover may do.
constexpr int kCrossoverWork = 400;

class TunedMethod final : public InteriorPoint {
 public:
  TunedMethod(const Network& network, bool is_feasible, CoreSolver solve_core,
              const Context& context)
      : InteriorPoint(network, context),
        solve_core_(std::move(solve_core)),
        iterate_(starting_point(network, context)),
        is_feasible_(is_feasible) {}

  [[nodiscard]] double share_left() const override { return iterate_.share_left(); }

  [[nodiscard]] int stalls() const override {
    return iterate_.mu() < kRoundableMu ? stalled_iterations_ : 0;
  }
  Solution pause() override {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    system_.reset();  // the other method needs the memory
    return {iterate_.rounded_flow(),
            project_potentials(network_, {}, iterate_.y, kRoundingOffset).whole};
  }

 private:
  Verdict advance() override {
    while (!budget_.is_spent()) {
      if (!system_) {
        system_.emplace(network_, context_, make_adaptive_solver(network_.ends(), context_));
      }
      system_->begin_iteration(iterate_);
      const Indicators indicators = predict();
      if (looks_infeasible()) {
        budget_.spend(system_->end_iteration(iterate_, "feasible"));
        if (finds_cut(kEndlessWork)) return Verdict::kInfeasible;
        continue;
      }
      const bool is_last =
          has_failed_ || iterate_.gap() < kLeastGap || ++iterations_ >= kMostIterations;
      if (!is_last && !is_ready(indicators)) {
        correct_and_step(indicators);
        budget_.spend(system_->end_iteration(iterate_, ""));
        continue;
      }
      budget_.spend(system_->end_iteration(iterate_, "core"));
      system_.reset();  // the crossover seldom fails, and needs the memory
      if (try_crossover(is_last) == Verdict::kOptimal) return Verdict::kOptimal;
      // Infeasibility would explain the failure. Finding out may take as long as all so far.
      if (!is_feasible_ && finds_cut(work())) return Verdict::kInfeasible;
      if (is_last) return Verdict::kGaveUp;
    }
    return Verdict::kUndecided;
  }

  void write(Outcome& outcome) override {
    outcome.solution = std::move(rounded_);
    outcome.cut = std::move(cut_);
  }

  [[nodiscard]] Work size() const { return Work{network_.arcs()} + network_.nodes(); }
  [[nodiscard]] double tolerance() const { return kTolerance * iterate_.mu() * network_.nodes(); }

  // Returns false if it broke down. A direction that is merely rough is still worth a step.
  bool solve(double target, double correction, double energy, double reduction) {
    const Accuracy accuracy{.energy = energy, .rescales_guess = true, .reduction = reduction};
    return std::isfinite(system_->solve(iterate_, target, correction, accuracy).energy);
  }

  Indicators predict() {
    has_failed_ |= !solve(0, 0, kPredictorSlack * tolerance(), kPredictorReduction);
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const Indicators indicators = iterate_.predict(system_->dy);
    context_.monitor.log(3, "     arcs: %.0f at a bound, %.0f undecided, %.0f outliers up to %.1f",
                         indicators.at_bound, indicators.undecided, indicators.outliers,
                         indicators.worst);
    most_undecided_ = std::max(most_undecided_, indicators.undecided);
    return indicators;
  }

  void correct_and_step(const Indicators& indicators) {
    const double lag =
        indicators.outliers / (indicators.undecided + kFewUndecidedShare * network_.arcs());
    const double target =
        iterate_.mu() * std::min(kLeastCentring + kCentringPerLag * lag, kMostCentring);
    has_failed_ |= !solve(target, 1, tolerance(), 1);
    if (has_failed_) return;
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const Direction direction{system_->dy.data(), target, 1};
    const double mu = iterate_.mu();
    const double length = step_length(direction, indicators);
    // A slack that fell much faster than mu would drive its dual up without need.
    const double least_share = std::max(kLeastShare, target / mu / 2);
    iterate_.advance(direction, {length, length, least_share, kLeastProduct * target});
    overshoot_ =
        iterate_.mu() > mu ? kCarefulOvershoot : std::min(kRecovery * overshoot_, kMostOvershoot);
    const bool is_slow = iterate_.mu() > mu / 2;
    slow_iterations_ += static_cast<int>(is_slow);
    if (!is_slow) imbalance_stalls_ = {};
    stalled_iterations_ = imbalance_stalls_.count(iterate_.infeasibility());
    has_failed_ = stalls_.count(iterate_.mu()) > kMostStalls;
  }

  // Measuring takes a pass over the arcs, so it waits until the predictor gives cause.
  double step_length(const Direction& direction, const Indicators& indicators) {
    if (overshoot_ == kMostOvershoot && 2 * indicators.worst < overshoot_) return 1;
    const Shrinkage shrinkage = iterate_.measure(direction);
    return overshoot_ / std::max({overshoot_, shrinkage.primal, shrinkage.dual});
  }

  // Only a suspicion: a maximum flow decides.
  [[nodiscard]] bool looks_infeasible() const {
    return !is_feasible_ &&
           (has_failed_ || iterate_.dual_objective() - iterate_.primal_objective() >
                               kSuspectGaps * iterate_.gap());
  }

  bool finds_cut(Work most) {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    Outcome outcome = Feasibility(network_, {iterate_.rounded_flow(), {}}, context_).solve(most);
    is_feasible_ = outcome.verdict == Verdict::kOptimal;
    cut_ = std::move(outcome.cut);
    return !cut_.empty();
  }

  [[nodiscard]] bool is_ready(const Indicators& indicators) const {
    const double arcs = network_.arcs();
    // Threads speed up the iterations, but hardly the crossover.
    const int threads = std::min(context_.team.parts(), kMostCountedThreads);
    // More free arcs than a tree holds mean ties, and these make the crossover slow.
    const double ties =
        std::max(1.0, (arcs - indicators.at_bound - indicators.undecided) / network_.nodes());
    // The longer the iterations have crept, the more a crossover may cost instead.
    const double haste = 1 + std::max(slow_iterations_ - kUsualSlowIterations, 0);
    return indicators.undecided * ties * ties <
               haste * kUndecidedScale * std::sqrt(arcs / threads) &&
           most_undecided_ >= kLeastPeakShare * arcs && iterate_.mu() < retry_mu_ &&
           iterate_.infeasibility() < kMostImbalance * iterate_.flow() &&
           indicators.at_bound >= kBoundShare * (arcs - network_.nodes()) &&
           share_in_doubt(iterate_) < haste * kDoubtShare;
  }

  Verdict try_crossover(bool is_last) {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    retry_mu_ = iterate_.mu() / kRetryFall;
    RoundedIterate guess = round_iterate(network_, iterate_, context_.team);
    guess.partition.is_on_trial = !is_last;
    Budget trial(context_.monitor, kCrossoverWork * size());
    Outcome outcome = cross_over({network_, std::move(guess.solution)}, std::move(guess.partition),
                                 solve_core_, trial, context_);
    budget_.spend(trial.spent());
    if (is_last || outcome.is_decided()) rounded_ = std::move(outcome.solution);
    return outcome.verdict;
  }

  CoreSolver solve_core_;
  std::optional<NewtonSystem> system_;
  Iterate iterate_;
  bool is_feasible_;
  Array<Node> cut_;
  double most_undecided_ = 0;
  int slow_iterations_ = 0;
  int stalled_iterations_ = 0;
  StallCounter imbalance_stalls_;
  bool has_failed_ = false;
  Solution rounded_;
  int iterations_ = 0;
  double overshoot_ = kMostOvershoot;
  StallCounter stalls_;
  double retry_mu_ = HUGE_VAL;
};

}  // namespace

std::unique_ptr<InteriorPoint> make_interior_point(const Network& network, bool is_feasible,
                                                   CoreSolver solve_core, const Context& context) {
  return std::make_unique<TunedMethod>(network, is_feasible, std::move(solve_core), context);
}

}  // namespace pdn
