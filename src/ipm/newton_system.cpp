#include "ipm/newton_system.hpp"

#include <algorithm>
#include <cmath>

#include "support/status.hpp"

namespace pdn {
namespace {

LaplacianSolver solver_for(const Network& network, const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.factor_seconds);
  return {network.ends(), context.isa, static_cast<std::uint64_t>(context.parameters.seed),
          context.team};
}

}  // namespace

NewtonSystem::NewtonSystem(const Network& network, const Context& context)
    : dy(network.nodes(), 0),
      context_(context),
      solver_(solver_for(network, context)),
      right_side_(network.nodes()) {
  if (context.statistics.iterations > 0) return;
  context.monitor.log(2, "%4s %14s %14s %8s %8s %8s %-8s %4s %-8s %8s", "iter", "primal", "dual",
                      "gap", "mu", "infeas", "precond", "pcg", "tests", "seconds");
}

void NewtonSystem::begin_iteration(const Iterate& iterate) {
  Statistics& statistics = context_.statistics;
  if (statistics.iterations >= context_.parameters.max_iterations) {
    throw Failure(Status::kIterationLimit,
                  "the iteration limit was reached (parameter max_iterations)");
  }
  ++statistics.iterations;
  statistics.last_cg_iterations = 0;
  const PhaseTimer timer(context_.monitor, statistics.factor_seconds);
  solver_.set_weights(iterate.theta);
}

void NewtonSystem::precondition(Approximation approximation, int octaves) {
  Statistics& statistics = context_.statistics;
  const PhaseTimer timer(context_.monitor, statistics.factor_seconds);
  if (approximation != Approximation::kDiagonal && statistics.preconditioner_switch == 0) {
    statistics.preconditioner_switch = statistics.iterations;
  }
  solver_.precondition(approximation, octaves);
  context_.monitor.poll();
}

Convergence NewtonSystem::solve(const Iterate& iterate, double target, double correction,
                                Accuracy accuracy) {
  Statistics& statistics = context_.statistics;
  const PhaseTimer timer(context_.monitor, statistics.cg_seconds);
  accuracy.most_steps = static_cast<int>(
      std::min<std::int64_t>(accuracy.most_steps, context_.parameters.max_cg_iterations));
  iterate.right_side(target, correction, right_side_);
  const Convergence convergence = solver_.solve(right_side_, dy, accuracy, context_.monitor);
  statistics.cg_iterations += convergence.steps;
  statistics.last_cg_iterations += convergence.steps;
  return convergence;
}

void NewtonSystem::end_iteration(const Iterate& iterate, const char* tests) {
  Statistics& statistics = context_.statistics;
  statistics.primal_objective = context_.cost_offset + iterate.primal_objective();
  statistics.dual_objective = context_.cost_offset + iterate.dual_objective();
  statistics.mu = iterate.mu();
  const double gap = iterate.gap() / (iterate.gap() + std::abs(statistics.primal_objective));
  context_.monitor.log(2, "%4d %14.7e %14.7e %8.2e %8.2e %8.2e %-8s %4d %-8s %8.3f",
                       static_cast<int>(statistics.iterations), statistics.primal_objective,
                       statistics.dual_objective, gap, iterate.mu(), iterate.infeasibility(),
                       name_of(solver_.approximation()),
                       static_cast<int>(statistics.last_cg_iterations), tests,
                       context_.monitor.seconds());
  context_.monitor.report_iteration(statistics.iterations, gap < 1 ? gap : 1);
}

Approximation chosen_approximation(PreconditionerChoice choice, Approximation automatic) {
  switch (choice) {
    case PreconditionerChoice::kDiagonal:
      return Approximation::kDiagonal;
    case PreconditionerChoice::kTree:
      return Approximation::kSpanningForest;
    case PreconditionerChoice::kCholesky:
      return Approximation::kCholesky;
    case PreconditionerChoice::kAuto:
      break;
  }
  return automatic;
}

}  // namespace pdn
