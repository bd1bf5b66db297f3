#include "solver/interior_point_stage.hpp"

#include <cmath>
#include <utility>

#include "methods/ipm/tuned.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "network/ordering.hpp"
#include "presolve/components.hpp"
#include "presolve/renumbering.hpp"
#include "solver/cold_choice.hpp"
#include "solver/core_choice.hpp"
#include "solver/entrants.hpp"
#include "solver/separate_components.hpp"

namespace pdn {
namespace {

Outcome finish_from(const Network& network, const Solution& start, double alternative,
                    const Context& context) {
  Outcome outcome =
      race(network, finishing_entrants(network, start, alternative), {alternative}, context);
  context.statistics.method = Method::kIpm;
  return outcome;
}

// If ties hold the iterations up, the exact methods try to finish from there, and again whenever
// the work has doubled.
Outcome iterate(const Network& network, double forecast, bool is_feasible, const Context& context) {
  auto method = make_interior_point(network, is_feasible, make_core_solver(context), context);
  for (double next_finish = forecast; method->run(method->work() + 1) == Verdict::kUndecided;) {
    const auto work = static_cast<double>(method->work());
    if (!method->is_held_up_by_ties() || work <= next_finish) continue;
    next_finish = 2 * work;
    Outcome outcome = finish_from(network, method->pause(), work, context);
    if (outcome.is_decided()) return outcome;
  }
  Outcome outcome = method->take_outcome();
  method.reset();
  if (!outcome.is_decided()) outcome = finish_from(network, outcome.solution, HUGE_VAL, context);
  return with_last_resort(std::move(outcome), network, context);
}

}  // namespace

Outcome InteriorPointStage::solve(Network& network) const {
  Array<Node> order;
  std::optional<Components> components;
  Renumbering renumbering;
  Verdict feasibility = Verdict::kUndecided;
  {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    context.monitor.poll();
    check.start();
    if (context.parameters.algorithm == Algorithm::kAuto) components = Components::of(network);
    if (!components && !has_ordered_nodes && !check.has_cut())
      order = order_for_locality(network, context.team);
    feasibility = check.finish();
    if (feasibility == Verdict::kInfeasible) return check.take_cut();
    context.monitor.poll();
    if (!order.empty()) renumbering.order_nodes(network, order, context.team);
    if (!components) renumbering.sort_arcs(network, context.team);
    context.monitor.poll();
  }
  if (components) {
    const auto solve_part = [](Network& part, std::span<const Arc> /*arcs*/, const Context& own) {
      return solve_cold(part, own);
    };
    return solve_components(network, *components, solve_part, context);
  }
  announce(Method::kIpm, "interior point", context);
  Outcome outcome = iterate(network, forecast, feasibility == Verdict::kOptimal, context);
  const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
  return renumbering.restore(std::move(outcome), context.team);
}

Outcome with_last_resort(Outcome outcome, const Network& network, const Context& context) {
  if (outcome.is_decided()) return outcome;
  announce(Method::kShortestPaths, "shortest paths, as the last resort", context);
  const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
  return make_shortest_paths(network, {}, context)->solve();
}

}  // namespace pdn
