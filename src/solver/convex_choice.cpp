#include "solver/convex_choice.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "methods/convex/ascent.hpp"
#include "methods/convex/polish.hpp"
#include "methods/convex/relaxation.hpp"
#include "methods/convex/typical_sizes.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "network/ordering.hpp"
#include "presolve/reduction.hpp"
#include "presolve/renumbering.hpp"
#include "solver/cold_choice.hpp"
#include "solver/entrants.hpp"
#include "solver/pipeline.hpp"
#include "solver/policy.hpp"
#include "solver/race.hpp"
#include "solver/separate_components.hpp"
#include "solver/warm_choice.hpp"
#include "support/own_iterations.hpp"

namespace pdn {
namespace {

// Up to this many arcs the last digits take a millisecond or two, so no tolerance is used.
constexpr int kMostArcsToTheUnit = 200;
// For each piece: about the work of a cold solve.
constexpr double kColdWork = 1500;
// Smaller components share one run of the iterations, which take too long to set up for each.
constexpr std::int64_t kLeastArcsPerComponent = 1000;
// So many rounds of pieces take about as long as a cold solve.
constexpr int kMostWarmRounds = 4;

// An arc that can take only one more unit is linear, at the cost of that unit.
ConvexNetwork convex_network_of(StandardForm& form, Team& team) {
  const Problem& problem = form.problem();
  ConvexNetwork network;
  static_cast<Network&>(network) = std::move(form.network());
  // ArcCost::above may have used one unit of it.
  network.tolerance = std::max<Cost>(problem.quadratic.tolerance - 1, 0);
  network.precision = problem.quadratic.precision;
  network.quadratic.resize(network.arcs());
  network.places.resize(network.arcs());
  network.origin.resize(problem.lower.empty() ? 0 : network.arcs());
  form.for_each_arc(team, [&](Arc arc, Arc given) {
    ArcCost cost = problem.cost_of(given).above(problem.lower_of(given));
    if (network.capacity[arc] == 1) cost = {static_cast<Cost>(cost.marginal(0))};
    network.cost[arc] = cost.linear;
    network.quadratic[arc] = cost.quadratic;
    network.places[arc] = static_cast<std::uint8_t>(cost.places);
    if (!network.origin.empty())
      network.origin[arc] = std::clamp<Flow>(-problem.lower[given], 0, network.capacity[arc]);
  });
  return network;
}

// Gives the arcs of a part, or of a new order, the costs that they have in the whole.
template <class ArcOf>
ConvexNetwork with_costs_of(const ConvexNetwork& whole, Network part, const ArcOf& arc_of) {
  ConvexNetwork network;
  static_cast<Network&>(network) = std::move(part);
  network.tolerance = whole.tolerance;
  network.precision = whole.precision;
  const auto gather = [&](auto& to, const auto& from) {
    to.resize(from.empty() ? 0 : network.arcs());
    for (Arc arc = 0; arc < count_of(to); ++arc) to[arc] = from[arc_of(arc)];
  };
  gather(network.quadratic, whole.quadratic);
  gather(network.places, whole.places);
  gather(network.origin, whole.origin);
  return network;
}

bool is_linear(const ConvexNetwork& network) {
  return std::ranges::all_of(network.quadratic, [](Cost q) { return q == 0; });
}

// Rounding leaves small imbalances everywhere, which short paths nearly always settle.
Outcome solve_pieces(const Network& pieces, const Solution& start, const Context& context) {
  Outcome outcome;
  {
    const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
    outcome =
        make_shortest_paths(pieces, start, context)->solve(kQuickWork * pieces.arcs() + kLeastWork);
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

Outcome finish_convex(ConvexNetwork& network, Solution start, bool is_close, int most_rounds,
                      const Context& context) {
  if (network.arcs() <= kMostArcsToTheUnit) network.tolerance = 0;
  const auto solve = [&](const Network& pieces, const Solution& first) {
    return solve_pieces(pieces, first, context);
  };
  return ascend(network, std::move(start), is_close, most_rounds, solve, context);
}

// Rounding real data leaves a small fault nearly everywhere, so Newton's method comes first.
Outcome solve_convex_warm(ConvexNetwork& network, Solution start, const Context& context) {
  announce(Method::kShortestPaths, "quadratic costs, from the start given", context);
  TypicalSizes(network, [&](Arc arc) {
    return static_cast<double>(start.flow[arc]);
  }).set_tolerance(network, network.tolerance);
  bool is_close = false;
  if (network.tolerance > 0) {
    const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
    Polished polished = polish(network, std::move(start), context);
    start = std::move(polished.solution);
    is_close = polished.error <= network.negligible_flow;
  }
  Outcome outcome;
  if (is_close || has_few_faults(count_faults(network, start, context.team), network))
    outcome = finish_convex(network, std::move(start), true, kMostWarmRounds, context);
  context.statistics.warm_started = outcome.is_decided();
  return outcome;
}

Outcome solve_convex_cold(ConvexNetwork& network, const Context& context) {
  announce(Method::kIpm, "interior point, for quadratic costs", context);
  Outcome outcome = solve_relaxation(network, context);
  if (outcome.verdict == Verdict::kInfeasible) return outcome;
  return finish_convex(network, std::move(outcome.solution), outcome.verdict == Verdict::kOptimal,
                       INT32_MAX, context);
}

// The Laplacian solver needs the arcs in order, in a warm solve too.
Outcome order_and_solve(ConvexNetwork network, const Solution& start, const Context& context) {
  if (is_linear(network)) return optimise(std::move(network), start, context);
  Team& team = context.team;
  Renumbering renumbering;
  {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    Network ordered = std::move(static_cast<Network&>(network));
    renumbering.order_nodes(ordered, order_for_locality(ordered, team), team);
    renumbering.sort_arcs(ordered, team);
    network = with_costs_of(network, std::move(ordered),
                            [&](Arc arc) { return renumbering.old_arc(arc); });
  }
  Outcome outcome = start.flow.empty()
                        ? solve_convex_cold(network, context)
                        : solve_convex_warm(network, renumbering.adopt(start, team), context);
  return renumbering.restore(std::move(outcome), team);
}

Outcome split_and_solve(ConvexNetwork network, const Context& context) {
  const std::optional<Components> components = Components::of(network);
  if (!components || network.arcs() < kLeastArcsPerComponent * components->count())
    return order_and_solve(std::move(network), {}, context);
  const auto solve = [&](Network& part, std::span<const Arc> arcs, const Context& own) {
    const auto arc_of = [&](Arc arc) { return arcs[arc]; };
    return order_and_solve(with_costs_of(network, std::move(part), arc_of), {}, own);
  };
  return solve_components(network, *components, solve, context);
}

Outcome remove_forced_and_solve(ConvexNetwork network, const Context& context) {
  const auto add_first_unit = [](ConvexNetwork& to, int sign) {
    for (Arc arc = 0; arc < to.arcs(); ++arc)
      to.cost[arc] += sign * (to.quadratic[arc] >> to.places[arc]);
  };
  std::optional<Reduction> reduction = [&] {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    Array<Cost> last_cost(network.arcs());
    context.team.for_each(network.arcs(), [&](Arc arc) {
      last_cost[arc] = static_cast<Cost>(network.cost_of(arc).marginal(network.capacity[arc] - 1));
    });
    add_first_unit(network, 1);
    return Reduction::of(network, context.team, last_cost);
  }();
  if (reduction) {
    Network reduced = std::move(static_cast<Network&>(network));
    network = with_costs_of(network, std::move(reduced),
                            [&](Arc arc) { return reduction->arc_origin()[arc]; });
    context.monitor.log(1, "presolve: %d nodes and %d arcs are left", network.nodes(),
                        network.arcs());
  }
  add_first_unit(network, -1);
  Outcome outcome = split_and_solve(std::move(network), context);
  if (reduction && outcome.verdict == Verdict::kOptimal)
    outcome.solution = reduction->restore(outcome.solution, context.team);
  if (reduction && outcome.verdict == Verdict::kInfeasible)
    outcome.cut = reduction->restore_cut(outcome.cut);
  return outcome;
}

}  // namespace

Outcome optimise_convex(StandardForm& form, const Solution& start, const Context& context) {
  ConvexNetwork network = convex_network_of(form, context.team);
  if (is_linear(network)) return optimise(std::move(network), start, context);
  if (!start.flow.empty() && !start.potential.empty()) {
    Outcome outcome = order_and_solve(network, start, context);
    if (outcome.is_decided()) return outcome;
    context.monitor.log(1, "the start is too far off: solving cold");
  }
  if (is_tiny(network)) return order_and_solve(std::move(network), {}, context);
  return remove_forced_and_solve(std::move(network), context);
}

}  // namespace pdn
