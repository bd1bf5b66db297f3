#pragma once

#include <span>
#include <vector>

#include "methods/maxflow/acyclic_flow.hpp"
#include "methods/maxflow/flow_graph.hpp"
#include "network/problem.hpp"

namespace pdn {

// Capacities are cut down to this, so that those of two opposite arcs can be added. That changes no
// maximum flow of a smaller value.
inline constexpr Flow kPlenty = kMaxFlow - 1;

// The most that a node can get from the sources and its own supply, and give to the sinks and its
// own demand.
struct Allowance {
  Flow inflow;
  Flow outflow;
};

// The residual graph of a maximum flow problem, in which two opposite arcs are one another's twins.
// On a grid that halves the edges.
//
// The sources and sinks, which are the nodes of unlimited supply or demand, have no edges: their
// arcs count in the Allowance of the other end. Arcs into a source, arcs out of a sink and
// self-loops carry nothing.
//
// Each part of the team has a block of nodes, and alone writes what belongs to them. That it must
// pick their arcs out of all costs less than sharing cache lines would.
class PairedGraph {
 public:
  // The problem must outlive it, and have upper bounds. Its costs and lower bounds are not looked
  // at. Throws a Failure for an end that is no node, and for a negative capacity.
  PairedGraph(const Problem& problem, Team& team, Monitor& monitor);

  [[nodiscard]] FlowGraph& graph() { return graph_; }
  [[nodiscard]] std::span<const Allowance> allowances() const { return allowances_; }

  // Writes the flow of each arc that is an edge. Call it once.
  CarryingArcs write_edge_flows(std::span<Flow> flow, Team& team);
  // Writes that of the other arcs. An excess is inflow that goes unused, and a deficit outflow.
  void write_terminal_flows(std::span<const Flow> excess, std::span<Flow> flow, Team& team);

 private:
  using Edge = FlowGraph::Edge;
  // Of a run of kRunLength arcs. Most inputs keep neighbours together, so that a block can pass
  // over many runs unseen.
  struct Run {
    Range tails;  // covers those of the arcs that are edges
    bool has_only_edges;
  };

  FlowGraph build(Team& team, Monitor& monitor);
  Array<int> count_edges(Team& team);
  void survey(Range runs, int* degree, Array<Arc>& others);
  void place_edges(Range block, int* next, Edge* edges);
  void add_missing_twins(Array<int>& first, Array<Edge>& edges, Team& team);
  template <class Visit>
  void visit_other_arcs(Range block, const Visit& visit);

  const Problem& problem_;
  Array<std::int8_t> role_;  // 1 for a source, -1 for a sink
  Array<Allowance> allowances_;
  Array<Run> runs_;
  Array<Arc> arc_of_edge_;              // kNone for the twin of an arc that has no opposite
  std::vector<Array<Arc>> other_arcs_;  // those that are no edge, in order
  FlowGraph graph_;
};

}  // namespace pdn
