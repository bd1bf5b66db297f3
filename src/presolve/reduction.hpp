#pragma once

// Presolve by eliminating nodes. Each rule is exact: an optimum of the reduced network gives one of
// the original, with potentials that prove it.
//
//   forced     The node's supply takes all the capacity of its arcs one way, so all its flows are
//              known. That covers a source that only carries the supplies, a dead end, and in turn
//              the arcs that no supply reaches.
//   series     The node has one neighbour or two. Parallel and opposite arcs to a neighbour are one
//              convex cost of the net flow, and two such costs in series add up to one. That covers
//              leaves and chains, one-way and two-way.
//   contract   The node has one arc out, or one in, whose bounds follow from its other arcs. That
//              arc has a reduced cost of zero, and its two ends become one node.
//
// A node whose supply exceeds its arcs shows the network infeasible.
//
// Cost: one pass over the arcs if no node qualifies, and otherwise a few.

#include <optional>
#include <utility>

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

class Reduction {
 public:
  // Shrinks the network in place. Empty, with the network as it was, if too little is likely to go.
  //
  // With convex costs, the network has the cost of each arc's first unit, and `last_cost` that of
  // its last. Only forced nodes go then, and the numbers may have any size.
  static std::optional<Reduction> of(Network& network, Team& team,
                                     std::span<const Cost> last_cost = {});

  // For each arc that is left, its number in the original, if only forced nodes went.
  [[nodiscard]] std::span<const Arc> arc_origin() const { return arc_origin_; }
  // The original's cost less the reduced network's, roughly.
  [[nodiscard]] double cost_offset() const { return cost_offset_; }

  // From an optimum of the reduced network.
  [[nodiscard]] Solution restore(const Solution& optimum, Team& team) const;
  // From nodes of the reduced network that cannot ship their supply.
  [[nodiscard]] Array<Node> restore_cut(const Array<Node>& cut) const;

 private:
  friend class Eliminator;

  enum class Rule : std::uint8_t { kForced, kSeries, kContract };
  // An arc of an eliminated node, as it was at the time.
  struct Incident {
    Arc arc;
    Node neighbour;
    Cost cost;
    Flow capacity;
    bool leaves;
  };
  struct Step {
    Rule rule;
    Node node;
    Flow supply;
    Range incidents;  // for a contraction, the first is the contracted arc
    // Series: the arcs that replace the node, and the flow from the node to its first neighbour
    // when they are empty. Forced: a base of 1 if the arcs out are full, and -1 if the arcs in are.
    Range pieces;
    Flow base;
  };

  explicit Reduction(const Network& original) : nodes_(original.nodes()), arcs_(original.arcs()) {}

  void restore_flows(const Step& step, Array<Flow>& flow) const;
  [[nodiscard]] Cost potential_of(const Step& step, const Solution& solution) const;
  [[nodiscard]] std::span<const Incident> incidents_of(const Step& step) const {
    return std::span(incidents_).subspan(step.incidents.begin, step.incidents.size());
  }

  Node nodes_;  // of the original
  Arc arcs_;
  double cost_offset_ = 0;
  Array<Step> steps_;
  Array<Incident> incidents_;
  // Arcs made by the series rule are numbered after the original's.
  Arc all_arcs_ = 0;
  Array<std::uint8_t> piece_leads_to_first_;
  Array<std::pair<Arc, Flow>> full_loops_;  // arcs whose ends merged, at a negative cost
  // A node that cannot ship its surplus, or else cannot get its demand.
  Node overloaded_ = kNone;
  bool has_surplus_ = false;
  Array<Node> node_origin_;
  Array<Arc> arc_origin_;
};

}  // namespace pdn
