#include "ipm/adaptive_system.hpp"

#include <algorithm>

namespace pdn {
namespace {

// Grids have a few far edges, to hubs or around a torus. Random graphs have most.
constexpr double kExpanderShare = 0.4;
// The steps of one solve that cost about as much as the next better preconditioner would.
constexpr int kExpanderPatience = 16;
constexpr int kLocalPatience = 8;
constexpr int kStrongPatience = 40;
// A solve that needs more has lost its accuracy to rounding, or has no solution.
constexpr int kCholeskyPatience = 150;
constexpr int kFirstOctaves = 3;
// From here on so few edges are dropped that looking for them does not pay.
constexpr int kMostOctaves = 6;
// Solving may cost this much relative to factoring before more, or fewer, edges are kept.
constexpr double kMostSolvingShare = 2.5;
constexpr double kLeastSolvingShare = 0.8;

}  // namespace

AdaptiveSystem::AdaptiveSystem(const Network& network, const Context& context)
    : NewtonSystem(network, context),
      is_automatic_(context.parameters.preconditioner == PreconditionerChoice::kAuto),
      is_expander_(solver().share_of_far_edges() > kExpanderShare),
      approximation_(
          chosen_approximation(context.parameters.preconditioner, Approximation::kDiagonal)),
      octaves_(is_expander_ ? 1 : kFirstOctaves) {}

void AdaptiveSystem::begin_and_precondition(const Iterate& iterate) {
  if (approximation_ == Approximation::kCholesky && steps_ > 0) {
    const double share = steps_ / solver().steps_per_factorisation();
    if (share > kMostSolvingShare) octaves_ = std::min(octaves_ + 2, kMostOctaves);
    if (share < kLeastSolvingShare) octaves_ = std::max(octaves_ - 1, 1);
  } else if (is_automatic_ && steps_ > patience()) {
    escalate();
  }
  begin_iteration(iterate);
  factor();
}

bool AdaptiveSystem::solve_to(const Iterate& iterate, double target, double correction,
                              double energy) {
  for (;;) {
    const Convergence convergence =
        solve(iterate, target, correction, {patience(), energy, 0, true});
    steps_ += convergence.steps;
    if (convergence.is_reached || !is_automatic_ || approximation_ == Approximation::kCholesky) {
      return convergence.is_reached;
    }
    escalate();
    factor();
  }
}

int AdaptiveSystem::patience() const {
  if (approximation_ == Approximation::kCholesky) return kCholeskyPatience;
  if (!is_automatic_) return INT32_MAX;
  if (approximation_ == Approximation::kStrongEdges) return kStrongPatience;
  return is_expander_ ? kExpanderPatience : kLocalPatience;
}

void AdaptiveSystem::escalate() {
  const bool tries_strong_edges = is_expander_ && approximation_ == Approximation::kDiagonal;
  approximation_ = tries_strong_edges ? Approximation::kStrongEdges : Approximation::kCholesky;
}

void AdaptiveSystem::factor() {
  precondition(approximation_, octaves_ < kMostOctaves ? octaves_ : 0);
  steps_ = 0;
}

}  // namespace pdn
