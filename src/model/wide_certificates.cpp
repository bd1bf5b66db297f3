#include "model/wide_certificates.hpp"

#include <algorithm>

namespace pdn {
namespace {

[[noreturn]] void fail(const std::string& fault) {
  throw Failure(Status::kInternalError, "final check after refinement: " + fault);
}

}  // namespace

// An unlimited arc of negative reduced cost is at the stand-in for infinity. So much flow can only
// come back over unlimited arcs, and since they carry it their reduced costs are not positive.
Array<Arc> find_unbounded_cycle(const WideProblem& problem, const WideSolution& optimum) {
  const WideNetwork& network = problem.network();
  Arc closing = kNone;
  Array<Arc> first_out(network.nodes(), kNone);
  Array<Arc> next_out(network.arcs());
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (optimum.flow[arc].sign() <= 0 || !problem.is_unlimited_arc(arc)) continue;
    const int sign = reduced_cost(network, optimum, arc).sign();
    if (sign > 0) continue;  // its flow is only its lower bound
    if (sign < 0) closing = arc;
    next_out[arc] = first_out[network.tail[arc]];
    first_out[network.tail[arc]] = arc;
  }
  if (closing == kNone) return {};

  Array<Arc> arc_into(network.nodes(), kNone);
  Array<Node> queue{network.head[closing]};
  arc_into[queue.front()] = closing;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (Arc arc = first_out[queue[i]]; arc != kNone; arc = next_out[arc]) {
      if (arc_into[network.head[arc]] != kNone) continue;
      arc_into[network.head[arc]] = arc;
      queue.push_back(network.head[arc]);
    }
  }
  if (arc_into[network.tail[closing]] == kNone) fail("an unlimited arc is full, but on no cycle");

  Array<Arc> cycle;
  BigDecimal cost;
  do {
    cycle.push_back(arc_into[network.tail[cycle.empty() ? closing : cycle.back()]]);
    cost += network.cost[cycle.back()];
  } while (cycle.back() != closing);
  if (cost.sign() >= 0) fail("the cycle is not negative");
  std::reverse(cycle.begin(), cycle.end());
  // The arcs of the hubs come last, so any path between them stays in one piece.
  std::rotate(cycle.begin(), std::max_element(cycle.begin(), cycle.end()), cycle.end());
  return cycle;
}

void require_optimal(const WideNetwork& network, const WideSolution& solution, Monitor& monitor) {
  std::vector<BigDecimal> excess = network.supply;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    monitor.tick(kWideWork);
    const BigDecimal& flow = solution.flow[arc];
    excess[network.tail[arc]] -= flow;
    excess[network.head[arc]] += flow;
    const int above_lower = (flow - network.lower[arc]).sign();
    const int below_upper = (network.upper[arc] - flow).sign();
    if (above_lower < 0 || below_upper < 0) fail("a flow is outside its bounds");
    const int reduced = reduced_cost(network, solution, arc).sign();
    if ((reduced > 0 && above_lower > 0) || (reduced < 0 && below_upper > 0)) {
      fail("the potentials do not prove the flow optimal");
    }
  }
  for (const BigDecimal& own : excess) {
    if (own.sign() != 0) fail("flow is not conserved");
  }
}

}  // namespace pdn
