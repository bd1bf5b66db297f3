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

// The check is serial, so the job gets a thread of its own unless the check has no more to do.
template <class Job>
void beside_check(std::optional<Lane>& check, Work limit, const Context& context, const Job& job) {
  const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
  if (check && check->is_due(limit)) {
    context.team.run([&](int part) {
      Team alone(1);
      if (part == 0) check->run(limit);
      if (part == context.team.parts() - 1) job(alone);
    });
  } else {
    job(context.team);
  }
  context.monitor.poll();
}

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
  context.monitor.poll();
  // Once it is set up, the check no longer reads the network, which can then be renumbered.
  beside_check(check, 0, context, [&](Team& team) {
    if (context.parameters.algorithm == Algorithm::kAuto) components = Components::of(network);
    if (!components && !has_ordered_nodes) order = order_for_locality(network, team);
  });
  beside_check(check, most_checking, context, [&](Team& team) {
    if (!order.empty()) renumbering.order_nodes(network, order, team);
    if (!components) renumbering.sort_arcs(network, team);
  });
  const Verdict feasibility = check ? check->verdict() : Verdict::kOptimal;
  if (feasibility == Verdict::kInfeasible) {
    announce(Method::kMaximumFlow, "a maximum flow has found a cut", context);
    return check->method().take_outcome();
  }
  if (check) check->drop();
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
