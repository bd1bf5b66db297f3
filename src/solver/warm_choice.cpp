#include "solver/warm_choice.hpp"

#include <algorithm>
#include <utility>

#include "methods/crossover/warm_start.hpp"
#include "methods/paths/assignment.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "methods/simplex/simplex.hpp"
#include "solver/cold_choice.hpp"
#include "solver/core_choice.hpp"
#include "solver/forecast.hpp"
#include "solver/policy.hpp"
#include "solver/race.hpp"

namespace pdn {
namespace {

// Beyond this share of wrong arcs and unbalanced nodes, and a few, a start is no help.
constexpr double kMostFaultShare = 0.02;
constexpr int kFewFaults = 20;
// The simplex gains from a start with many more, such as a round of new columns leaves.
constexpr double kMostFaultShareForSimplex = 0.1;
// With this share of arcs of capacity one, a change moves single units.
constexpr double kUnitArcShare = 0.25;

bool moves_single_units(const Network& network) {
  return static_cast<double>(std::count(network.capacity.begin(), network.capacity.end(), 1)) >
         kUnitArcShare * network.arcs();
}

Outcome run_simplex(const Network& network, Solution start, Work most, const Context& context) {
  announce(Method::kSimplex, "simplex, from the start given", context);
  const PhaseTimer timer(context.monitor, context.statistics.simplex_seconds);
  if (start.flow.empty()) start = with_slackness(network, std::move(start), context.team);
  return make_simplex(network, std::move(start), context)->solve(most);
}

// By the methods that work only near the faults.
Outcome mend(Pseudoflow start, int faults, const Forecast& cold, Work most,
             const Context& context) {
  const Network& network = start.network;
  if (is_assignment(network, context.team)) {
    announce(Method::kShortestPaths, "augmenting paths, from the start given", context);
    return make_assignment(network, start.solution, context)->solve(most);
  }
  if (cold.shortest_paths < cold.interior_point || moves_single_units(network)) {
    announce(Method::kShortestPaths, "shortest paths, from the start given", context);
    return make_shortest_paths(network, std::move(start.solution), context)->solve(most);
  }
  announce(Method::kSimplex, "crossover, on the arcs that the start leaves in doubt", context);
  Partition partition = partition_around(start, faults, context.team);
  Budget budget(context.monitor, most);
  return cross_over(std::move(start), partition, make_core_solver(context), budget, context);
}

}  // namespace

bool has_few_faults(int faults, const Network& network) {
  return faults <= kFewFaults + kMostFaultShare * network.arcs();
}

Outcome solve_warm(const Network& network, Solution start, const Context& context) {
  const Forecast cold(network, context.team);
  const double best = std::min({cold.interior_point, cold.simplex, cold.shortest_paths});
  const double arcs = network.arcs();
  const auto allowance = static_cast<Work>(kLeastWork + std::max(best, kQuickWork * arcs));
  // A simplex that is stopped has worked in vain.
  const auto patience = [&](double forecast) {
    return std::max(allowance, static_cast<Work>(kForecastError * forecast));
  };
  if (context.parameters.algorithm == Algorithm::kSimplex) {
    return run_simplex(network, std::move(start), patience(cold.simplex), context);
  }
  if (start.flow.empty() || start.potential.empty() || is_tiny(network)) {
    return run_simplex(network, std::move(start), allowance, context);
  }
  const bool suits_simplex = cold.simplex < kMargin * cold.interior_point;
  int faults = 0;
  {
    const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
    Pseudoflow pseudoflow(network, suits_simplex ? start : std::exchange(start, {}));
    faults = count_faults(pseudoflow, context.team);
    context.monitor.log(1, "warm start: %d arcs and nodes are not optimal", faults);
    if (faults == 0) return {Verdict::kOptimal, std::move(pseudoflow.solution), {}};
    if (has_few_faults(faults, network)) {
      // With the simplex to fall back on, mending gets only as long as that would take at best.
      const bool is_trial = suits_simplex && cold.simplex < cold.shortest_paths;
      const Work most = is_trial ? kSearchWork * network.arcs() : allowance;
      Outcome outcome = mend(std::move(pseudoflow), faults, cold, most, context);
      if (outcome.is_decided()) return outcome;
    }
  }
  if (!suits_simplex || faults > kFewFaults + kMostFaultShareForSimplex * arcs) return {};
  return run_simplex(network, std::move(start), patience(cold.interior_point), context);
}

}  // namespace pdn
