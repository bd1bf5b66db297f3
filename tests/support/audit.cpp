#include "support/audit.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace caller {
namespace {

Wide magnitude(Wide value) { return value < 0 ? -value : value; }

Wide wide_info(const Solver& solver, const char* name) {
  const std::string text = solver.info(name);
  const int sign = text.front() == '-' ? -1 : 1;
  Wide value = 0;
  for (const char digit : text.substr(sign < 0 ? 1 : 0)) value = value * 10 + sign * (digit - '0');
  return value;
}

std::string optimum_fault(const Solver& solver, const IntegerNetwork& network) {
  const Integers y = solver.duals(network.nn());
  std::vector<Wide> excess(network.b.begin(), network.b.end());
  Wide cost = 0;
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    const std::int64_t flow = network.flow[arc];
    const int tail = network.tail[arc] - 1;
    const int head = network.head[arc] - 1;
    if (flow < network.l[arc] || flow > network.u[arc]) return "a flow is out of bounds";
    const Wide q = network.q_of(arc);
    const Wide reduced_cost = Wide{network.c[arc]} + 2 * q * flow - y[tail] + y[head];
    const bool can_rise = flow < network.u[arc] || network.u[arc] == PDNET_INF;
    if (reduced_cost + q < 0 && can_rise) return "an arc of negative reduced cost has room";
    if (reduced_cost - q > 0 && flow > network.l[arc])
      return "an arc of positive reduced cost is used";
    excess[tail] -= flow;
    excess[head] += flow;
    cost = add_product(cost, network.c[arc] + q * flow, flow);
  }
  if (excess != std::vector<Wide>(excess.size(), 0)) return "flow is not conserved";
  return cost == wide_info(solver, "objective") ? "" : "the objective is not the cost of the flow";
}

std::string cut_fault(const Solver& solver, const IntegerNetwork& network) {
  std::vector<bool> inside(network.nn() + 1, false);
  Wide supply = 0;
  std::int32_t previous = 0;
  for (const std::int32_t node : solver.cut()) {
    if (node <= previous || node > network.nn()) return "the cut is not a rising list of nodes";
    inside[node] = true;
    supply += network.b[node - 1];
    previous = node;
  }
  Wide capacity = 0;
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    const bool leaves = inside[network.tail[arc]];
    if (leaves == inside[network.head[arc]]) continue;
    if (leaves && network.u[arc] == PDNET_INF) return "an unlimited arc leaves the cut";
    capacity += leaves ? Wide{network.u[arc]} : -Wide{network.l[arc]};
  }
  if (supply <= capacity) return "the cut can ship its supply";
  if (supply != wide_info(solver, "cut_supply")) return "cut_supply is wrong";
  return capacity == wide_info(solver, "cut_capacity") ? "" : "cut_capacity is wrong";
}

std::string cycle_fault(const Solver& solver, const IntegerNetwork& network) {
  const Numbers cycle = solver.cycle();
  Wide cost = 0;
  for (std::size_t step = 0; step < cycle.size(); ++step) {
    const std::int32_t arc = cycle[step] - 1;
    const std::int32_t next = cycle[(step + 1) % cycle.size()] - 1;
    if (network.head.at(arc) != network.tail.at(next)) return "the cycle is broken";
    if (network.u[arc] != PDNET_INF) return "an arc of the cycle has an upper bound";
    if (network.q_of(arc) != 0) return "an arc of the cycle is quadratic";
    cost += network.c[arc];
  }
  if (cost >= 0) return "the cycle is not negative";
  return cost == wide_info(solver, "cycle_cost") ? "" : "cycle_cost is wrong";
}

std::string imbalance_fault(const Solver& solver, const IntegerNetwork& network) {
  const Wide sum = std::accumulate(network.b.begin(), network.b.end(), Wide{0});
  return sum != 0 && sum == wide_info(solver, "imbalance") ? "" : "the imbalance is wrong";
}

bool can_reach_limits(const IntegerNetwork& network) {
  Wide costs = 0;
  Wide forced_flow = 0;
  Wide finite_room = 0;
  bool flow_can_pay = false;
  for (const std::int64_t supply : network.b) forced_flow += supply > 0 ? supply : 0;
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    costs += magnitude(network.c[arc]);
    forced_flow += magnitude(network.l[arc]);
    if (network.u[arc] != PDNET_INF) finite_room += Wide{network.u[arc]} - network.l[arc];
    flow_can_pay = flow_can_pay || network.c[arc] < 0;
  }
  if (network.q.empty()) {
    return costs >= Wide{1} << 61 || forced_flow + (flow_can_pay ? finite_room : 0) >= Wide{1}
                                                                                           << 62;
  }
  // A cost of -c can pull c / 2 units through each quadratic arc.
  const Wide flow = forced_flow + (flow_can_pay ? finite_room + costs * network.na() : 0);
  if (flow >= Wide{1} << 62) return true;
  for (const std::int64_t q : network.q)
    costs = std::min(costs + q * (2 * flow + 1), Wide{1} << 62);
  return costs >= Wide{1} << 59;
}

}  // namespace

std::string proof_fault(const Solver& solver, const IntegerNetwork& network, std::int32_t code) {
  if (code == PDNET_OPTIMAL) return optimum_fault(solver, network);
  if (code == PDNET_INFEASIBLE) return cut_fault(solver, network);
  if (code == PDNET_UNBOUNDED) return cycle_fault(solver, network);
  if (code == PDNET_UNBALANCED) return imbalance_fault(solver, network);
  if (code == PDNET_OUT_OF_RANGE && can_reach_limits(network)) return "";
  return std::string(pdnet_statusname(code)) + ": " + solver.message();
}

std::string answer_fault(const Solver& solver, const IntegerNetwork& network, std::int32_t code,
                         const Verdict& expected) {
  std::string fault = proof_fault(solver, network, code);
  if (!fault.empty() || code == PDNET_OUT_OF_RANGE) return fault;
  if (code != expected.code) {
    return std::string(pdnet_statusname(code)) + " instead of " + pdnet_statusname(expected.code);
  }
  const bool cost_differs =
      code == PDNET_OPTIMAL && wide_info(solver, "objective") != expected.cost;
  return cost_differs ? "the cost is not the reference solver's" : "";
}

std::string routes_fault(const Solver& solver, const IntegerNetwork& network) {
  const std::int64_t count = solver.integer("route_count");
  const std::int64_t length = solver.integer("route_arcs");
  Numbers origin(count);
  Integers amount(count);
  Integers start(count + 1);
  Numbers arcs(length);
  Numbers nodes(length);
  if (pdnet_getroutes(solver, count, length, origin.data(), amount.data(), start.data(),
                      arcs.data(), nodes.data()) != 0) {
    return solver.message();
  }
  if (count > network.nn() + network.na()) return "there are too many routes";
  if (start.front() != 1 || start.back() != length + 1) return "the routes do not fill the arrays";
  std::vector<Wide> shipped(network.nn() + 1, 0);
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    shipped[network.tail[arc]] += network.flow[arc];
    shipped[network.head[arc]] -= network.flow[arc];
  }
  std::vector<Wide> left(network.flow.begin(), network.flow.end());
  for (std::int64_t route = 0; route < count; ++route) {
    if (amount[route] <= 0 || start[route] >= start[route + 1]) return "a route is empty";
    std::int32_t node = origin[route];
    std::set<std::int32_t> visited;
    for (std::int64_t step = start[route] - 1; step < start[route + 1] - 1; ++step) {
      const std::int32_t arc = arcs[step] - 1;
      const bool is_forward = network.flow.at(arc) > 0;
      if (node != (is_forward ? network.tail : network.head)[arc]) return "a route is broken";
      if (!visited.insert(node).second) return "a route visits a node twice";
      node = (is_forward ? network.head : network.tail)[arc];
      if (node != nodes[step]) return "an arc does not lead to its node";
      left[arc] -= is_forward ? amount[route] : -amount[route];
    }
    if (node == origin[route]) continue;
    if (visited.contains(node)) return "a path ends in a cycle";
    if ((shipped[origin[route]] -= amount[route]) < 0) return "a path begins without a supply";
    if ((shipped[node] += amount[route]) > 0) return "a path ends without a demand";
  }
  return left == std::vector<Wide>(left.size(), 0) ? "" : "the routes do not add up to the flow";
}

std::string dimacs_text(const IntegerNetwork& network) {
  std::ostringstream text;
  text << (network.q.empty() ? "p min " : "p quad ") << network.nn() << ' ' << network.na() << '\n';
  for (std::int64_t node = 0; node < network.nn(); ++node) {
    if (network.b[node] != 0) text << "n " << node + 1 << ' ' << network.b[node] << '\n';
  }
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    text << "a " << network.tail[arc] << ' ' << network.head[arc] << ' ' << network.l[arc] << ' '
         << (network.u[arc] == PDNET_INF ? "inf" : std::to_string(network.u[arc])) << ' '
         << network.c[arc] << (network.q.empty() ? "" : ' ' + std::to_string(network.q[arc]))
         << '\n';
  }
  return text.str();
}

}  // namespace caller
