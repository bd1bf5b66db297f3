#include "methods/ipm/predictor_corrector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/crossover/projection.hpp"
#include "methods/ipm/partition.hpp"
#include "methods/ipm/start.hpp"
#include "methods/laplacian/adaptive_solver.hpp"
#include "methods/maxflow/feasibility.hpp"

namespace pdn {
namespace {

// r' M^-1 r for each node, relative to mu. This bounds imbalances relative to the flows.
constexpr double kTolerance = 3e-5;
// The predictor only feeds the correction, so it may be rougher. But it must cut its residual,
// which exposes a preconditioner that hides the error.
constexpr double kPredictorSlack = 100;
constexpr double kPredictorReduction = 0.03;
// The target is a share of mu. Where no arc is undecided the central path is straight, and the
// share is the least. It rises with the undecided arcs to the usual one, and beyond that with the
// outliers among them, which need time to catch up.
constexpr double kLeastCentring = 0.01;
constexpr double kCentringPerUndecided = 3;
constexpr double kUsualCentring = 0.1;
constexpr double kCentringPerLag = 15;
constexpr double kMostCentring = 0.6;
// In cautious steps the undecided arcs raise it up to this.
constexpr double kCautiousCentring = 0.35;
// A step may go this many times as far as the first bound; a damped one stops short of it, and is
// solved more exactly.
constexpr double kMostOvershoot = 100;
constexpr double kDampedShare = 0.9;
constexpr double kDampedToleranceShare = 0.1;
// A damped step aims the gap no lower than what the residuals are worth, even if mu must rise by up
// to this share.
constexpr double kMostDampedCentring = 1.5;
// Recentring raises mu by this factor, and to this multiple of what the residuals are worth. A
// factor of 5 is too little to make the steps long again.
constexpr double kRecentringRise = 50;
constexpr double kGapPerResidual = 3;
// Early on, a handful of outliers among a handful of undecided arcs say nothing.
constexpr double kFewUndecidedShare = 0.005;
// With quadratic costs no crossover takes the last few arcs over, so that share is of those that
// are not at a bound, and so many more.
constexpr double kLeastCounted = 1000;
// An arc that is held back keeps this share of the target as its product.
constexpr double kLeastProduct = 0.4;
// With integer data, a duality gap below one proves a flow optimal, so no more can be learnt.
constexpr double kLeastGap = 1;
// mu falls by ten in a good iteration, and spans fewer than forty decades.
constexpr int kMostIterations = 100;
// Below this, the potentials are right to about a unit of cost, and worth rounding.
constexpr double kRoundableMu = 1;
// From there on, ties show as so many slow steps in a row that leave this share of arcs undecided.
constexpr int kStepsAmongTies = 3;
constexpr double kTiedShare = 0.08;
// The dual of an infeasible problem soon passes the primal, and rises in a step, by this many gaps.
constexpr double kSuspectGaps = 30;

}  // namespace

PredictorCorrector::PredictorCorrector(const Network& network, std::span<const double> curvature,
                                       bool is_feasible, const Context& context)
    : FlowMethod(network, context),
      iterate_(starting_point(network, context, curvature)),
      is_feasible_(is_feasible) {}

bool PredictorCorrector::is_held_up_by_ties() const {
  return iterate_.mu() < kRoundableMu &&
         (safeguard_.stage() != Safeguard::Stage::kBold || steps_among_ties_ >= kStepsAmongTies);
}

Solution PredictorCorrector::pause() {
  const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
  system_.reset();  // the other method needs the memory
  return {iterate_.rounded_flow(),
          project_potentials(network_, {}, iterate_.y, kRoundingOffset).whole};
}

Verdict PredictorCorrector::advance() {
  while (!budget_.is_spent()) {
    if (!system_) {
      context_.monitor.poll();
      system_.emplace(network_, context_, make_adaptive_solver(network_.ends(), context_));
      context_.monitor.poll();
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
      const bool recentres = std::exchange(must_recentre_, false);
      recentres ? recentre() : correct_and_step(indicators);
      budget_.spend(system_->end_iteration(iterate_, recentres ? "recentre" : ""));
      continue;
    }
    budget_.spend(system_->end_iteration(iterate_, "core"));
    const Verdict verdict = finish(is_last);
    if (verdict != Verdict::kUndecided) return verdict;
    // Infeasibility would explain the failure. Finding out may take as long as all so far.
    if (!is_feasible_ && finds_cut(work())) return Verdict::kInfeasible;
    if (is_last) return Verdict::kGaveUp;
  }
  return Verdict::kUndecided;
}

void PredictorCorrector::write(Outcome& outcome) {
  outcome.solution = std::move(solution_);
  outcome.cut = std::move(cut_);
}

double PredictorCorrector::tolerance() const {
  return kTolerance * (is_damped() ? kDampedToleranceShare : 1) * iterate_.mu() * network_.nodes();
}

// Returns false if it broke down. A direction that is merely rough is still worth a step.
bool PredictorCorrector::solve_for(double target, double correction, double energy,
                                   double reduction) {
  const Accuracy accuracy{.energy = energy, .rescales_guess = true, .reduction = reduction};
  return std::isfinite(system_->solve(iterate_, target, correction, accuracy).energy);
}

Indicators PredictorCorrector::predict() {
  has_failed_ |= !solve_for(0, 0, kPredictorSlack * tolerance(), kPredictorReduction);
  const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
  const Indicators indicators = iterate_.predict(system_->dy);
  const double merit = iterate_.gap() - 2 * indicators.crossed;
  if (own_imbalance_) must_recentre_ = safeguard_.judge(merit, *own_imbalance_, iterate_.mu());
  own_imbalance_.reset();
  has_failed_ |= safeguard_.stage() == Safeguard::Stage::kExhausted;
  context_.monitor.log(3, "     arcs: %.0f at a bound, %.0f undecided, %.0f outliers up to %.1f%s",
                       indicators.at_bound, indicators.undecided, indicators.outliers,
                       indicators.worst, is_damped() ? "; damped" : "");
  return indicators;
}

double PredictorCorrector::centring(const Indicators& indicators) const {
  const double arcs = network_.arcs();
  const double counted = iterate_.is_linear() ? arcs : arcs - indicators.at_bound + kLeastCounted;
  const double lag = indicators.outliers / (indicators.undecided + kFewUndecidedShare * counted);
  const double for_undecided = kLeastCentring + kCentringPerUndecided * indicators.undecided / arcs;
  const double bold =
      std::min(std::min(for_undecided, kUsualCentring) + kCentringPerLag * lag, kMostCentring);
  if (safeguard_.stage() == Safeguard::Stage::kBold) return bold;
  const double cautious = std::max(bold, std::min(for_undecided, kCautiousCentring));
  if (!is_damped()) return cautious;
  return std::max(std::min(cautious, kCautiousCentring),
                  std::min(iterate_.priced_residuals() / iterate_.gap(), kMostDampedCentring));
}

void PredictorCorrector::recentre() {
  const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
  const double residuals = iterate_.priced_residuals() / iterate_.gap();
  iterate_.recentre(iterate_.mu() * std::max(kRecentringRise, kGapPerResidual * residuals));
  slow_iterations_ = 0;
}

void PredictorCorrector::correct_and_step(const Indicators& indicators) {
  const double mu = iterate_.mu();
  const double share = centring(indicators);
  const double correction = is_damped() ? 0 : 1;
  has_failed_ |= !solve_for(share * mu, correction, tolerance(), 1);
  if (has_failed_) return;
  const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
  const Direction direction{system_->dy.data(), share * mu, correction};
  // Measuring takes a pass over the arcs, so it waits until the predictor gives cause.
  double overshoot = indicators.worst;
  const double most = is_damped() ? kDampedShare : kMostOvershoot;
  if (is_damped() || 2 * overshoot >= most) {
    const Shrinkage shrinkage = iterate_.measure(direction);
    overshoot = std::max(shrinkage.primal, shrinkage.dual);
  }
  const double length = most / std::max(most, overshoot);
  const double imbalance = iterate_.infeasibility();
  const double dual = iterate_.dual_objective();
  // A slack that fell much faster than mu would drive its dual up without need.
  const double least_share =
      std::max(std::min(share, kUsualCentring), std::min(share, kMostCentring) / 2);
  iterate_.advance(direction, is_damped()
                                  ? Step{length, length, 0, 0}
                                  : Step{length, length, least_share, kLeastProduct * share * mu});
  dual_rise_ = iterate_.dual_objective() - dual;
  own_imbalance_ = (1 - length) * imbalance + iterate_.clipping_error();
  const bool is_slow = iterate_.mu() > mu / 2;
  slow_iterations_ += static_cast<int>(is_slow);
  const bool has_ties = is_slow && indicators.undecided > kTiedShare * network_.arcs();
  steps_among_ties_ = has_ties ? steps_among_ties_ + 1 : 0;
}

// Only a suspicion: a maximum flow decides.
bool PredictorCorrector::looks_infeasible() const {
  return !is_feasible_ && (has_failed_ || std::min(iterate_.priced_residuals(), dual_rise_) >
                                              kSuspectGaps * iterate_.gap());
}

bool PredictorCorrector::finds_cut(Work most) {
  const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
  Outcome outcome = Feasibility(network_, {iterate_.rounded_flow(), {}}, context_).solve(most);
  is_feasible_ = outcome.verdict == Verdict::kOptimal;
  cut_ = std::move(outcome.cut);
  return !cut_.empty();
}

}  // namespace pdn
