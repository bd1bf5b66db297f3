#include "methods/ipm/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/quantile.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

// For each arc and node, on the scale of the exact methods, whose work misses the cache more often:
// the passes and the factor, and a step of conjugate gradients.
constexpr int kWorkPerIteration = 30;
constexpr int kWorkPerStep = 2;

// The solution is free up to a constant, which rounding errors can make so large that the
// potentials lose their last digits.
void centre(Array<double>& dy, Team& team) {
  constexpr int kSampledNodes = 100;
  Array<double> sample;
  for (Node node = 0; node < count_of(dy); node += (count_of(dy) / kSampledNodes) | 1) {
    if (std::isfinite(dy[node])) sample.push_back(dy[node]);
  }
  if (sample.empty()) return;
  team.for_each(count_of(dy),
                [&, middle = median_of(std::span(sample))](Node node) { dy[node] -= middle; });
}

}  // namespace

NewtonSystem::NewtonSystem(const Network& network, const Context& context,
                           std::unique_ptr<LaplacianSolver> solver)
    : dy(network.nodes(), 0),
      context_(context),
      solver_(std::move(solver)),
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
  if (iterate.least_weight == 0) return solver_->set_weights(iterate.theta);
  weight_.resize(iterate.theta.size());
  context_.team.for_each(count_of(weight_), [&, least = iterate.least_weight](Arc arc) {
    weight_[arc] = std::max(iterate.theta[arc], least);
  });
  solver_->set_weights(weight_);
}

Convergence NewtonSystem::solve(const Iterate& iterate, double target, double correction,
                                const Accuracy& accuracy) {
  Statistics& statistics = context_.statistics;
  {
    const PhaseTimer timer(context_.monitor, statistics.cg_seconds);
    iterate.right_side(target, correction, right_side_);
  }
  const Convergence convergence = solver_->solve(right_side_, dy, accuracy);
  if (iterate.least_curvature > 0) centre(dy, context_.team);
  if (solver_->has_factor() && statistics.preconditioner_switch == 0) {
    statistics.preconditioner_switch = statistics.iterations;
  }
  statistics.last_cg_iterations += convergence.steps;
  return convergence;
}

Work NewtonSystem::end_iteration(const Iterate& iterate, const char* tests) {
  Statistics& statistics = context_.statistics;
  statistics.primal_objective = context_.cost_offset + iterate.primal_objective();
  statistics.dual_objective = context_.cost_offset + iterate.dual_objective();
  statistics.mu = iterate.mu();
  const double gap = iterate.gap() / (iterate.gap() + std::abs(statistics.primal_objective));
  context_.monitor.log(2, "%4d %14.7e %14.7e %8.2e %8.2e %8.2e %-8s %4d %-8s %8.3f",
                       static_cast<int>(statistics.iterations), statistics.primal_objective,
                       statistics.dual_objective, gap, iterate.mu(), iterate.infeasibility(),
                       solver_->name(), static_cast<int>(statistics.last_cg_iterations), tests,
                       context_.monitor.seconds());
  context_.monitor.report_iteration(statistics.iterations, gap < 1 ? gap : 1);
  const Work size = Work{count_of(iterate.x)} + count_of(iterate.y);
  return size * (kWorkPerIteration + kWorkPerStep * statistics.last_cg_iterations);
}

}  // namespace pdn
