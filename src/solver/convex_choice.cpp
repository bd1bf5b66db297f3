#include "solver/convex_choice.hpp"

#include <algorithm>
#include <utility>

#include "methods/convex/ascent.hpp"
#include "methods/convex/polish.hpp"
#include "methods/convex/relaxation.hpp"
#include "methods/convex/typical_sizes.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "network/ordering.hpp"
#include "presolve/renumbering.hpp"
#include "solver/entrants.hpp"
#include "solver/pipeline.hpp"
#include "solver/race.hpp"
#include "solver/warm_choice.hpp"
#include "support/own_iterations.hpp"

namespace pdn {
namespace {

// Up to this many arcs the last digits take a millisecond or two, so no tolerance is used.
constexpr int kMostArcsToTheUnit = 200;
// For each piece: the work that shortest paths get before a race, and about that of a cold solve.
constexpr Work kPathsWorkPerPiece = 150;
constexpr Work kLeastTrial = 20'000;
constexpr double kColdWork = 1500;
// So many rounds of pieces take about as long as a cold solve.
constexpr int kMostWarmRounds = 4;

// An arc that can take only one more unit is linear, at the cost of that unit.
template <class ArcOf>
void take_costs(ConvexNetwork& network, const Problem& problem, const ArcOf& arc_of, Team& team) {
  network.quadratic.resize(network.arcs());
  network.places.resize(network.arcs());
  network.origin.resize(problem.lower.empty() ? 0 : network.arcs());
  team.for_each(network.arcs(), [&](Arc arc) {
    const Arc given = arc_of(arc);
    ArcCost cost = problem.cost_of(given).above(problem.lower_of(given));
    if (network.capacity[arc] == 1) cost = {static_cast<Cost>(cost.marginal(0))};
    network.cost[arc] = cost.linear;
    if (!network.origin.empty())
      network.origin[arc] = std::clamp<Flow>(-problem.lower[given], 0, network.capacity[arc]);
    network.quadratic[arc] = cost.quadratic;
    network.places[arc] = static_cast<std::uint8_t>(cost.places);
  });
}

// Rounding leaves small imbalances everywhere, which short paths nearly always settle.
Outcome solve_pieces(const Network& pieces, const Solution& start, const Context& context) {
  Outcome outcome;
  {
    const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
    outcome = make_shortest_paths(pieces, start, context)
                  ->solve(kPathsWorkPerPiece * pieces.arcs() + kLeastTrial);
    context.statistics.stop_rule = StopRule::kRepair;
  }
  if (outcome.is_decided()) return outcome;
  const double cold = kColdWork * pieces.arcs();
  outcome = race(pieces, finishing_entrants(pieces, outcome.solution, cold), {cold}, context);
  if (!outcome.is_decided()) {
    const OwnIterations own(context.statistics);
    outcome = optimise(pieces, {}, context);
  }
  context.statistics.method = Method::kIpm;
  return outcome;
}

bool has_quadratic_arc(const Network& network, const StandardForm& form) {
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (network.capacity[arc] > 1 && form.problem().quadratic.q[form.problem_arc(arc)] > 0)
      return true;
  }
  return false;
}

Outcome finish_convex(ConvexNetwork& network, Solution start, bool is_close, int most_rounds,
                      const Context& context) {
  if (network.arcs() <= kMostArcsToTheUnit) network.tolerance = 0;
  const auto solve = [&](const Network& pieces, const Solution& first) {
    return solve_pieces(pieces, first, context);
  };
  return ascend(network, std::move(start), is_close, most_rounds, solve, context);
}

// With a tolerance, Newton's method shows whether the start is close. Without one, its faults do.
Outcome solve_convex_warm(ConvexNetwork& network, Solution start, double precision,
                          const Context& context) {
  announce(Method::kShortestPaths, "quadratic costs, from the start given", context);
  const Cost most_tolerance = network.tolerance;
  TypicalSizes(network, [&](Arc arc) {
    return static_cast<double>(start.flow[arc]);
  }).set_tolerance(network, precision, most_tolerance);
  bool is_close = has_few_faults(count_faults(network, start, context.team), network);
  if (network.tolerance > 0) {
    const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
    Polished polished = polish(network, std::move(start), context);
    start = std::move(polished.solution);
    is_close = polished.error <= network.negligible_flow;
  }
  Outcome outcome;
  if (is_close) outcome = finish_convex(network, std::move(start), true, kMostWarmRounds, context);
  context.statistics.warm_started = outcome.is_decided();
  if (!outcome.is_decided()) network.tolerance = most_tolerance;
  return outcome;
}

Outcome solve_convex_cold(ConvexNetwork& network, double precision, const Context& context) {
  announce(Method::kIpm, "interior point, for quadratic costs", context);
  Outcome outcome = solve_relaxation(network, precision, context);
  if (outcome.verdict == Verdict::kInfeasible) return outcome;
  return finish_convex(network, std::move(outcome.solution), outcome.verdict == Verdict::kOptimal,
                       INT32_MAX, context);
}

}  // namespace

Outcome optimise_convex(StandardForm& form, Solution start, const Context& context) {
  const Problem& problem = form.problem();
  Team& team = context.team;
  ConvexNetwork network;
  static_cast<Network&>(network) = std::move(form.network());
  // ArcCost::above may have used one unit of it.
  network.tolerance = std::max<Cost>(problem.quadratic.tolerance - 1, 0);
  if (!has_quadratic_arc(network, form)) {
    take_costs(
        network, problem, [&](Arc arc) { return form.problem_arc(arc); }, team);
    return optimise(std::move(network), std::move(start), context);
  }
  Renumbering renumbering;
  {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    renumbering.order_nodes(network, order_for_locality(network, team), team);
    renumbering.sort_arcs(network, team);
    take_costs(
        network, problem, [&](Arc arc) { return form.problem_arc(renumbering.old_arc(arc)); },
        team);
  }
  const double precision = problem.quadratic.precision;
  Outcome outcome;
  if (!start.flow.empty() && !start.potential.empty())
    outcome = solve_convex_warm(network, renumbering.adopt(start, team), precision, context);
  if (!outcome.is_decided()) outcome = solve_convex_cold(network, precision, context);
  if (outcome.verdict == Verdict::kOptimal)
    outcome.solution = renumbering.restore(std::move(outcome.solution), team);
  outcome.cut = renumbering.restore_nodes(std::move(outcome.cut));
  return outcome;
}

}  // namespace pdn
