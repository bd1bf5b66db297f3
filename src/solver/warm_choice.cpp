#include "solver/warm_choice.hpp"

#include <algorithm>
#include <utility>

#include "crossover/warm_start.hpp"
#include "paths/assignment.hpp"
#include "paths/shortest_paths.hpp"
#include "simplex/simplex.hpp"
#include "solver/cold_choice.hpp"
#include "solver/core_choice.hpp"
#include "solver/forecast.hpp"
#include "solver/race.hpp"

namespace pdn {
namespace {

// Beyond this share of wrong arcs and unbalanced nodes, and a few, a start is no help.
constexpr double kMostFaultShare = 0.02;
constexpr int kFewFaults = 20;
// With this share of arcs of capacity one, a change moves single units.
constexpr double kUnitArcShare = 0.25;
// No cold solve is cheaper than this for each arc, and tiny ones have their overheads.
constexpr double kLeastColdWork = 120;
constexpr double kSpareWork = 100'000;

bool moves_single_units(const Network& network) {
  return static_cast<double>(std::count(network.capacity.begin(), network.capacity.end(), 1)) >
         kUnitArcShare * network.arcs();
}

}  // namespace

Outcome solve_warm(const Network& network, Solution start, const Context& context) {
  const Forecast cold(network, context.team.parts());
  const double best = std::min({cold.interior_point, cold.simplex, cold.shortest_paths});
  const auto allowance =
      static_cast<Work>(kSpareWork + std::max(best, kLeastColdWork * network.arcs()));
  if (start.flow.empty() || start.potential.empty() || is_tiny(network) ||
      context.parameters.algorithm == Algorithm::kSimplex) {
    announce(Method::kSimplex, "simplex, from the start given", context);
    const PhaseTimer timer(context.monitor, context.statistics.simplex_seconds);
    if (start.flow.empty()) start = with_slackness(network, std::move(start), context.team);
    return make_simplex(network, std::move(start), context)->solve(allowance);
  }
  const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
  Pseudoflow pseudoflow(network, std::move(start));
  const int faults = count_faults(pseudoflow, context.team);
  context.monitor.log(1, "warm start: %d arcs and nodes are not optimal", faults);
  if (faults > kFewFaults + kMostFaultShare * network.arcs()) return {};
  if (faults == 0) return {Verdict::kOptimal, std::move(pseudoflow.solution), {}};
  if (is_assignment(network, context.team)) {
    announce(Method::kShortestPaths, "augmenting paths, from the start given", context);
    return make_assignment(network, pseudoflow.solution, context)->solve(allowance);
  }
  if (cold.shortest_paths < cold.interior_point || moves_single_units(network)) {
    announce(Method::kShortestPaths, "shortest paths, from the start given", context);
    return make_shortest_paths(network, std::move(pseudoflow.solution), context)->solve(allowance);
  }
  announce(Method::kSimplex, "crossover, on the arcs that the start leaves in doubt", context);
  Partition partition = partition_around(pseudoflow, faults, context.team);
  Budget budget(context.monitor, allowance);
  return cross_over(std::move(pseudoflow), std::move(partition), make_core_solver(context), budget,
                    context);
}

}  // namespace pdn
