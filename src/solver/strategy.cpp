#include "solver/strategy.hpp"

#include <utility>

#include "crossover/warm_start.hpp"
#include "ipm/classic.hpp"
#include "ipm/tuned.hpp"
#include "network/ordering.hpp"
#include "paths/assignment.hpp"
#include "paths/shortest_paths.hpp"
#include "simplex/simplex.hpp"
#include "solver/structure.hpp"

namespace pdn {
namespace {

// About what the interior point method costs for each arc, in the simplex's units of work.
constexpr int kInteriorPointWork = 400;
constexpr int kPacedSimplexWork = 1000;
// Budgets in passes over the arcs. The interior point method costs about as much as the last two.
constexpr int kPathPasses = 16;
constexpr int kWarmPasses = 40;
constexpr int kAssignmentPasses = 50;
// Where a cold solve is likely to be cheap, a start gets this fraction of the usual budget.
constexpr int kCheapDivisor = 4;
// Added to every budget, so that tiny networks are not given up for their overheads.
constexpr int kSpareWork = 10000;
// Beyond this share of wrong arcs and unbalanced nodes, and a few, a start is no help.
constexpr double kMostFaultShare = 0.02;
constexpr int kFewFaults = 20;

class Strategy {
 public:
  Strategy(Presolved& presolved, const Context& context)
      : presolved_(presolved), network_(presolved.network()), context_(context) {}

  Outcome run(const Start& start) {
    Outcome outcome;
    if (!start.flow.empty() || !start.potential.empty()) {
      outcome = solve_warm(start);
      context_.statistics.warm_started = outcome.is_decided();
      if (!outcome.is_decided()) context_.monitor.log(1, "the start is too far off: solving cold");
    }
    if (!outcome.is_decided() && network_.arcs() > 0) outcome = solve_cold();
    if (outcome.is_decided()) return outcome;
    // From a start at zero, potentials grow no further than they must.
    announce(Method::kShortestPaths, "shortest paths, as the last resort");
    return follow_shortest_paths(INT64_MAX);
  }

 private:
  void announce(Method method, const char* choice) {
    context_.statistics.method = method;
    context_.statistics.stop_rule =
        method == Method::kSimplex ? StopRule::kSimplex : StopRule::kRepair;
    context_.monitor.log(1, "method: %s", choice);
  }

  [[nodiscard]] std::int64_t budget(int per_arc) const {
    return kSpareWork + std::int64_t{per_arc} * network_.arcs();
  }

  [[nodiscard]] SimplexOptions simplex_trial(int divisor = 1) const {
    return {context_.isa, budget(kInteriorPointWork / divisor), true};
  }

  // Supplies show how the simplex is getting on, so it can be allowed more. On a dense network it
  // may ship them late and still win.
  [[nodiscard]] SimplexOptions cold_simplex_trial() const {
    if (total_supply(network_) == 0) return simplex_trial();
    return {context_.isa, budget(kPacedSimplexWork), true, !is_dense(network_)};
  }

  Outcome solve_warm(const Start& start) {
    Solution guess = presolved_.adopt(start.flow, start.potential, context_.team);
    const bool is_for_paths = needs_few_paths(network_);
    const int divisor = is_for_paths || is_dense(network_) ? kCheapDivisor : 1;
    if (start.flow.empty() || start.potential.empty() || is_tiny(network_) ||
        context_.parameters.algorithm == Algorithm::kSimplex) {
      announce(Method::kSimplex, "simplex, from the start given");
      if (start.flow.empty()) enforce_slackness(network_, guess, context_.team);
      return pivot(std::move(guess), simplex_trial(divisor));
    }
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    Pseudoflow pseudoflow(network_, std::move(guess));
    const int faults = count_faults(pseudoflow, context_.team);
    context_.monitor.log(1, "warm start: %d arcs and nodes are not optimal", faults);
    if (faults > kFewFaults + kMostFaultShare * network_.arcs()) return {};
    if (faults == 0) return {std::move(pseudoflow.solution), {}};
    Effort effort(context_.statistics);
    if (is_assignment(network_, context_.team)) {
      announce(Method::kShortestPaths, "shortest paths from the start, in an assignment problem");
      effort.scan_limit = budget(kPathPasses);
      return solve_assignment(network_, pseudoflow.solution, context_.team, effort,
                              context_.monitor);
    }
    if (is_for_paths || has_many_unit_arcs(network_)) {
      announce(Method::kShortestPaths, "shortest paths from the start, since flows are small");
      effort.scan_limit = budget(kPathPasses);
      return repair(network_, std::move(pseudoflow.solution), context_.team, effort,
                    context_.monitor);
    }
    announce(Method::kSimplex, "simplex, on the arcs that the start leaves in doubt");
    effort.scan_limit = budget(kWarmPasses / divisor);
    return solve_through_core(pseudoflow, doubts_about(pseudoflow, faults, context_.team), effort,
                              context_);
  }

  Outcome solve_cold() {
    switch (context_.parameters.algorithm) {
      case Algorithm::kClassic:
        announce(Method::kClassic, "the paper's interior point method, as asked");
        return run_classic_interior_point(ready_for_interior_point(), context_);
      case Algorithm::kSimplex:
        announce(Method::kSimplex, "simplex, as asked");
        return pivot({}, {context_.isa});
      case Algorithm::kIpm:
        announce(Method::kIpm, "interior point, as asked");
        return run_tuned_interior_point(ready_for_interior_point(), context_);
      case Algorithm::kAuto:
        break;
    }
    return choose_and_solve();
  }

  Outcome choose_and_solve() {
    if (is_tiny(network_)) {
      announce(Method::kSimplex, "simplex, since the network is tiny");
      return pivot({}, {context_.isa});
    }
    const char* reason = "interior point, since the network is large and sparse";
    if (std::optional<Outcome> outcome = try_paths()) {
      if (outcome->is_decided()) return std::move(*outcome);
      reason = "interior point, since the paths have grown long";
    }
    if (suits_simplex(network_)) {
      announce(Method::kSimplex, "simplex on a budget, since the nodes or the cycles are few");
      Outcome outcome = pivot({}, cold_simplex_trial());
      if (outcome.is_decided()) return outcome;
      reason = "interior point, since the pivots have grown long";
    }
    announce(Method::kIpm, reason);
    return run_tuned_interior_point(ready_for_interior_point(), context_);
  }

  // Empty if the network does not suit them. On a dense matching the simplex is about as fast at
  // best, and far faster where the costs make the paths long.
  std::optional<Outcome> try_paths() {
    const bool is_matching = is_matching_like(network_);
    if (is_matching && is_dense(network_)) return std::nullopt;
    if (is_assignment(network_, context_.team)) {
      announce(Method::kShortestPaths, "shortest paths, since this is an assignment problem");
      const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
      Effort effort(context_.statistics);
      effort.scan_limit = budget(kAssignmentPasses);
      return solve_assignment(network_, {}, context_.team, effort, context_.monitor);
    }
    if (!needs_few_paths(network_)) return std::nullopt;
    announce(Method::kShortestPaths, "shortest paths, since the supplies are small");
    if (!is_matching && is_scattered(network_)) renumber();
    return follow_shortest_paths(budget(kPathPasses));
  }

  void renumber() {
    if (std::exchange(is_renumbered_, true)) return;
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    presolved_.renumber(order_for_locality(network_, context_.team), context_.team);
    context_.monitor.poll();
  }

  const Network& ready_for_interior_point() {
    renumber();
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    presolved_.sort_arcs(context_.team);
    context_.cost_offset = presolved_.cost_offset();
    return network_;
  }

  Outcome pivot(Solution solution, const SimplexOptions& options) {
    const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
    const SimplexOutcome outcome = run_simplex(network_, solution, options, context_.team,
                                               context_.monitor, context_.statistics.pivots);
    if (context_.monitor.logs(2)) {
      context_.monitor.log(2, "simplex: %lld pivots, work %lld, %.3f seconds",
                           static_cast<long long>(context_.statistics.pivots),
                           static_cast<long long>(outcome.work), context_.monitor.seconds());
    }
    if (outcome.end == SimplexEnd::kOptimal) return {std::move(solution), {}};
    if (outcome.end != SimplexEnd::kUnbalanced) return {};
    Effort effort(context_.statistics);
    return {std::nullopt,
            find_feasible_flow(network_, std::move(solution.flow), effort, context_.monitor).cut};
  }

  Outcome follow_shortest_paths(std::int64_t scan_limit) {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    Effort effort(context_.statistics);
    effort.scan_limit = scan_limit;
    return repair(network_, presolved_.adopt({}, {}, context_.team), context_.team, effort,
                  context_.monitor);
  }

  Presolved& presolved_;
  const Network& network_;
  Context context_;
  bool is_renumbered_ = false;
};

}  // namespace

Outcome optimise(Presolved& presolved, const Start& start, const Context& context) {
  return Strategy(presolved, context).run(start);
}

}  // namespace pdn
