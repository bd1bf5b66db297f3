#include "solver/strategy.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "exact/repair.hpp"
#include "exact/simplex.hpp"
#include "ipm/classic.hpp"
#include "ipm/tuned.hpp"
#include "network/ordering.hpp"

namespace pdn {
namespace {

constexpr double kSimplexWork = 600;
constexpr double kPathPasses = 0;
constexpr double kWarmPasses = 30;

class Strategy {
 public:
  Strategy(Presolved& presolved, const Context& context)
      : presolved_(presolved), network_(presolved.network()), context_(context) {}

  Outcome run(const Start& start) {
    Outcome outcome;
    if (!start.flow.empty() || !start.potential.empty()) {
      outcome = follow_shortest_paths(start, kWarmPasses);
      context_.statistics.warm_started = outcome.is_decided();
    }
    if (!outcome.is_decided() && network_.arcs() > 0) outcome = solve_cold();
    // Potentials grow no further than they must from a start at zero.
    if (!outcome.is_decided()) outcome = follow_shortest_paths({}, 0);
    return outcome;
  }

 private:
  Outcome solve_cold() {
    switch (context_.parameters.algorithm) {
      case Algorithm::kClassic:
        renumber();
        context_.statistics.method = Method::kClassic;
        return run_classic_interior_point(network_, context_);
      case Algorithm::kSimplex:
        return pivot({context_.isa});
      case Algorithm::kIpm:
        return iterate();
      case Algorithm::kAuto:
        break;
    }
    Outcome outcome;
    if (kPathPasses > 0) outcome = follow_shortest_paths({}, kPathPasses);
    if (!outcome.is_decided())
      outcome = pivot({context_.isa,
                       1000000 + static_cast<std::int64_t>(kSimplexWork * network_.arcs()), true});
    return outcome.is_decided() ? std::move(outcome) : iterate();
  }

  void renumber() {
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    presolved_.renumber(order_for_locality(network_, context_.team), context_.team);
  }

  Outcome iterate() {
    renumber();
    context_.statistics.method = Method::kIpm;
    return run_tuned_interior_point(network_, context_);
  }

  Outcome pivot(const SimplexOptions& options) {
    const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
    context_.statistics.method = Method::kSimplex;
    context_.statistics.stop_rule = StopRule::kSimplex;
    Solution solution;
    const SimplexEnd end =
        run_simplex(network_, solution, options, context_.monitor, context_.statistics.pivots).end;
    if (end == SimplexEnd::kOptimal) return {std::move(solution), {}};
    if (end != SimplexEnd::kUnbalanced) return {};
    Effort effort(context_.statistics);
    return {std::nullopt,
            find_feasible_flow(network_, std::move(solution.flow), effort, context_.monitor).cut};
  }

  Outcome follow_shortest_paths(const Start& start, double passes) {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    context_.statistics.method = Method::kShortestPaths;
    context_.statistics.stop_rule = StopRule::kRepair;
    Effort effort(context_.statistics);
    if (passes > 0) effort.scan_limit = static_cast<std::int64_t>(passes * network_.arcs());
    return repair(network_, presolved_.adopt(start.flow, start.potential, context_.team),
                  context_.team, effort, context_.monitor);
  }

  Presolved& presolved_;
  const Network& network_;
  const Context& context_;
};

}  // namespace

Outcome optimise(Presolved& presolved, const Start& start, const Context& context) {
  return Strategy(presolved, context).run(start);
}

}  // namespace pdn
