#include "methods/ipm/stopping_rules.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "methods/crossover/projection.hpp"
#include "methods/maxflow/dinic.hpp"
#include "methods/paths/shortest_paths.hpp"

namespace pdn {
namespace {

double reduced_cost(const Network& network, const Projection& y, Arc arc) {
  const Node tail = network.tail[arc];
  const Node head = network.head[arc];
  return static_cast<double>(network.cost[arc] - y.whole[tail] + y.whole[head]) +
         (y.fraction[head] - y.fraction[tail]);
}

double duality_gap(const Network& network, const Array<Flow>& flow, const Projection& y) {
  double gap = 0;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const double price = reduced_cost(network, y, arc);
    gap += price * static_cast<double>(price > 0 ? flow[arc] : flow[arc] - network.capacity[arc]);
  }
  return gap;
}

// A rule that succeeds has an optimal flow and real potentials. Rounded down, these are nearly
// always a proof in integers, and shortest paths mend them when they are not.
Outcome conclude(const Network& network, Solution solution, StopRule rule, const Context& context) {
  context.statistics.stop_rule = rule;
  return make_shortest_paths(network, std::move(solution), context)->solve();
}

}  // namespace

Outcome try_primal_basic_stop(const Network& network, const Iterate& iterate,
                              const Context& context) {
  Array<Arc> all(network.arcs());
  std::iota(all.begin(), all.end(), 0);
  Array<Branch> forest =
      heaviest_rooted_forest(iterate.endpoints(), iterate.theta, std::move(all), Precision::kExact);
  Array<Flow> flow(network.arcs());
  context.team.for_each(network.arcs(), [&](Arc arc) {
    const bool is_full = iterate.x[arc] * iterate.w[arc] > iterate.s[arc] * iterate.z[arc];
    flow[arc] = is_full ? network.capacity[arc] : 0;
  });
  Pseudoflow basic(network, {std::move(flow), {}});
  for (const Branch& branch : forest) push_to_parent(basic, branch);
  if (basic.unbalanced_nodes() > 0) return {};
  std::erase_if(forest, [&](const Branch& branch) {
    const Flow carried = basic.solution.flow[branch.arc];
    return carried == 0 || carried == network.capacity[branch.arc];
  });
  Projection y = project_potentials(network, forest, iterate.y, 0);
  if (duality_gap(network, basic.solution.flow, y) >= 1) return {};
  return conclude(network, {std::move(basic.solution.flow), std::move(y.whole)},
                  StopRule::kPrimalBasic, context);
}

Outcome try_max_flow_stop(const Network& network, const Iterate& iterate, double indicator,
                          const Context& context) {
  Array<Arc> active;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const double above_lower = iterate.x[arc] / iterate.z[arc];
    const double below_upper = iterate.s[arc] / iterate.w[arc];
    const bool is_inactive = std::min(above_lower, below_upper) < indicator &&
                             std::max(above_lower, below_upper) > 1 / indicator;
    if (!is_inactive) active.push_back(arc);
  }
  const Array<Branch> forest = heaviest_rooted_forest(iterate.endpoints(), iterate.theta,
                                                      std::move(active), Precision::kExact);
  Projection y = project_potentials(network, forest, iterate.y, 0);
  Array<Flow> flow = iterate.rounded_flow();
  Array<Arc> free_arcs;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const double price = reduced_cost(network, y, arc);
    if (std::abs(price) <= context.parameters.classic_zero_tolerance) {
      free_arcs.push_back(arc);
    } else {
      flow[arc] = price < 0 ? network.capacity[arc] : 0;
    }
  }
  Pseudoflow restricted(network, {std::move(flow), std::move(y.whole)});
  Budget budget(context.monitor);
  run_dinic(restricted, &free_arcs, context.team, budget);
  if (restricted.unbalanced_nodes() > 0) return {};
  return conclude(network, std::move(restricted.solution), StopRule::kMaximumFlow, context);
}

}  // namespace pdn
