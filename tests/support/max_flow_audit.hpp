#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "capi/caller.hpp"

// Checks the answer of pdnet_maxflow by its own proof, with no code of the library.
namespace caller {

// The nodes, from 0, to which more can be sent from the source.
inline Integers residual_reach(const IntegerNetwork& network, std::int64_t source) {
  std::vector<Numbers> onward(network.nn());
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    const int tail = network.tail[arc] - 1;
    const int head = network.head[arc] - 1;
    if (network.flow[arc] < network.u[arc]) onward[tail].push_back(head);
    if (network.flow[arc] > 0) onward[head].push_back(tail);
  }
  Integers is_reached(network.nn(), 0);
  is_reached[source] = 1;
  for (Integers stack{source}; !stack.empty();) {
    const std::int64_t node = stack.back();
    stack.pop_back();
    for (const int next : onward[node]) {
      if (is_reached[next] == 0) stack.push_back(next);
      is_reached[next] = 1;
    }
  }
  return is_reached;
}

// Takes away nodes that receive no flow; a cycle is what would be left.
inline bool has_cycle_of_flow(const IntegerNetwork& network) {
  std::vector<Numbers> onward(network.nn());
  Numbers arcs_in(network.nn(), 0);
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    if (network.flow[arc] == 0) continue;
    onward[network.tail[arc] - 1].push_back(network.head[arc] - 1);
    ++arcs_in[network.head[arc] - 1];
  }
  Numbers gone;
  for (int node = 0; node < network.nn(); ++node) {
    if (arcs_in[node] == 0) gone.push_back(node);
  }
  for (std::size_t next = 0; next < gone.size(); ++next) {
    for (const int head : onward[gone[next]]) {
      if (--arcs_in[head] == 0) gone.push_back(head);
    }
  }
  return std::ssize(gone) < network.nn();
}

inline std::int32_t solve_max_flow(const Solver& solver, IntegerNetwork& n, int source, int sink) {
  return pdnet_maxflow(solver, n.nn(), n.na(), n.tail.data(), n.head.data(), n.u.data(), source,
                       sink, n.flow.data());
}

// For the codes PDNET_OPTIMAL and PDNET_UNBOUNDED. Empty if all is right.
inline std::string max_flow_fault(const Solver& solver, const IntegerNetwork& network, int source,
                                  int sink, std::int32_t code) {
  if (code == PDNET_UNBOUNDED) {
    int node = source;
    for (const int arc : solver.cycle()) {
      if (network.tail[arc - 1] != node || network.u[arc - 1] != PDNET_INF) return "no such path";
      node = network.head[arc - 1];
    }
    return node == sink ? "" : "the path misses the sink";
  }
  if (code != PDNET_OPTIMAL) return solver.message();
  __extension__ std::vector<__int128> shipped(network.nn() + 1, 0);
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    if (network.flow[arc] < 0 || network.flow[arc] > network.u[arc])
      return "a flow is out of bounds";
    shipped[network.tail[arc]] += network.flow[arc];
    shipped[network.head[arc]] -= network.flow[arc];
  }
  shipped[source] -= solver.integer("objective");
  shipped[sink] += solver.integer("objective");
  if (std::count(shipped.begin(), shipped.end(), 0) < std::ssize(shipped)) return "flow is lost";
  const Integers side = residual_reach(network, source - 1);
  if (side[sink - 1] != 0) return "more could be sent";
  if (side != solver.duals(network.nn())) return "the source side is not the smallest";
  return has_cycle_of_flow(network) ? "the flow has a cycle" : "";
}

}  // namespace caller
