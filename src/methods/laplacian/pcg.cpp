#include "methods/laplacian/pcg.hpp"

#include <algorithm>
#include <cassert>

namespace pdn {
namespace {

// As many as a spanning tree has. More cost fill and save no steps; half as many cost far more.
constexpr double kStrongEdgesPerNode = 1;
// Measured costs, in units of what one edge or one entry of the factor adds to a step.
constexpr double kWorkPerVisit = 2.5;
constexpr double kWorkPerEntry = 5;
constexpr double kStepWorkPerNode = 2;

Approximation first_approximation(PreconditionerChoice choice) {
  switch (choice) {
    case PreconditionerChoice::kTree:
      return Approximation::kSpanningForest;
    case PreconditionerChoice::kCholesky:
      return Approximation::kCholesky;
    case PreconditionerChoice::kDiagonal:
    case PreconditionerChoice::kAuto:
      break;
  }
  return Approximation::kDiagonal;
}

LaplacianMatrix matrix_of(const Endpoints& arcs, const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.factor_seconds);
  return {arcs, context.isa, context.team};
}

}  // namespace

PcgSolver::PcgSolver(const Endpoints& arcs, const Context& context)
    : context_(context),
      matrix_(matrix_of(arcs, context)),
      gradients_(matrix_),
      diagonal_(matrix_),
      approximation_(first_approximation(context.parameters.preconditioner)) {}

void PcgSolver::set_weights(std::span<const float> weight) {
  {
    const PhaseTimer timer(context_.monitor, context_.statistics.factor_seconds);
    matrix_.set_weights(weight);
  }
  factor();
}

Convergence PcgSolver::solve(std::span<const double> f, std::span<double> x,
                             const Accuracy& accuracy) {
  return iterate(f, x, accuracy, INT32_MAX);
}

const char* PcgSolver::name() const {
  switch (approximation_) {
    case Approximation::kDiagonal:
      return "diagonal";
    case Approximation::kSpanningForest:
      return "tree";
    case Approximation::kStrongEdges:
      return "strong";
    case Approximation::kCholesky:
      break;
  }
  return "cholesky";
}

void PcgSolver::choose(Approximation approximation, int octaves) {
  approximation_ = approximation;
  octaves_ = octaves;
}

void PcgSolver::factor() {
  const PhaseTimer timer(context_.monitor, context_.statistics.factor_seconds);
  if (has_factor() && !cholesky_) {
    cholesky_.emplace(matrix_, static_cast<std::uint64_t>(parameters().seed));
  }
  if (approximation_ == Approximation::kSpanningForest) {
    cholesky_->factor_spanning_forest();
  } else if (approximation_ == Approximation::kStrongEdges) {
    cholesky_->factor_strong_edges(kStrongEdgesPerNode * graph().nodes());
  } else if (approximation_ == Approximation::kCholesky) {
    cholesky_->factor_without_light_edges(octaves_);
  }
  context_.monitor.poll();
}

Convergence PcgSolver::iterate(std::span<const double> f, std::span<double> x,
                               const Accuracy& accuracy, int most_steps) {
  assert(count_of(f) == graph().nodes() && count_of(x) == graph().nodes());
  assert(count_of(graph().weight) == graph().edges() && "set_weights comes first");
  const PhaseTimer timer(context_.monitor, context_.statistics.cg_seconds);
  Preconditioner* preconditioner = &diagonal_;
  if (has_factor()) preconditioner = &*cholesky_;
  const auto steps =
      static_cast<int>(std::min<std::int64_t>(most_steps, parameters().max_cg_iterations));
  const Convergence convergence =
      gradients_.solve(*preconditioner, f, x, accuracy, steps, context_.monitor);
  context_.statistics.cg_iterations += convergence.steps;
  return convergence;
}

double PcgSolver::steps_per_factorisation() const {
  if (!has_factor()) return 0;
  const auto entries = static_cast<double>(cholesky_->entries());
  const double factorisation =
      kWorkPerVisit * static_cast<double>(cholesky_->visits()) + kWorkPerEntry * entries;
  return factorisation / (graph().edges() + entries + kStepWorkPerNode * graph().nodes());
}

}  // namespace pdn
